import type { SteadyProcedure } from "../analyze/model.js";
import { everyInstruction, isLocal, readsOf, writesOf, type Instruction } from "../matlab/code.js";
import { symbolsOf, type Expr, type SymbolExpr, type SymbolKind } from "../symbolic/expr.js";
import { isReserved } from "./identifiers.js";
import type { Layout } from "./layout.js";
import type { ModuleSource } from "./module-source.js";
import { localNames, statementsOf } from "./statements.js";
import { Code, commentText } from "./text.js";

interface StatementFunction {
  readonly name: string;
  readonly doc: string;
  readonly vectors: readonly string[];
  readonly layout: Layout;
  readonly code: readonly Instruction[];
}

/** Adds compiled MATLAB code as a function of vectors. */
export function addStatementFunction(
  module: ModuleSource,
  { name, doc, vectors, layout, code }: StatementFunction,
): void {
  const steps = everyInstruction(code);
  const [read, written] = [symbolsOf(steps.flatMap(readsOf)), steps.flatMap(writesOf)].map((symbols) =>
    [...new Set(symbols)]
      .filter((symbol) => !isLocal(symbol))
      .map((symbol) => ({ symbol, ...layout.placeOf(symbol) }))
      .sort((a, b) => vectors.indexOf(a.vector) - vectors.indexOf(b.vector) || a.index - b.index),
  );
  // A variable that the code reads is a guess, and its plain name is left for what the code computes.
  const inputs = new Map<Expr, string>();
  const taken = new Set<string>();
  for (const { symbol } of read) {
    let own = `${symbol.name}${symbol.kind === "variable" ? "_guess" : ""}`.replace(/[^\p{ID_Continue}]/gu, "_");
    while (isReserved(own) || taken.has(own)) own += "_";
    inputs.set(symbol, own);
    taken.add(own);
  }
  const locals = localNames(code, (own) => !isReserved(own) && !taken.has(own));
  const reference = (symbol: SymbolExpr): string => locals.get(symbol) ?? inputs.get(symbol)!;
  const target = (symbol: SymbolExpr): string =>
    locals.get(symbol) ??
    `${layout.placeOf(symbol).vector}[${layout.placeOf(symbol).index} /* ${commentText(symbol.name)} */]`;
  const opening = read.map(({ symbol, vector, index }) => `const ${inputs.get(symbol)} = ${vector}[${index}];`);
  module.functions.push({
    name,
    doc,
    parameters: vectors.map((vector) => ({
      name: [...read, ...written].some((place) => place.vector === vector) ? vector : `_${vector}`,
      type: "Float64Array",
    })),
    body: [...opening, "", statementsOf(module, code, { reference, target, declaresLocals: true })].join("\n"),
  });
}

/** Adds the function that finds the steady state, and gives its entry in the static model. */
export function addProcedure(
  module: ModuleSource,
  layout: Layout,
  { file, code }: SteadyProcedure,
  vectors: readonly string[],
): object {
  const doc = file
    ? `The steady state, as ${commentText(file)} computes it.`
    : "The file's steady_state_model, with the functions that it calls.";
  addStatementFunction(module, { name: "closedForm", doc, vectors, layout, code });
  const steps = everyInstruction(code);
  const [read, written] = [symbolsOf(steps.flatMap(readsOf)), [...new Set(steps.flatMap(writesOf))]];
  const indicesOf = (kind: SymbolKind): number[] =>
    written.flatMap((symbol) => (symbol.kind === kind ? [layout.placeOf(symbol).index] : [])).sort((a, b) => a - b);
  const feedsItself = written.some((symbol) => symbol.kind === "parameter" && read.includes(symbol)) || undefined;
  return {
    evaluate: new Code("closedForm"),
    variables: indicesOf("variable"),
    parameters: indicesOf("parameter"),
    file,
    feedsItself,
  };
}
