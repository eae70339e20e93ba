// Dynare's .mod language, into the trees of syntax.ts.
//
// A statement or an entry of a block that does not parse is skipped and noted in `options.broken`; see recovery.ts.
//
// also starts at: Statement, ModelEntry, ClosedFormEntry, Row, HistoryEntry, ShockEntry, ShockGroup, ValueEntry, Weight, Clause

{{
import { LIMITS } from "./limits.js";
import { keywordKind } from "./keywords.js";
import { chain, joinSums, signed } from "./chains.js";
}}

{
  const { declared, unended } = options;
  let depth = 0;
  const declaredInEquations = new Map();
  const skip = (rule) => void options.broken.push({ rule, at: offset() });
  const present = (entries) => entries.filter(Boolean);
}

File = _ statements:(@(Empty / Statement / BrokenStatement / Native) _)* { return [...present(statements), ...declaredInEquations.values()]; }

Empty = ";" { return null; }

// ---- Statements ----

Statement
  = CovarianceMatrix
  / Verbatim
  / &Declared @Assignment
  / !Declared @Periods
  / &Keyword @(Declaration / Model / Values / History / ClosedForm / Shocks / ShockGroups / Rows / Weights / Constraints / Objective / Save / WithFile / ModelRemoval / Command / Unread)

// A word is a keyword only at the start of a statement, and not where it is being assigned.
Keyword = word:Word &{ return keywordKind(word) !== undefined; } !(_ "=" / [.{]) { return word; }

Declared = name:Name &{ return declared.has(name.name); } _ "=" !"="

BrokenStatement
  = word:Keyword &{ return keywordKind(word).endsWith("block"); } (!End Skipped)* End? { return skip("Statement"); }
  / (Keyword / Declared / "periods"i _ "=" !"=") (!";" Skipped)* ";"? { return skip("Statement"); }
  / "Sigma_e"i _ "=" _ "[" (!"]" Skipped)* "]"? { return skip("Statement"); }
  / "/*" .* { return skip("Statement"); }

Declaration
  = keyword:Word &{ return ["var", "varexo", "varexo_det", "parameters", "trend_var", "log_trend_var"].includes(keyword); } _ options:Options
    names:(!NextStatement @DeclaredName _ ("," _)?)+ end:(";" / &NextStatement) {
      for (const { name } of names) declared.add(name);
      if (end !== ";") unended?.(keyword, names.at(-1));
      return { type: "declaration", keyword, options, names, at: offset() };
    }

DeclaredName = name:Name _ texName:(@TexName _)? attributes:Options { return { ...name, texName, attributes }; }

// What cannot be one more name of a declaration, and so shows that its ";" is missing.
NextStatement
  = Name _ "=" !"="
  / word:Word &{ return ["var", "varexo", "varexo_det", "parameters", "predetermined_variables"].includes(word); } _ (Name / "(")
  / BlockStart (!End !BlockStart Skipped)* End

BlockStart = word:Keyword &{ return keywordKind(word).endsWith("block"); } _ Options ";"

TexName "a TeX name" = "$" @$[^$]* "$"

Assignment = target:Name _ "=" _ value:Expression ";" { return { type: "assignment", ...target, value }; }

Periods
  = "periods"i WordEnd _ ("=" _)? value:$Integer _ ";" {
      return { type: "command", name: "periods", options: [{ name: "periods", value, at: offset() }], names: [], at: offset() };
    }

Command
  = name:Word &{ return keywordKind(name).endsWith("command"); } _ options:Options names:(@Name _ ("," _)?)* ";" {
      return { type: "command", name, options, names, at: offset() };
    }

Save
  = name:Word &{ return name === "dynatype" || name === "dynasave"; } _ file:("(" _ @FileName _ ")" / FileName) _ names:(@Name _ ("," _)?)* ";" {
      return { type: "command", name, options: [], names, file, at: offset() };
    }

WithFile = name:Word &{ return /^(load|save)_params_and_steady_state$/.test(name); } _ "(" _ file:FileName _ ")" _ ";" {
    return { type: "command", name, options: [], names: [], file, at: offset() };
  }

ModelRemoval = "model_remove"i _ tags:TagChoices ";" { return { type: "model", options: [], entries: [], replaces: tags, removesVariables: true, at: offset() }; }

// Each choice is a list of tags that an equation must all have.
TagChoices = "(" _ @(@(Tags / tag:(value:String { return { name: "name", value, at: offset() }; } / Option) { return [tag]; }) _)|1.., "," _| ")" _

// A block of lines whose fields commas separate.
Rows
  = name:Word &{ return keywordKind(name) === "row-block"; } _ options:Options ";" _ entries:(!End @(Empty / Row / BrokenRow) _)* End {
      return { type: "rows", name, options, entries: present(entries), at: offset() };
    }

Row = prefix:(@$("stderr"i / "corr"i) WordEnd _ &Name)? fields:(Expression?)|1.., "," _| ";" { return { prefix: prefix?.toLowerCase(), fields, at: offset() }; }

BrokenRow = Rest { return skip("Row"); }

Weights = "optim_weights"i _ ";" _ entries:(!End @(Empty / Weight / BrokenWeight) _)* End {
    return { type: "optim_weights", options: [], entries: present(entries), at: offset() };
  }

Weight = names:(@Name _)|1..2, "," _| value:Expression ";" { return { names, value, at: offset() }; }

BrokenWeight = Rest { return skip("Weight"); }

Constraints = "occbin_constraints"i _ ";" _ entries:(!End @(Empty / Clause / BrokenClause) _)* End {
    return { type: "occbin_constraints", options: [], entries: present(entries), at: offset() };
  }

Clause
  = "name"i WordEnd _ name:String _ ";" { return { word: "name", name, at: offset() }; }
  / word:("bind"i / "relax"i / "error_bind"i / "error_relax"i) WordEnd _ value:Expression ";" { return { word: word.toLowerCase(), value, at: offset() }; }

BrokenClause = Rest { return skip("Clause"); }

Objective = "planner_objective"i WordEnd _ @ObjectiveValue ";"

ObjectiveValue = value:Expression { return { type: "planner_objective", value, at: offset(), end: range().end }; }

FileName "a file name" = String / $[^ \t\n;()]+

Unread
  = name:Word &{ return keywordKind(name) === "unread-block"; } (!End Skipped)* End { return { type: "unread", name, at: offset() }; }
  / name:Word &{ return keywordKind(name) === "unread-command"; } (!";" Skipped)* ";" { return { type: "unread", name, at: offset() }; }

Options = "(" _ @(@Option _)|.., "," _| ")" _ / "" { return []; }

Option
  = name:Name &{ return /^((log_)?(deflator|growth_factor)|planner_discount)$/i.test(name.name); } _ "=" _ expression:Nested { return { ...name, value: text(), expression }; }
  / name:Name value:(_ "=" _ @OptionValue)? { return { ...name, value }; }
  / value:$Integer { return { name: "", value, at: offset() }; }

OptionValue "a value" = String / TexName / $(Bracketed / !"//" !"/*" [^ \t\n,;()[\]%])+

Bracketed = [([] &{ return ++depth <= LIMITS.nesting || options.tooDeep(offset()); } (Bracketed / String / [^()[\];])* &{ depth--; return true; } [)\]]

CovarianceMatrix
  = "Sigma_e"i old:"_"? _ "=" _ "[" _ rows:MatrixRow|1.., ";" _| (";" _)? "]" _ ";" {
      return { type: "covariance-matrix", alphabetical: old !== null, rows, at: offset() };
    }

MatrixRow = values:PathValue+ { return joinSums(values, ["yes"]); }

// In a list that spaces separate, an element is a product with a sign; a sum needs parentheses.
ListValue
  = signs:(@[+-] _)? first:ListFactor rest:(_ operator:Multiplicative _ operand:ListOperand { return { operator, operand, at: offset() }; })* _ {
      return signed([signs], chain(first, rest), offset());
    }

ListOperand = sign:[+-]? operand:ListFactor { return signed([sign], operand, offset()); }

ListFactor = first:ListAtom rest:(_ "^" _ operand:ListExponent { return { operator: "^", operand, at: offset() }; })* { return chain(first, rest); }

ListExponent = sign:[+-]? operand:ListAtom !(&{ return sign !== null; } _ "^") { return signed([sign], operand, offset()); }

ListAtom
  = Number
  / "(" _ @Nested ")"
  / Vector
  / name:Name args:("(" _ @Nested|1.., "," _| ")")? { return args ? { type: "call", ...name, args } : { type: "name", ...name }; }

// MATLAB's brackets, which the 2003 manual allows among a shock's values.
Vector = "[" [^[\]]* "]" "'"? { return { type: "matlab", text: text(), at: offset() }; }

// ---- Blocks ----

End "\"end;\"" = "end"i _ ";"

Model
  = "model"i WordEnd _ options:Options ";" _ entries:ModelEntries { return { type: "model", options, entries, at: offset() }; }
  / "model_replace"i _ replaces:TagChoices ";" _ entries:ModelEntries { return { type: "model", options: [], entries, replaces, at: offset() }; }
  / "model_options"i _ options:Options ";" { return { type: "model", options, entries: [], at: offset() }; }

ModelEntries = entries:(!End @(Empty / ModelEntry / BrokenModelEntry) _)* End { return present(entries); }

ModelEntry = "#" _ @Assignment / tags:Tags* equation:Equation ";" {
    for (const { name, value } of tags.flat()) if (name === "parameter") declared.add(value);
    return { ...equation, tags: tags.flat() };
  }

Tags = "[" _ @(@Option _)|1.., "," _| "]" _ (";" _)?

Equation = left:Expression right:("=" _ @Expression)? complement:(Perpendicular _ @Relation)? { return { type: "equation", left, right, complement, at: offset(), end: range().end }; }

BrokenModelEntry = Rest { return skip("ModelEntry"); }

Values
  = type:Word &{ return type === "initval" || type === "endval"; } _ options:Options ";" _ entries:ValueEntries End {
      return { type, options, entries, at: offset() };
    }

ClosedForm = "steady_state_model"i _ ";" _ entries:(!End @(Empty / ClosedFormEntry / BrokenClosedFormEntry) _)* End {
    return { type: "steady_state_model", options: [], entries: present(entries), at: offset() };
  }

ClosedFormEntry = targets:("[" _ @(@Name _ ("," _)?)+ "]" / name:Name { return [name]; }) _ "=" _ value:Expression ";" { return { targets, value, at: offset() }; }

BrokenClosedFormEntry = Rest { return skip("ClosedFormEntry"); }

ValueEntries = entries:(!End @(Empty / ValueEntry / BrokenValueEntry) _)* { return present(entries); }

ValueEntry = target:Name _ change:Change? "=" _ value:Expression ";" { return { ...target, change, value }; }

Change "\"=\"" = "+" { return "add"; } / "*" { return "multiply"; }

BrokenValueEntry = Rest { return skip("ValueEntry"); }

History
  = "histval"i _ options:Options ";" _ entries:(!End @(Empty / HistoryEntry / BrokenHistoryEntry) _)* End {
      return { type: "histval", options, entries: present(entries), at: offset() };
    }

HistoryEntry = target:Name _ "(" _ period:SignedInteger _ ")" _ "=" _ value:Expression ";" { return { ...target, period, value }; }

BrokenHistoryEntry = Rest { return skip("HistoryEntry"); }

Shocks
  = type:Word &{ return type === "shocks" || type === "mshocks" || type === "conditional_forecast_paths"; } _ options:Options ";" _
    entries:(!End @(Empty / ShockEntry / BrokenShockEntry) _)* End {
      return { type, options, entries: present(entries), at: offset() };
    }

ShockEntry
  = "var"i WordEnd _ shock:Name _ entry:ShockDetail { return { shock, ...entry }; }
  / "corr"i WordEnd _ shock:Name _ "," _ other:Name _ "=" _ value:Expression ";" { return { type: "correlation", shock, other, value }; }

ShockDetail
  = "=" _ value:Expression ";" { return { type: "variance", value }; }
  / "," _ other:Name _ "=" _ value:Expression ";" { return { type: "covariance", other, value }; }
  / ";" _ "stderr"i WordEnd _ value:Expression ";" { return { type: "stderr", value }; }
  / ";" _ "periods"i WordEnd _ periods:(@PeriodRange _ ("," _)?)+ ";" _ change:PathChange WordEnd _ values:PathValue+ ";" {
      return { type: "path", periods, change, values };
    }

PathChange "\"values\"" = "values"i { return null; } / word:("add"i / "multiply"i) { return word.toLowerCase(); }

// Only the number of periods tells whether `a - b` is two values or one, so each signed value notes how it is spaced.
PathValue
  = value:ListValue ("," _)? {
      const before = input.slice(Math.max(0, offset() - 200), offset());
      const isSigned = /^[+-]/.test(text()) && !/(,|\b(values|add|multiply))\s*$/i.test(before);
      const joins = !isSigned ? "no" : /\s$/.test(before) && /^[+-]\S/.test(text()) ? "perhaps" : "yes";
      return { value, joins };
    }

PeriodRange = from:Integer to:(_ ":" _ @Integer)? { return { from, to: to ?? from, at: offset() }; }

BrokenShockEntry = Rest (_ ("stderr"i / "periods"i / PathChange) Rest)* { return skip("ShockEntry"); }

ShockGroups
  = "shock_groups"i _ options:Options ";" _ entries:(!End @(Empty / ShockGroup / BrokenShockGroup) _)* End {
      return { type: "shock_groups", options, entries: present(entries), at: offset() };
    }

ShockGroup = name:(String / $Letters) _ "=" _ shocks:(@Name _ ("," _)?)+ ";" { return { name, shocks, at: offset() }; }

BrokenShockGroup = Rest { return skip("ShockGroup"); }

// What is left of a broken entry: up to its ";", or to the end of its block.
Rest = (!";" !End Skipped)+ ";"?

Skipped "text" = Comment / Word / String / .

// ---- Expressions; each rule also takes the space after it ----

Expression = first:Relation rest:(operator:Equality _ operand:Relation { return { operator, operand, at: offset() }; })* { return chain(first, rest); }

Relation = first:Sum rest:(operator:Inequality _ operand:Sum { return { operator, operand, at: offset() }; })* { return chain(first, rest); }

Sum = first:Product rest:(operator:Additive _ operand:Product { return { operator, operand, at: offset() }; })* { return chain(first, rest); }

Product = first:Signed rest:(operator:Multiplicative _ operand:Signed { return { operator, operand, at: offset() }; })* { return chain(first, rest); }

Signed = signs:Sign* operand:Power { return signed(signs, operand, offset()); }

Power = first:Primary rest:(Caret _ operand:Exponent { return { operator: "^", operand, at: offset() }; })* { return chain(first, rest); }

// As in Dynare, a signed exponent takes any further power with it: 2^-3^2 is 2^-(3^2).
Exponent
  = signs:Sign+ base:Primary tower:(Caret _ @NestedExponent)? {
      if (tower) options.signedTower?.(offset());
      return signed(signs, chain(base, tower ? [{ operator: "^", operand: tower, at: offset() }] : []), offset());
    }
  / Primary

NestedExponent = &{ return ++depth <= LIMITS.nesting || options.tooDeep(offset()); } inner:Exponent? &{ depth--; return inner !== null; } { return inner; }

Primary = @(Number / Parenthesized / Expectation / DistributedLag / NameOrCall) _

Parenthesized = Open _ @Nested ")"

Expectation = ExpectationWord _ "(" _ lag:SignedInteger _ ")" _ "(" _ operand:Nested ")" { return { type: "expectation", lag, operand, at: offset() }; }

// adl(x, 'p', 2) is p_lag_1*x(-1) + p_lag_2*x(-2), and declares those parameters.
DistributedLag = "adl"i _ "(" _ operand:Nested "," _ stem:String _ lags:("," _ @LagList _)? ")" {
    const terms = (lags ?? [1]).flatMap((value) => {
      const weight = { name: `${stem}_lag_${value}`, at: offset() };
      if (!declared.has(weight.name)) {
        declared.add(weight.name);
        declaredInEquations.set(weight.name, { type: "declaration", keyword: "parameters", options: [], names: [{ ...weight, texName: null, attributes: [] }], at: offset() });
      }
      return [{ type: "name", ...weight }, { type: "number", value, at: offset() }];
    });
    return { type: "call", name: "adl", args: [operand, ...terms], at: offset() };
  }

LagList
  = "[" _ @(@Lag _ ("," _)?)+ "]"
  / length:Lag { return Array.from({ length }, (_, k) => k + 1); }

Lag = lag:Integer &{ return lag >= 1 && lag <= LIMITS.leadOrLag; } { return lag; }

NameOrCall
  = name:Name keyword:KindMark? args:(_ OpenCall _ @Nested|1.., "," _| ")")? {
      if (keyword !== null && !declared.has(name.name)) {
        declared.add(name.name);
        const names = [{ ...name, texName: null, attributes: [] }];
        declaredInEquations.set(name.name, { type: "declaration", keyword, options: [], names, at: name.at });
      }
      return args === null ? { type: "name", name: name.name, at: name.at } : { type: "call", name: name.name, args, at: name.at };
    }

// `c|e` declares c where it is used.
KindMark "an operator" = "|" mark:[exp] WordEnd { return { e: "var", x: "varexo", p: "parameters" }[mark]; }

Nested = &{ return ++depth <= LIMITS.nesting || options.tooDeep(offset()); } inner:Expression? &{ depth--; return inner !== null; } { return inner; }

// ---- MATLAB ----

// To the end of the line, or further while a bracket is open or the line ends in "...".
Native = (NativeBrackets / NativePiece / [^\n])+ { return { type: "native", text: text(), at: offset() }; }

NativeBrackets = ("[" (NativePiece / FlatBrackets / [^[\]])* "]" / "{" (NativePiece / FlatBrackets / [^{}[\]])* "}") "'"*

FlatBrackets = "[" (NativePiece / [^[\]])* "]" "'"*

NativePiece = "..." (Comment / [^\n])* "\n" / Comment / ([A-Za-z0-9_)}]+ / ".") "'"* / String

Verbatim = "verbatim"i _ ";" @VerbatimText End

VerbatimText = (!End (NativePiece / .))* { return { type: "native", text: text(), at: offset() }; }

// ---- Tokens ----

Equality "an operator" = "==" / "!="
Inequality "an operator" = "<=" / ">=" / "<" / ">"
Additive "an operator" = [+-]
Multiplicative "an operator" = "*" / @"/" !"*"
Perpendicular "an operator" = "\u27C2" / "\u22A5" / "_|_"
Caret "an operator" = "^"
OpenCall "an operator" = "("
Sign "a value" = @[+-] _
Open "a value" = "("
ExpectationWord "a value" = "expectation"i

Number "a value"
  = ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ([eEdD] [+-]? [0-9]+)? { return { type: "number", value: Number(text().replace(/d/i, "e")), at: offset() }; }

Integer "a whole number" = [0-9]+ { return Number(text()); }

SignedInteger "a whole number" = sign:[+-]? _ value:Integer { return sign === "-" ? 0 - value : value; }

Name "a name" = Letters { return { name: text(), at: offset() }; }

Word "a keyword" = Letters { return text().toLowerCase(); }

Letters = &[A-Za-z_] $[A-Za-z0-9_]+

WordEnd = ![A-Za-z0-9_]

String "a quoted text" = "'" @$[^'\n]* "'" / '"' @$[^"\n]* '"'

Comment = ("//" / "%") $[^\n]* / "/*" ($[^*]+ / "*" !"/")* "*/"

_ "space" = ($[ \t\n\f\v]+ / Comment)*
