import type { SteadyProcedure } from "../analyze/model.js";
import { everyInstruction, isLocal, readsOf, writesOf } from "../matlab/code.js";
import { symbolsOf, type Expr, type SymbolExpr } from "../symbolic/expr.js";
import { isReserved } from "./identifiers.js";
import type { Layout } from "./layout.js";
import type { ModuleSource } from "./module-source.js";
import { localNames, statementsOf } from "./statements.js";
import { Code, commentText } from "./text.js";

/** Adds the function that compiled MATLAB code became, and gives its entry in the static model. */
export function addProcedure(
  module: ModuleSource,
  layout: Layout,
  { file, code }: SteadyProcedure,
  vectors: readonly string[],
): object {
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
    let name = `${symbol.name}${symbol.kind === "variable" ? "_guess" : ""}`.replace(/[^\p{ID_Continue}]/gu, "_");
    while (isReserved(name) || taken.has(name)) name += "_";
    inputs.set(symbol, name);
    taken.add(name);
  }
  const locals = localNames(code, (name) => !isReserved(name) && !taken.has(name));
  const reference = (symbol: SymbolExpr): string => locals.get(symbol) ?? inputs.get(symbol)!;
  const target = (symbol: SymbolExpr): string =>
    locals.get(symbol) ??
    `${layout.placeOf(symbol).vector}[${layout.placeOf(symbol).index} /* ${commentText(symbol.name)} */]`;
  const opening = read.map(({ symbol, vector, index }) => `const ${inputs.get(symbol)} = ${vector}[${index}];`);
  module.functions.push({
    name: "closedForm",
    doc: file
      ? `The steady state, as ${commentText(file)} computes it.`
      : "The file's steady_state_model, with the functions that it calls.",
    parameters: vectors.map((vector) => ({
      name: [...read, ...written].some((place) => place.vector === vector) ? vector : `_${vector}`,
      type: "Float64Array",
    })),
    body: [...opening, "", statementsOf(module, code, { reference, target, declaresLocals: true })].join("\n"),
  });
  const indicesIn = (name: string): number[] =>
    written.filter(({ vector }) => vector === name).map(({ index }) => index);
  const feedsItself = written.some(({ symbol }) => inputs.has(symbol) && symbol.kind === "parameter") || undefined;
  return {
    evaluate: new Code("closedForm"),
    variables: indicesIn("values"),
    parameters: indicesIn("parameters"),
    file,
    feedsItself,
  };
}
