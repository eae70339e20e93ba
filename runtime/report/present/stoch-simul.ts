import type { StochasticStep } from "../../commands/outcomes.js";
import type { Circumstances } from "../../commands/session.js";
import { stochSimulOptions, type StochSimulOptions } from "../../commands/stoch-simul-options.js";
import type { StochSimulStep } from "../../commands/stoch-simul.js";
import type { Model } from "../../core/model.js";
import { inTextIf, type Block, type Presentation } from "../presentation.js";
import { background } from "./lists.js";
import { presentMoments } from "./moments.js";
import { presentRule } from "./rule.js";
import { presentResponses, presentSimulations } from "./series.js";
import { presentStateSpace } from "./state-space.js";
import { presentShocks, presentTiming } from "./summary.js";

/** What a stochastic solution of either kind shows after its rule. */
export function presentOutcomes(step: StochasticStep, model: Model, options: StochSimulOptions): Block[] {
  return inTextIf(options.print, [
    ...presentMoments(step, model, options),
    ...inTextIf(options.graph, presentResponses(step, model)),
    ...presentSimulations(step),
  ]);
}

export function presentStochSimul(step: StochSimulStep, model: Model, circumstances: Circumstances): Presentation {
  const { order, rule, stateSpace, eigenvalues, determinacy } = step;
  const options = stochSimulOptions(circumstances);
  const listed = circumstances.variables.length > 0 ? [...new Set(circumstances.variables)] : model.variables;
  const solution = rule
    ? [
        ...inTextIf(options.printSummary, [presentTiming(model), presentShocks(step, model)]),
        ...inTextIf(options.printFunctions, [presentRule(step, rule, model, listed)]),
      ]
    : presentStateSpace(stateSpace!, order);
  const { planner } = model;
  const policy = planner ? `Optimal policy under ${planner.discretion ? "discretion" : "commitment"},` : "Perturbation";
  return {
    label: `order ${order}`,
    summary: `${policy} at order ${order}${step.loglinear ? ", in logarithms" : ""}.`,
    role: "solve",
    blocks: [
      ...background(model, "Steady state", step.steadyState, circumstances.parameters),
      { kind: "roots", eigenvalues, determinacy: planner?.discretion ? undefined : determinacy },
      ...inTextIf(options.print, solution),
      ...presentOutcomes(step, model, options),
    ],
  };
}
