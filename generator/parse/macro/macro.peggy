// Dynare's macro language, into the pieces of syntax.ts. All else in a file is text.
//
// also starts at: Definition

{{
import { LIMITS } from "../limits.js";
import { chain } from "../chains.js";
}}

{
  let depth = 0;
  const inComment = (at) => /\/\/|%/.test(input.slice(input.lastIndexOf("\n", at) + 1, at));
}

File = pieces:(@Directive / @Value / @Text)* { return pieces; }

LineStart = &{ return offset() === 0 || input[offset() - 1] === "\n"; }

DirectiveStart = LineStart [ \t]* "@#"

// A comment may speak of "@{" without meaning a macro.
Text
  = !DirectiveStart ($[^@\n]+ / "@" !"{" / &{ return inComment(offset()); } !Value "@")+ "\n"? { return { type: "text", at: offset(), end: range().end }; }
  / "\n" { return { type: "text", at: offset(), end: range().end }; }

Value = "@{" _ value:Expression "}" { return { type: "value", value, at: offset() }; }

Directive = DirectiveStart _ directive:Body (";" _)? LineEnd { return { ...directive, at: offset() + text().indexOf("@") }; }

LineEnd "the end of the line" = (("//" / "%") [^\n]*)? ("\n" / !.)

Body
  = type:Keyword &{ return type === "define"; } name:Name parameters:("(" _ @Name|.., "," _| ")" _)? value:("=" _ @Expression)? {
      return { type, name, parameters, value: value ?? { type: "literal", value: 1, at: offset() } };
    }
  / type:Keyword &{ return ["if", "elseif", "include", "includepath", "echo", "error"].includes(type); } value:Expression { return { type, value }; }
  / type:Keyword &{ return type === "ifdef" || type === "ifndef"; } name:Name {
      const defined = { type: "defined", name, at: offset() };
      return { type: "if", value: type === "ifdef" ? defined : { type: "unary", operator: "!", operand: defined, at: offset() } };
    }
  / type:Keyword &{ return type === "for"; } loop:Loop { return { type, loop }; }
  / type:Keyword &{ return type === "echomacrovars"; } ("(" _ "save" _ ")" _)? names:(@Name ("," _)?)* { return { type, names }; }
  / type:Keyword &{ return ["else", "endif", "endfor"].includes(type); } { return { type }; }

Keyword = word:Letters _ &{ return options.isDirective(word.toLowerCase(), offset()); } { return word.toLowerCase(); }

Loop = names:LoopNames In over:Expression when:(When @Expression)? { return { names, over, when }; }

LoopNames = name:Name { return [name]; } / "(" _ @Name|1.., "," _| ")" _

Definition = _ @Expression

// ---- Expressions; each rule also takes the space after it ----

Expression = &{ return ++depth <= LIMITS.nesting || options.tooDeep(offset()); } inner:Or? &{ depth--; return inner !== null; } { return inner; }

Or = first:And rest:(operator:OrSign _ operand:And { return { operator, operand, at: offset() }; })* { return chain(first, rest); }
And = first:Equality rest:(operator:AndSign _ operand:Equality { return { operator, operand, at: offset() }; })* { return chain(first, rest); }
Equality = first:Relation rest:(operator:EqualSign _ operand:Relation { return { operator, operand, at: offset() }; })* { return chain(first, rest); }
Relation = first:Membership rest:(operator:OrderSign _ operand:Membership { return { operator, operand, at: offset() }; })* { return chain(first, rest); }
Membership = first:Range rest:(In operand:Range { return { operator: "in", operand, at: offset() }; })|0..1| { return chain(first, rest); }
Range = items:Union|1..3, Colon _| { return items.length === 1 ? items[0] : { type: "range", items, at: offset() }; }
Union = first:Intersection rest:(operator:UnionSign _ operand:Intersection { return { operator, operand, at: offset() }; })* { return chain(first, rest); }
Intersection = first:Sum rest:(operator:IntersectionSign _ operand:Sum { return { operator, operand, at: offset() }; })* { return chain(first, rest); }
Sum = first:Product rest:(operator:SumSign _ operand:Product { return { operator, operand, at: offset() }; })* { return chain(first, rest); }
Product = first:Unary rest:(operator:ProductSign _ operand:Unary { return { operator, operand, at: offset() }; })* { return chain(first, rest); }

Unary = operators:Prefix|..20| operand:Power { return operators.reduceRight((operand, operator) => ({ type: "unary", operator, operand, at: offset() }), operand); }

Power = first:Indexed rest:(Caret _ operand:Exponent { return { operator: "^", operand, at: offset() }; })|0..1| { return chain(first, rest); }

Exponent = operator:Prefix? operand:Indexed { return operator ? { type: "unary", operator, operand, at: offset() } : operand; }

Prefix "a value" = @[-+!] _ / "(" _ @("bool" / "real" / "string" / "tuple" / "array") _ ")" _

Indexed = first:Primary lists:(OpenIndex _ @Expression|1.., "," _| "]" _)|..20| {
    return lists.reduce((target, indices) => ({ type: "index", target, indices, at: offset() }), first);
  }

Primary
  = value:Literal _ { return { type: "literal", value, at: offset() }; }
  / Defined name:Name ")" _ { return { type: "defined", name, at: offset() }; }
  / name:Name args:(OpenCall _ @Expression|.., "," _| ")" _)? { return args ? { type: "call", name, args, at: offset() } : { type: "name", name, at: offset() }; }
  / OpenGroup _ items:Expression|.., "," _| comma:("," _)? ")" _ { return items.length === 1 && !comma ? items[0] : { type: "tuple", items, at: offset() }; }
  / OpenArray _ &(LoopNames In) loop:Loop &{ return loop.when !== null; } "]" _ { return { type: "comprehension", result: null, loop, at: offset() }; }
  / OpenArray _ items:Expression|.., "," _| loop:(For @Loop)? &{ return !loop || items.length === 1; } "]" _ {
      return loop ? { type: "comprehension", result: items[0], loop, at: offset() } : { type: "array", items, at: offset() };
    }

// ---- Tokens ----

Literal "a value"
  = ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ([eEdD] [+-]? [0-9]+)? { return Number(text().replace(/d/i, "e")); }
  / '"' @$[^"\n]* '"'
  / "true"i WordEnd { return true; }
  / "false"i WordEnd { return false; }
  / "inf"i WordEnd { return Infinity; }
  / "nan"i WordEnd { return NaN; }

Defined "a value" = "defined"i _ "(" _
OpenGroup "a value" = "("
OpenArray "a value" = "["
OpenCall "an operator" = "("
OpenIndex "an operator" = "["
OrSign "an operator" = "||"
AndSign "an operator" = "&&"
EqualSign "an operator" = "==" / "!="
OrderSign "an operator" = "<=" / ">=" / "<" / ">"
UnionSign "an operator" = @"|" !"|"
IntersectionSign "an operator" = @"&" !"&"
SumSign "an operator" = [+-]
ProductSign "an operator" = "*" / @"/" !"/"
Caret "an operator" = "^"
Colon "an operator" = ":"
In "an operator" = "in"i WordEnd _
For "an operator" = "for"i WordEnd _
When "an operator" = "when"i WordEnd _

Name "a name" = @Letters _
Letters "a name" = &[A-Za-z_] @$[A-Za-z0-9_]+
WordEnd = ![A-Za-z0-9_]

_ "space" = ([ \t]+ / "\\\\" [ \t]* ("//" [^\n]*)? "\n" / "/*" (!"*/" [^\n])* "*/")*
