import type { AnalyzedModel } from "../analyze/model.js";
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
      { target: `out[${2 * i}]`, value: lower, label: `the least ${variable}` },
      { target: `out[${2 * i + 1}]`, value: upper, label: `the most ${variable}` },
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
  return { conditions, bounds: new Code("bounds") };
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
  module.constants.set(
    "dynamicModel",
    literal({
      residual: new Code("residual"),
      jacobian: new Code("jacobian"),
      complementarity: addComplementarity(module, layout, model),
      sparsity,
    }),
  );
  return module;
}
