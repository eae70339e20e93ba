import type { Model } from "../model.js";
import type { Options } from "../program/options.js";
import { MOMENT_SAMPLE } from "../projection/law.js";
import type { ProjectionStep, SteadyStep, Step, StochSimulStep } from "../results.js";
import { formatImpulses } from "./impulses.js";
import { longNameOf } from "./labels.js";
import { formatMoments } from "./moments.js";
import { formatNumber } from "./numbers.js";
import { formatPaths } from "./paths.js";
import { formatProjection } from "./projection.js";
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

function formatPerturbation(step: StochSimulStep, model: Model, { options, variables }: Shown, style: Style): string {
  return joinParts([
    ...(step.stateSpace
      ? [formatStateSpace(step.stateSpace, step.order, style)]
      : [formatSummary(model, style), formatShocks(step, model, style)]),
    options.printFunctions ? formatRule(step, model, variables, style) : "",
  ]);
}

function formatStochastic(step: StochSimulStep | ProjectionStep, model: Model, shown: Shown, style: Style): string {
  const { options } = shown;
  const isGlobal = step.command === "projection";
  if (!options.print) return isGlobal ? formatProjection(step, style) : "";
  const variables = shown.variables.length > 0 ? [...new Set(shown.variables)] : model.variables;
  const periods = options.periods || (isGlobal ? options.drop + MOMENT_SAMPLE.periods : 0);
  return joinParts([
    isGlobal ? formatProjection(step, style) : formatPerturbation(step, model, { options, variables }, style),
    formatMoments(step, model, { options: { ...options, periods }, variables }, style),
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
    case "projection":
      return formatStochastic(step, model, shown, style);
    case "simul":
      return shown.options.print ? formatPaths(step, model, style) : "";
  }
}
