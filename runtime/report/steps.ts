import type { Model } from "../model.js";
import type { Options } from "../program/options.js";
import type { SteadyStep, Step, StochSimulStep } from "../results.js";
import { formatImpulses } from "./impulses.js";
import { longNameOf } from "./labels.js";
import { formatMoments } from "./moments.js";
import { formatNumber } from "./numbers.js";
import { formatPaths } from "./paths.js";
import { formatRoots } from "./roots.js";
import { formatRule } from "./rule.js";
import { formatStateSpace } from "./state-space.js";
import type { Style } from "./style.js";
import { formatShocks, formatSummary } from "./summary.js";
import { formatSection, formatTable, joinParts } from "./table.js";

interface Shown {
  readonly options: Options;
  /** The command's list; empty stands for all. */
  readonly variables: readonly string[];
}

function formatSteadyState({ steadyState }: SteadyStep, model: Model, style: Style): string {
  const rows = model.variables.map((name) => ({
    label: name,
    cells: [formatNumber(steadyState[name], 6)],
    note: longNameOf(model, name),
  }));
  return formatSection("STEADY STATE", [formatTable({ rows }, style)], style);
}

function formatStochSimul(step: StochSimulStep, model: Model, shown: Shown, style: Style): string {
  const { options } = shown;
  if (!options.print) return "";
  const variables = shown.variables.length > 0 ? [...new Set(shown.variables)] : model.variables;
  return joinParts([
    ...(step.stateSpace
      ? [formatStateSpace(step.stateSpace, step.order, style)]
      : [formatSummary(model, style), formatShocks(step, model, style)]),
    options.printFunctions ? formatRule(step, model, variables, style) : "",
    formatMoments(step, model, { options, variables }, style),
    options.graph ? formatImpulses(step, model, variables, style) : "",
  ]);
}

/** A command's results as text, without a final line break. */
export function formatStep(step: Step, model: Model, shown: Shown, style: Style): string {
  switch (step.command) {
    case "steady":
      return formatSteadyState(step, model, style);
    case "check":
      return formatRoots(step, style);
    case "stoch_simul":
      return formatStochSimul(step, model, shown, style);
    case "simul":
      return shown.options.print ? formatPaths(step, model, style) : "";
  }
}
