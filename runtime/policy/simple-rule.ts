// The parameters of a policy rule that minimize a weighted sum of variances and covariances, at first order.

import { type LinearRule, pickRows } from "../analysis/linear-rule.js";
import { SaddlepathError, isUnsolvable } from "../core/errors.js";
import { type Model } from "../core/model.js";
import { byName, inWords, short } from "../core/names.js";
import type { Values } from "../core/results.js";
import { dense } from "../linalg/matrix.js";
import { Spectrum } from "../optimize/curvature.js";
import { centralDifference } from "../optimize/differences.js";
import { type Peak, maximize } from "../optimize/maximize.js";
import type { Objective, Region } from "../optimize/objective.js";
import { FirstOrderSolver } from "../perturbation/first-order.js";
import { perturbationOptions } from "../perturbation/options.js";
import { Perturber, pointToPerturb } from "../perturbation/perturb.js";
import { quickVerdict } from "../perturbation/quick-verdict.js";
import type { RuleProblem } from "../state/plans.js";
import type { ModelState } from "../state/state.js";
import { congruent, overShocks, sumOfQuadratic } from "./discounted.js";

/** The parameters that minimize the loss, beside those from which the search started. */
export interface BestRule {
  readonly loss: number;
  readonly parameters: Values;
  readonly start: { readonly loss: number; readonly parameters: Values };
  readonly atBounds: readonly string[];
  /** Those along which the loss still falls at any size. Their values only stand for "very large". */
  readonly unbounded: readonly string[];
}

/** The optimizer's tolerances are for log densities. Times this, they become shares of the loss of about 1e-9. */
const WEIGHT = 1e3;
/** A loss below this share of the first one is as good as 0. */
const LEAST_LOSS = 1e-12;
/** No parameter grows beyond this, so that the model stays well conditioned. It is Dynare's `huge_number`. */
const HUGE = 1e7;
/** A parameter above this, at which ten times as much is no worse, has run off. */
const LARGE = 100;
const SAME_LOSS = 1e-7;
const RESTARTS = 3;

/** The weighted sum of variances and covariances under a rule. */
export function lossUnder(
  { variables }: Model,
  { weights = [] }: RuleProblem,
): (rule: LinearRule, sigma: Float64Array) => number {
  const names = [...new Set(weights.flatMap(([first, second]) => [first, second]))];
  const matrix = dense(names.length, names.length);
  for (const [first, second, weight] of weights)
    matrix.data[names.indexOf(first) * names.length + names.indexOf(second)] = weight;
  const rows = names.map((name) => variables.indexOf(name));
  return ({ g, states }, sigma) =>
    overShocks(sumOfQuadratic(congruent(matrix, pickRows(g, rows)), pickRows(g, states), 1), sigma);
}

/** The loss at the values in force; NaN where it has none. */
function lossFunction(state: ModelState, problem: RuleProblem): () => number {
  const [solver, loss] = [new FirstOrderSolver(state.model), lossUnder(state.model, problem)];
  return () => {
    try {
      const { rule } = solver.solve(pointToPerturb(state), perturbationOptions(state).qzCriterium, false, quickVerdict);
      return rule ? loss(rule, state.sigma) : NaN;
    } catch (error) {
      if (isUnsolvable(error)) return NaN;
      throw error;
    }
  };
}

/** The search is in asinh of the parameters, in which a way to infinity is short. */
function objectiveOf(lossAt: (x: Float64Array) => number, firstLoss: number): Objective {
  const unit = LEAST_LOSS * (Math.abs(firstLoss) || 1);
  const value = (z: Float64Array): number => {
    const loss = lossAt(z.map(Math.sinh));
    return Number.isFinite(loss) ? -WEIGHT * Math.asinh(loss / unit) : -Infinity;
  };
  return {
    value,
    gradient(z, out) {
      const here = value(z);
      z.forEach(
        (at, k) => (out[k] = here > -Infinity ? centralDifference((to) => value(z.with(k, to)), at, here, 1) || 0 : 0),
      );
      return here;
    },
  };
}

function requireStart(state: ModelState, loss: number): void {
  try {
    new Perturber(state.model, 1).solve(state);
  } catch (error) {
    if (!isUnsolvable(error)) throw error;
    const { code, message, evidence } = error;
    throw new SaddlepathError(code, `The search for a rule cannot start from these values.\n${message}`, {
      evidence,
      hint: "Give the rule's parameters first values at which the model has one stable solution.",
    });
  }
  if (!Number.isFinite(loss))
    throw new SaddlepathError("unsolvable", "The loss is not finite at the rule's first values.", {
      hint: "A variable with a unit root has no variance, and so can have no weight.",
    });
}

function warnOfRule({ warn }: ModelState, best: BestRule, { kind, curvature, held }: Peak, { scales }: Region): void {
  const { parameters, atBounds, unbounded } = best;
  const names = Object.keys(parameters);
  for (const name of atBounds)
    warn("rule-at-bound", `The best rule has ${name} at its bound, ${short(parameters[name])}.`, {
      hint: "A wider bound would give a smaller loss.",
    });
  const flat = new Spectrum(
    curvature,
    scales,
    [...names.keys()].filter((k) => !held.includes(k)),
  ).unsettled();
  if (unbounded.length > 0)
    warn(
      "rule-unbounded",
      `The best rule runs off to infinity: the loss keeps falling as ${inWords(unbounded)} ${unbounded.length > 1 ? "grow" : "grows"}.`,
      {
        hint: "The loss is near its limit, and of those values only the ratios mean something. Give bounds, or a weight on the instrument.",
      },
    );
  else if (kind !== "smooth")
    warn("rule-at-edge", "The best rule lies at the edge of those that give one stable solution.", {
      hint: "Give bounds that keep a margin from it.",
    });
  else if (flat.length > 0)
    warn("rule-not-unique", `Other values of ${inWords(flat.map((k) => names[k]))} give the same loss.`);
}

/** Leaves the best values in force. */
export function optimizeSimpleRule(state: ModelState, problem: RuleProblem): BestRule {
  const { model, parameters: inForce, overridden, warn, progress } = state;
  const names = (problem.free ?? []).filter((name) => !overridden[model.parameters.indexOf(name)]);
  for (const name of problem.free?.filter((own) => !names.includes(own)) ?? [])
    warn("not-optimized", `${name} is set from outside the file, so the search leaves it alone.`);
  const bounds = names.map(
    (name) => problem.bounds?.findLast(([own]) => own === name) ?? ([name, -Infinity, Infinity] as const),
  );
  const inside = (x: Float64Array): Float64Array =>
    x.map((value, k) => Math.min(bounds[k][2], Math.max(bounds[k][1], value)));
  for (const [name, lower, upper] of bounds)
    if (!(lower < upper))
      throw new SaddlepathError(
        "invalid-value",
        `The bounds of ${name} leave no room: from ${short(lower)} to ${short(upper)}.`,
      );
  const loss = lossFunction(state, problem);
  const lossAt = (x: Float64Array): number => {
    names.forEach((name, k) => (inForce[name] = x[k]));
    progress?.("Searching for the best rule");
    return loss();
  };
  state.requireParameters();
  const first = inside(Float64Array.from(names, (name) => inForce[name]));
  const start = { loss: lossAt(first), parameters: byName(names, (k) => first[k]) };
  requireStart(state, start.loss);
  if (names.length === 0) return { ...start, start, atBounds: [], unbounded: [] };

  const reach = first.map((value) => Math.max(HUGE, Math.abs(value)));
  const region = {
    lower: bounds.map(([, lower], k) => Math.asinh(Math.max(lower, -reach[k]))),
    upper: bounds.map(([, , upper], k) => Math.asinh(Math.min(upper, reach[k]))),
    scales: bounds.map(([, lower, upper]) => Math.min(1, (Math.asinh(upper) - Math.asinh(lower)) / 4)),
  };
  const peak = maximize(objectiveOf(lossAt, start.loss), region, first.map(Math.asinh), { restarts: RESTARTS });
  const endOf = (z: number, k: number): number | undefined =>
    bounds[k].slice(1).find((end) => Math.asinh(end as number) === z) as number | undefined;
  const x = inside(peak.x.map((z, k) => endOf(z, k) ?? Math.sinh(z)));
  const least = lossAt(x);
  const large = [...names.keys()].filter(
    (k) => Math.abs(x[k]) > LARGE && bounds[k][x[k] > 0 ? 2 : 1] === x[k] * Infinity,
  );
  const runsOff = (group: readonly number[]): boolean =>
    group.some((k) => Math.abs(x[k]) > HUGE / 2) ||
    lossAt(x.map((value, k) => (group.includes(k) ? 10 * value : value))) <= least + SAME_LOSS * Math.abs(start.loss);
  const unbounded = (runsOff(large) ? large : large.filter((k) => runsOff([k]))).map((k) => names[k]);
  if (peak.kind === "rising" && unbounded.length === 0)
    throw new SaddlepathError(
      "no-convergence",
      `The search found no best rule: the loss was still falling at ${short(least, 6)}.`,
      {
        hint: "Give bounds in osr_params_bounds.",
        evidence: { values: byName(names, (k) => x[k]) },
      },
    );
  const atBounds = names.filter((_, k) => endOf(peak.x[k], k) !== undefined);
  const best = { loss: lossAt(x), parameters: byName(names, (k) => x[k]), start, atBounds, unbounded };
  warnOfRule(state, best, peak, region);
  return best;
}
