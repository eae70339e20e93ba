import type { DynamicModel, Sparsity } from "../../runtime/core/model.js";
import type { AnalyzedModel } from "../analyze/model.js";
import { symbolsOf, varies } from "../symbolic/expr.js";
import { createKinkFinder } from "../symbolic/kinks.js";
import { equationHeading, inColumnOrder, jacobianGroups, residualGroups } from "./equation-groups.js";
import { dynamicLayout, type Layout } from "./layout.js";
import { ModuleSource } from "./module-source.js";
import { addNumericFunction } from "./numeric-function.js";
import { Code, literal } from "./text.js";

export const DYNAMIC_VECTORS = ["point", "parameters", "steady", "out"];

function addComplementarity(
  module: ModuleSource,
  layout: Layout,
  { equations, variables }: AnalyzedModel,
): object | undefined {
  const bounded = equations.flatMap(({ complementarity }, row) =>
    complementarity ? [{ ...complementarity, row }] : [],
  );
  if (bounded.length === 0) return undefined;
  const groups = bounded.map(({ variable, lower, upper, row }, i) => ({
    heading: equationHeading(equations[row], row),
    outputs: [
      { place: { vector: "out", index: 2 * i }, value: lower, label: `the least ${variable}` },
      { place: { vector: "out", index: 2 * i + 1 }, value: upper, label: `the most ${variable}` },
    ],
  }));
  addNumericFunction(module, {
    name: "bounds",
    doc: "The bounds at which equations give way.",
    vectors: ["parameters", "out"],
    layout,
    groups,
  });
  const conditions = bounded.map(({ row, variable, needsOption }) => ({
    equation: row,
    variable: variables.indexOf(variable),
    needsOption,
  }));
  module.imports.add("steadyBounds");
  return { conditions, bounds: new Code("bounds"), steadyBounds: new Code("steadyBounds") };
}

/** What the equations hold that their derivatives do not show. */
function beyondDerivatives(
  { equations }: AnalyzedModel,
  layout: Layout,
  sparsity: Sparsity,
): Pick<DynamicModel, "incidence" | "kinks"> {
  const kinksOf = createKinkFinder();
  const operations = equations.map(({ residual }) => kinksOf(residual));
  const kinks = operations.flatMap((found, equation) => found.map((operation) => ({ equation, operation })));
  const incidence = equations.map(({ residual }, row) =>
    operations[row].length === 0
      ? sparsity[row]
      : symbolsOf([residual])
          .filter(varies)
          .map((symbol) => layout.placeOf(symbol).index)
          .sort((a, b) => a - b),
  );
  const readsMore = incidence.some(({ length }, row) => length > sparsity[row].length);
  return { incidence: readsMore ? incidence : undefined, kinks: kinks.length > 0 ? kinks : undefined };
}

export function dynamicModule(model: AnalyzedModel): ModuleSource {
  const module = new ModuleSource("dynamic");
  const layout = dynamicLayout(model);
  const rows = model.equations.map(({ residual }) => inColumnOrder(model.gradientOf(residual), layout, "point"));
  addNumericFunction(module, {
    name: "residual",
    doc: "The left side of each equation minus its right side.",
    vectors: DYNAMIC_VECTORS,
    layout,
    groups: residualGroups(model.equations),
  });
  addNumericFunction(module, {
    name: "jacobian",
    doc: "The nonzero first derivatives, in the order of `sparsity`.",
    vectors: DYNAMIC_VECTORS,
    layout,
    groups: jacobianGroups(model.equations, rows),
  });
  const sparsity = rows.map((row) => row.map(({ column }) => column));
  const hidden = beyondDerivatives(model, layout, sparsity);
  const hasKinks = hidden.kinks ?? model.constraints;
  if (hasKinks) module.imports.add("kinkWarner");
  module.constants.set(
    "dynamicModel",
    literal({
      residual: new Code("residual"),
      jacobian: new Code("jacobian"),
      complementarity: addComplementarity(module, layout, model),
      sparsity,
      ...hidden,
      kinkWarner: hasKinks && new Code("kinkWarner"),
    }),
  );
  return module;
}
