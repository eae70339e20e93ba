// SolveDSGE's model files, into the trees of solvedsge.ts. What does not parse is noted in `options.broken`; see recovery.ts.
//
// also starts at: NameEntry, ParameterEntry, EquationEntry

{{
import { LIMITS } from "./limits.js";
import { chain, signed } from "./chains.js";
}}

{
  let depth = 0;
  let exponents = 0;
  const skip = (rule) => void options.broken.push({ rule, at: offset() });
}

// Whatever follows the last block is notes.
File = Gap blocks:(@Block Gap)* (Notes / !.) { return blocks.filter(Boolean); }

Notes "notes" = (!(LineStart __ Heading) (Comment / .))+ !.

Block
  = "solvers"i __ ":" [^\n]* (Gap End)? { return null; }
  / type:("states"i / "jumps"i / "shocks"i) __ ":" Gap entries:(!Close @(NameEntry / BrokenName) Gap)* End { return { type: type.toLowerCase(), entries, at: offset() }; }
  / "parameters"i __ ":" Gap entries:(!Close @(ParameterEntry / BrokenParameter) Gap)* End { return { type: "parameters", entries, at: offset() }; }
  / "equations"i __ ":" Gap entries:(!Close @(EquationEntry / BrokenEquation) Gap)* End { return { type: "equations", entries, at: offset() }; }

Heading = ("states"i / "jumps"i / "shocks"i / "parameters"i / "equations"i) __ ":"

Close = End / Heading

End "\"end\"" = "end"i !NamePart

NameEntry = @Name _ (EntryEnd / &Name)

ParameterEntry = target:Name _ value:("=" _ @Expression)? EntryEnd { return { ...target, value }; }

EquationEntry = left:Expression "=" Continuation right:Expression end:Here EntryEnd { return { left, right, at: offset(), end }; }

EntryEnd "the end of the entry" = &([,;\n] / End / !.)

Here = "" { return offset(); }

BrokenName = Rest { return skip("NameEntry"); }
BrokenParameter = Rest { return skip("ParameterEntry"); }
BrokenEquation = Rest { return skip("EquationEntry"); }

Rest "text" = [^\n]+

// ---- Expressions, as in Julia; each rule also takes the space after it ----

Expression = first:Sum rest:(operator:Comparison Continuation operand:Sum { return { operator, operand, at: offset() }; })* { return chain(first, rest); }

Sum = first:Product rest:(operator:Additive Continuation operand:Product { return { operator, operand, at: offset() }; })* { return chain(first, rest); }

Product = first:Signed rest:(operator:Multiplicative Continuation operand:Signed { return { operator, operand, at: offset() }; })* { return chain(first, rest); }

Signed = signs:Sign* operand:Scaled { return signed(signs, operand, offset()); }

// 2x is 2*x, and binds tighter than * and /.
Scaled
  = first:Number &(NameStart / "(") operand:Power { return chain(first, [{ operator: "*", operand, at: operand.at }]); }
  / Power

// a^b^c is a^(b^c).
Power = first:Primary operand:(Caret Continuation @Exponent)? { return chain(first, operand ? [{ operator: "^", operand, at: operand.at }] : []); }

Exponent = &{ return ++exponents <= LIMITS.nesting || options.tooDeep(offset()); } inner:Signed? &{ exponents--; return inner !== null; } { return inner; }

Primary = @(Number / Open @Nested ")" / NameOrCall) _

NameOrCall
  = !End name:Name args:(OpenCall @Nested|1.., ","| ")")? { return args === null ? { type: "name", ...name } : { type: "call", ...name, args }; }

// A line goes on while a parenthesis is open.
Nested = &{ return ++depth <= LIMITS.nesting || options.tooDeep(offset()); } _ inner:Expression? &{ depth--; return inner !== null; } { return inner; }

// ---- Tokens ----

Comparison "an operator" = "<=" / ">=" / "==" / "!=" / "<" / ">"
Additive "an operator" = [+-]
Multiplicative "an operator" = [*/]
Caret "an operator" = "^"
OpenCall "an operator" = [ \t]* "("
Sign "a value" = @[+-] _
Open "a value" = "("

Number "a value" = ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ([eE] [+-]? [0-9]+)? { return { type: "number", value: Number(text()), at: offset() }; }

Name "a name" = NameStart NamePart* { return { name: text().normalize("NFC"), at: offset() }; }

NameStart = [\p{L}_]u
NamePart = [\p{L}\p{M}\p{N}_\u2032]u

LineStart = &{ return input[offset() - 1] === "\n"; }

Comment = "#=" (!"=#" .)* "=#" / "#" !"=" [^\n]* / "#=" "=" [^\n]*

__ "space" = [ \t]*
_ "space" = ([ \t\f\v]+ / Comment / &{ return depth > 0; } "\n")*
Continuation "space" = ([ \t\f\v\n]+ / Comment)*
Gap "space" = ([ \t\f\v\n,;]+ / Comment)*
