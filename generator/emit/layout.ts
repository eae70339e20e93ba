import type { AnalyzedModel } from "../analyze/model.js";
import type { SymbolExpr } from "../symbolic/expr.js";

/** Where generated functions find each symbol. The vectors are those of the runtime's contract. */
export interface Layout {
  readonly declared: ReadonlySet<string>;
  placeOf(symbol: SymbolExpr): { vector: string; index: number };
}

function indexNames(model: AnalyzedModel): Map<string, number> {
  const variables = [...model.variables, ...model.auxiliaries.map(({ name }) => name)];
  return new Map([variables, model.shocks, model.parameters].flatMap((names) => names.map((name, i) => [name, i])));
}

export function staticLayout(model: AnalyzedModel): Layout {
  const indexOf = indexNames(model);
  return {
    declared: new Set(indexOf.keys()),
    placeOf: ({ kind, name }) => ({ vector: kind === "variable" ? "values" : `${kind}s`, index: indexOf.get(name)! }),
  };
}

export function dynamicLayout(model: AnalyzedModel): Layout {
  const indexOf = indexNames(model);
  const shocks = new Set(model.shocks);
  const n = model.variables.length + model.auxiliaries.length;
  return {
    declared: new Set(indexOf.keys()),
    placeOf({ kind, name, lag }) {
      const index = indexOf.get(name)!;
      if (kind === "parameter") return { vector: "parameters", index };
      if (kind === "steady") return { vector: "steady", index: shocks.has(name) ? n + index : index };
      return { vector: "point", index: (kind === "shock" ? 3 : lag + 1) * n + index };
    },
  };
}
