import type { AnalyzedConstraint, AnalyzedModel, AnalyzedPlanner } from "../analyze/model.js";
import { createDifferentiator } from "../symbolic/differentiate.js";
import { varies, type Expr } from "../symbolic/expr.js";
import { DYNAMIC_VECTORS } from "./dynamic-module.js";
import { inColumnOrder } from "./equation-groups.js";
import { dynamicLayout } from "./layout.js";
import { ModuleSource } from "./module-source.js";
import { addNumericFunction } from "./numeric-function.js";
import type { OutputGroup } from "./schedule.js";
import { Code, literal } from "./text.js";

const inOrder = (values: readonly (readonly [label: string, value: Expr])[], first = 0): OutputGroup["outputs"] =>
  values.map(([label, value], k) => ({ place: { vector: "out", index: first + k }, value, label }));

export function plannerModule(model: AnalyzedModel, planner: AnalyzedPlanner): ModuleSource {
  const { objective, text, discount, isLinearQuadratic, isDiscretionary } = planner;
  const [module, layout] = [new ModuleSource("planner"), dynamicLayout(model)];
  const n = model.equations.length;
  const again = createDifferentiator(model.graph, varies, "higher");
  const first = inColumnOrder(model.gradientOf(objective), layout, "point");
  const second = first.flatMap((own) =>
    inColumnOrder(again(own.value), layout, "point").flatMap((other) =>
      other.column >= own.column ? [[own, other]] : [],
    ),
  );
  const outputs = inOrder([
    ["the objective", objective],
    ...first.map(({ symbol, value }) => [`∂ / ∂ ${symbol.name}`, value] as const),
    ...second.map(([own, { symbol, value }]) => [`∂² / ∂ ${own.symbol.name} ∂ ${symbol.name}`, value] as const),
  ]);
  addNumericFunction(module, {
    name: "objective",
    doc: "The objective, then its derivatives in the order of `slopes` and `curvature`.",
    vectors: DYNAMIC_VECTORS,
    layout,
    groups: [{ heading: [text], outputs }],
  });
  if (isDiscretionary) module.imports.add("discretion");
  module.constants.set(
    "planner",
    literal({
      discount: model.parameters.indexOf(discount),
      objective: new Code("objective"),
      slopes: first.map(({ column }) => column - n),
      curvature: second.map((pair) => pair.map(({ column }) => column - n)),
      isLinearQuadratic,
      discretion: isDiscretionary ? new Code("discretion") : undefined,
    }),
  );
  return module;
}

export function regimesModule(model: AnalyzedModel, constraints: readonly AnalyzedConstraint[]): ModuleSource {
  const module = new ModuleSource("regimes");
  addNumericFunction(module, {
    name: "conditions",
    doc: "Two verdicts for each constraint, as 1 or 0.",
    vectors: DYNAMIC_VECTORS,
    layout: dynamicLayout(model),
    groups: constraints.map(({ name, binds, relaxes, position }, k) => ({
      heading: [`${name} (line ${position.line})`],
      outputs: inOrder(
        [
          ["it starts to bind", binds],
          ["it relaxes", relaxes],
        ],
        2 * k,
      ),
    })),
  });
  const listed = constraints.map(({ name, parameter, position }) => ({
    name,
    switch: model.parameters.indexOf(parameter),
    ...position,
  }));
  module.constants.set("regimes", literal({ constraints: listed, conditions: new Code("conditions") }));
  return module;
}
