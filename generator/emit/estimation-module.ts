import type { AnalyzedData, AnalyzedModel } from "../analyze/model.js";
import { staticLayout } from "./layout.js";
import { ModuleSource } from "./module-source.js";
import { addNumericFunction } from "./numeric-function.js";
import { STATIC_VECTORS, addParameterDerivatives } from "./parameter-derivatives.js";
import { Code, literal } from "./text.js";

function addTrends(module: ModuleSource, model: AnalyzedModel, { observed, trends }: AnalyzedData): Code {
  const outputs = observed.map((name, index) => ({
    place: { vector: "out", index },
    value: trends.get(name) ?? model.graph.zero,
    label: name,
  }));
  const doc = "The slope of each observed variable's trend.";
  addNumericFunction(module, {
    name: "trends",
    doc,
    vectors: STATIC_VECTORS,
    layout: staticLayout(model),
    groups: [{ heading: [], outputs }],
  });
  return new Code("trends");
}

export function estimationModule(model: AnalyzedModel): ModuleSource {
  const module = new ModuleSource("estimation");
  const data = model.data!;
  const trends = data.trends.size > 0 ? addTrends(module, model, data) : undefined;
  const byParameter = data.estimated.length > 0 ? addParameterDerivatives(module, model, data) : undefined;
  module.constants.set("estimation", literal({ trends, byParameter }));
  return module;
}
