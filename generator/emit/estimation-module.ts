import type { AnalyzedData, AnalyzedModel } from "../analyze/model.js";
import { staticLayout } from "./layout.js";
import { ModuleSource } from "./module-source.js";
import { addNumericFunction } from "./numeric-function.js";
import { Code, literal } from "./text.js";

const VECTORS = ["values", "shocks", "parameters", "out"];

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
    vectors: VECTORS,
    layout: staticLayout(model),
    groups: [{ heading: [], outputs }],
  });
  return new Code("trends");
}

export function estimationModule(model: AnalyzedModel): ModuleSource {
  const module = new ModuleSource("estimation");
  const data = model.data!;
  module.constants.set(
    "estimation",
    literal({ trends: data.trends.size > 0 ? addTrends(module, model, data) : undefined }),
  );
  return module;
}
