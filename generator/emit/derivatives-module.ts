import { fitsInMemory } from "../../runtime/perturbation/memory.js";
import type { AnalyzedModel } from "../analyze/model.js";
import { derivativesByOrder, type HigherDerivative } from "../symbolic/higher-derivatives.js";
import { timedName } from "../symbolic/print.js";
import { DYNAMIC_VECTORS } from "./dynamic-module.js";
import { equationHeading, equationLabel } from "./equation-groups.js";
import { dynamicLayout } from "./layout.js";
import { ModuleSource } from "./module-source.js";
import { addNumericFunction } from "./numeric-function.js";
import { Code, literal } from "./text.js";

const ORDINALS = ["", "", "second", "third"];
const SUPERSCRIPTS = ["", "", "²", "³"];

function derivativesModule(
  model: AnalyzedModel,
  order: number,
  rows: readonly (readonly HigherDerivative[])[],
): ModuleSource {
  const module = new ModuleSource(`derivatives${order}`, "derivatives");
  let entry = 0;
  const groups = model.equations.map((equation, row) => ({
    heading: equationHeading(equation, row),
    outputs: rows[row].map(({ symbols, value }) => ({
      place: { vector: "out", index: entry++ },
      value,
      label: `∂${SUPERSCRIPTS[order]} ${equationLabel(equation, row)} / ${symbols.map((symbol) => `∂ ${timedName(symbol)}`).join(" ")}`,
    })),
  }));
  addNumericFunction(module, {
    name: "evaluate",
    doc: `The nonzero ${ORDINALS[order]} derivatives, in the order of \`sparsity\`.`,
    vectors: DYNAMIC_VECTORS,
    layout: dynamicLayout(model),
    groups,
  });
  const sparsity = rows.map((row) => row.map(({ columns }) => columns));
  module.constants.set(`derivatives${order}`, literal({ evaluate: new Code("evaluate"), sparsity }));
  return module;
}

/** The modules of orders 2 to `order`. An order whose solution cannot fit is left out; the runtime says so when asked. */
export function derivativesModules(model: AnalyzedModel, order: number): ModuleSource[] {
  const layout = dynamicLayout(model);
  const highest = [3, 2].find((candidate) => candidate <= order && fitsInMemory(model, candidate)) ?? 1;
  return derivativesByOrder(model, highest, (symbol) => layout.placeOf(symbol).index)
    .slice(1)
    .map((rows, index) => derivativesModule(model, index + 2, rows));
}
