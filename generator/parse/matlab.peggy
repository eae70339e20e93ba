// MATLAB code, in a .mod file or beside it, into the trees of matlab-syntax.ts. It never fails: what it cannot read is marked.

{{
import { LIMITS } from "./limits.js";

const KEYWORDS = new Set(`if elseif else end endif for parfor endfor while endwhile switch case otherwise endswitch
  try catch end_try_catch function endfunction break continue return`.split(/\s+/));

function chain(first, rest) {
  if (rest.length === 0) return first;
  return { type: "chain", operators: rest.map(([operator]) => operator), args: [first, ...rest.map(([, operand]) => operand)] };
}

function unary(operators, operand) {
  return operators.length === 0 ? operand : { type: "unary", operators, args: [operand] };
}
}}

{
  const at = () => options.from + (options.isOnePlace ? 0 : offset());
  // Whether each open bracket is one in which a space separates elements.
  const brackets = [];
  const inList = () => brackets.at(-1) === true;
  const enter = (list) => brackets.push(list) <= LIMITS.nesting / 2 || options.tooDeep(at());
  const leave = (inner) => (brackets.pop(), inner !== null);
}

Lines = BlockComment? Gap statements:(@Statement Gap)* { return statements; }

Gap = ("\n" BlockComment / Space / [;,\n])*

Statement = Control / @(Assignment / Command / Evaluation) _ &([;,\n] / !.) / Unread

Control
  = word:("if" / "elseif" / "while" / "switch" / "case") WordEnd _ value:Expression { return { type: "control", word, value, at: at() }; }
  / "par"? "for" WordEnd _ loop:("(" _ @LoopHead _ ")" / LoopHead) { return { type: "control", word: "for", ...loop, at: at() }; }
  / "function" WordEnd _ outputs:(@Outputs _ "=" _)? name:Name inputs:(_ "(" _ @Formals ")")? {
      return { type: "control", word: "function", name, inputs: inputs ?? [], outputs: outputs ?? [], at: at() };
    }
  / "catch" WordEnd name:([ \t]+ @Name _ &([;,\n] / !.))? { return { type: "control", word: "catch", name: name ?? undefined, at: at() }; }
  / word:Letters &{ return /^(end.*|else|otherwise|try|break|continue|return)$/.test(word) && KEYWORDS.has(word); } {
      return { type: "control", word: word.startsWith("end") ? "end" : word, at: at() };
    }

Outputs = "[" _ @Formals "]" / name:Name { return [name]; }

Formals = (@(Name / "~") _ ("," _)?)*

LoopHead = name:Name _ "=" _ value:Expression { return { name, value }; }

Assignment
  = targets:Targets _ "=" !"=" _ value:Expression { return { type: "matlab-assignment", targets, value, at: at() }; }
  / target:Reference _ operator:[-+*/] "=" _ operand:Expression {
      return { type: "matlab-assignment", targets: [target], value: chain(target, [[operator, operand]]), at: at() };
    }

Targets
  = target:Reference { return [target]; }
  / "[" _ targets:(@(Target / Ignored) _ ("," _)?)|1..500| "]" { return targets; }

Ignored = "~" { return { type: "reference", name: "~", accessors: [], at: at() }; }

Target = &{ return enter(true); } inner:Reference? &{ return leave(inner); } { return inner; }

// `hold on` is hold('on').
Command
  = name:Name [ \t]+ &([A-Za-z0-9_'"] / [-./~*] [^ =]) words:(@(String / $(!"//" !"..." [^ \t\n;,%])+) ([ \t] / "..." [^\n]* "\n")*)+ {
      const args = words.map((value) => ({ type: "string", value }));
      return { type: "matlab-expression", value: { type: "reference", name, accessors: [{ type: "parentheses", args }], at: at() }, at: at() };
    }

Evaluation = value:Expression { return { type: "matlab-expression", value, at: at() }; }

Unread = name:(@Letters &(_ "("))? [^\n]+ { return { type: "matlab-unread", name, at: at() }; }

// ---- Expressions ----

Expression = first:AndAlso rest:(_ @"||" _ @AndAlso)* { return chain(first, rest); }
AndAlso = first:Or rest:(_ @"&&" _ @Or)* { return chain(first, rest); }
Or = first:And rest:(_ @"|" !"|" _ @And)* { return chain(first, rest); }
And = first:Comparison rest:(_ @"&" !"&" _ @Comparison)* { return chain(first, rest); }
Comparison = first:Range rest:(_ @("==" / "~=" / "!=" / "<=" / ">=" / "<" / ">") _ @Range)* { return chain(first, rest); }
Range = args:Sum|1..3, _ ":" _| { return args.length === 1 ? args[0] : { type: "range", args }; }
Sum = first:Product rest:(!NextElement _ @[+-] _ @Product)* { return chain(first, rest); }
Product = first:Signed rest:(_ @$("."? [*/\\]) _ @Signed)* { return chain(first, rest); }
Signed = operators:(@[-+~!] _)* operand:Power { return unary(operators.reverse(), operand); }
// A power and a transpose bind alike, from the left: a^b' is (a^b)'.
Power = first:Primary rest:(_ @$("."? "^") _ @Exponent / "."? "'" { return ["'", { type: "all" }]; })* { return chain(first, rest); }
Exponent = operators:(@[-+~!] _)* operand:Primary { return unary(operators.reverse(), operand); }

// In [a -b] the sign starts an element; in [a - b] and [a-b] it is an operator.
NextElement = &{ return inList(); } Space+ [+-] !Space

Primary
  = ([0-9]+ ("." !([*/\\^'] / "..") [0-9]*)? / "." [0-9]+) ([eEdD] [+-]? [0-9]+)? { return { type: "number", value: Number(text().replace(/d/i, "e")) }; }
  / value:String { return { type: "string", value }; }
  / "end" WordEnd &{ return brackets.length > 0; } { return { type: "end" }; }
  / Reference
  / "(" args:Arguments ")" &{ return args.length === 1; } { return args[0]; }
  / "[" rows:Rows "]" { return { type: "matrix", rows }; }
  / "{" rows:Rows "}" { return { type: "cell", rows }; }
  / "@" _ "(" _ parameters:Formals ")" _ body:Body { return { type: "function", parameters, args: [body] }; }
  / "@" name:Name { return { type: "handle", name, at: at() }; }

Body = &{ return enter(inList()); } inner:Expression? &{ return leave(inner); } { return inner; }

Reference = name:Name accessors:Accessor* { return { type: "reference", name, accessors, at: at() }; }

Accessor
  = (!{ return inList(); } _)? "(" args:Arguments ")" { return { type: "parentheses", args }; }
  / "{" args:Arguments "}" { return { type: "braces", args }; }
  / "." _ name:Letters { return { type: "field", name, args: [] }; }
  / ".(" args:Arguments ")" { return { type: "field", name: null, args }; }

Arguments = &{ return enter(false); } _ inner:(@Argument _)|.., "," _| &{ return leave(inner); } { return inner; }

Argument = Expression / ":" { return { type: "all" }; }

Rows = &{ return enter(true); } RowGap* inner:(@Row RowGap*)* &{ return leave(inner); } { return inner; }

Row = (@Expression _ ("," _)?)+

RowGap = "\n" BlockComment / Space / [;\n]

// ---- Tokens ----

Name = name:Letters !{ return KEYWORDS.has(name); } { return name; }
Letters = &[A-Za-z_] @$[A-Za-z0-9_]+
WordEnd = ![A-Za-z0-9_]

String
  = "'" value:$([^'\n] / "''")* "'" { return value.replaceAll("''", "'"); }
  / '"' value:$([^"\n] / '""')* '"' { return value.replaceAll('""', '"'); }

Space = [ \t\f\v]+ / "..." (Comment / [^\n])* "\n"? / Comment

// Each of its marks stands on a line of its own, and it may hold others.
BlockComment = CommentOpens &{ return enter(false); } (!CommentCloses (BlockComment / [^\n]*) "\n")* (CommentCloses / .*) &{ return leave(true); }
CommentOpens = [ \t]* [%#] "{" [ \t]* "\n"
CommentCloses = [ \t]* [%#] "}" [ \t]* &("\n" / !.)

Comment = ("%" / "#" / "//") [^\n]* / "/*" (!"*/" .)* "*/"

_ = Space*
