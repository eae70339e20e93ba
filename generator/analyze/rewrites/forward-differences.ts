import type { Expr, SymbolExpr } from "../../symbolic/expr.js";
import { substitute } from "../../symbolic/transform.js";
import { equating } from "../equating.js";
import type { AnalyzedAuxiliary } from "../model.js";
import { mapEquations, type Rewrite } from "./rewrite.js";

/** `differentiate_forward_vars`: x(+1) becomes x + Δx(+1), so a simulation ends with no change in x, and not at its terminal value. */
export const differenceForward =
  (listed: readonly string[]): Rewrite =>
  ({ graph: g, names }, draft) => {
    const auxiliaries = new Map<string, AnalyzedAuxiliary>();
    const replace = (symbol: SymbolExpr): Expr => {
      const { kind, name, lag } = symbol;
      if (kind !== "variable" || lag <= 0 || (listed.length > 0 && !listed.includes(name))) return symbol;
      let own = `aux_${name}_change`;
      while (names.kindOf(own)) own += "_";
      auxiliaries.set(name, { name: own, kind: "change", definition: `${name} - ${name}(-1)`, steadyValue: g.zero });
      return g.add(replace(g.symbol(kind, name, lag - 1)), g.symbol(kind, own, lag));
    };
    const { equations } = mapEquations(draft, substitute(g, replace));
    const added = [...auxiliaries].map(([name, { name: own, definition }]) => ({
      ...equating(g, g.symbol("variable", own), g.subtract(g.symbol("variable", name), g.symbol("variable", name, -1))),
      description: { ...equations[0].description, name: undefined, text: `${own} = ${definition}` },
      at: equations[0].at,
    }));
    return { ...draft, retimed: { equations: [...equations, ...added], auxiliaries: [...auxiliaries.values()] } };
  };
