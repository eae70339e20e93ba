import type { AnalyzedModel } from "../analyze/model.js";
import { inColumnOrder, jacobianGroups, residualGroups } from "./equation-groups.js";
import { dynamicLayout } from "./layout.js";
import { ModuleSource } from "./module-source.js";
import { addNumericFunction } from "./numeric-function.js";
import { Code, literal } from "./text.js";

export const DYNAMIC_VECTORS = ["point", "parameters", "steady", "out"];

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
    literal({ residual: new Code("residual"), jacobian: new Code("jacobian"), sparsity }),
  );
  return module;
}
