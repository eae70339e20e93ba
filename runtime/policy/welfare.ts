// The planner's objective, summed over time. With the rule y = g(z), the sum from a start z is itself a quadratic in z.

import { levelsFromHistory } from "../analysis/history.js";
import { pickRows } from "../analysis/linear-rule.js";
import type { Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import type { Paths } from "../core/results.js";
import { dense, maxAbs } from "../linalg/matrix.js";
import { multiply } from "../linalg/multiply.js";
import { pairIndex } from "../linalg/symmetric.js";
import { dot } from "../optimize/objective.js";
import type { Perturbation } from "../perturbation/perturb.js";
import type { History } from "../state/scenario.js";
import { congruent, overShocks, sumOfLinear, sumOfQuadratic } from "./discounted.js";
import { discountOf, expandObjective, type Expansion } from "./objective.js";

/** A sum that does not exist is NaN. */
export interface Welfare {
  /** The discounted sum, as a mean over the long run. */
  readonly unconditional: number;
  /** From the given start, with the planner's multipliers at their steady state: past promises hold. */
  readonly conditional: number;
  /** With them at 0: the planner starts afresh. */
  readonly conditionalFromZero?: number;
  /** The long-run mean of one period's objective. It exists without discounting too. */
  readonly perPeriod: number;
  /** Of the approximation; absent under perfect foresight. */
  readonly order?: number;
}

/** What the planner knows in period 1. Without a history, that is the steady state. */
export interface Start {
  readonly history?: History;
  /** Whether what the history leaves out is 0, as after `histval`. */
  readonly isRestZero?: boolean;
  readonly innovations: Float64Array;
}

/** A slope this small beside the curvature is the rounding of a steady state at 0. */
export const isLevel = ({ slope, curvature }: Expansion): boolean => maxAbs(slope) <= 1e-10 * maxAbs(curvature.data);

interface Summed {
  /** What each period adds, whatever the start. */
  readonly flow: number;
  atStart(z: Float64Array): number;
}

function summed(objective: Expansion, { dynamics, sigma }: Perturbation, discount: number, order: number): Summed {
  const {
    linear: { g, states },
    higher,
  } = dynamics;
  const toStates = pickRows(g, states);
  const slope = isLevel(objective) ? dense(1, g.rows) : dense(1, g.rows, objective.slope);
  const linear = sumOfLinear(multiply(slope, g), toStates, discount).data;
  if (order === 1) return { flow: objective.value, atStart: (z) => dot(linear, z) };
  // A state counts for itself, and for all that it moves later.
  const weights = slope.data.slice();
  states.forEach((state, j) => (weights[state] += discount * linear[j]));
  const own = congruent(objective.curvature, g);
  const packed = higher && multiply(dense(1, g.rows, weights), higher.second).data;
  for (let k = 0; packed && k < own.data.length; k++)
    own.data[k] += packed[pairIndex(k % g.cols, Math.floor(k / g.cols))];
  const quadratic = sumOfQuadratic(own, toStates, discount);
  return {
    flow:
      objective.value + ((higher ? dot(weights, higher.secondRisk) : 0) + discount * overShocks(quadratic, sigma)) / 2,
    atStart: (z) => dot(linear, z) + congruent(quadratic, dense(z.length, 1, z)).data[0] / 2,
  };
}

function warnOfMissing({ perPeriod }: Welfare, discount: number, warn: Warn): void {
  if (Number.isNaN(perPeriod))
    warn("no-welfare", "The objective moves with a unit root, so it has no unconditional mean.");
  else if (discount === 1)
    warn(
      "no-welfare",
      "With planner_discount = 1 the sum over time has no limit, so only its mean for one period is given.",
    );
}

const forever = (flow: number, discount: number): number => (discount < 1 ? flow / (1 - discount) : NaN);

export function stochasticWelfare(
  model: Model,
  solved: Perturbation,
  x: Float64Array,
  start: Start,
  warn: Warn,
): Welfare {
  const { steadyState: y, states } = solved.dynamics.linear;
  const point: Point = { y, x, p: solved.parameters };
  const [objective, discount] = [expandObjective(model, point), discountOf(model, point.p)];
  // Terms of second order in the rule matter only where the objective has a slope, and the model is not linear.
  const order = solved.dynamics.order > 1 || model.planner!.isLinearQuadratic || isLevel(objective) ? 2 : 1;
  const { flow, atStart } = summed(objective, solved, discount, order);
  const from = (promises: number): number => {
    const kept = (index: number): number => (index < model.variables.length ? Number(!start.isRestZero) : promises);
    const rest = { y: y.map((level, i) => level * kept(i)), x: x.map((level) => level * kept(-1)) };
    const levels = levelsFromHistory(model, start.history ?? [], point, rest);
    return (
      forever(flow, discount) +
      atStart(Float64Array.from([...states.map((i) => levels[i] - y[i]), ...start.innovations]))
    );
  };
  const { flow: perPeriod } = summed(objective, solved, 1, order);
  const welfare = {
    unconditional: forever(perPeriod, discount),
    conditional: from(1),
    conditionalFromZero: from(0),
    perPeriod,
    order,
  };
  warnOfMissing(welfare, discount, warn);
  return welfare;
}

/** As in Dynare, the last period stands for all later ones. `steady` is what STEADY_STATE() reads. */
export function welfareAlong(
  model: Model,
  paths: Paths,
  [first, periods]: readonly [number, number],
  steady: Point,
  warn: Warn,
): Welfare {
  const { objective, slopes, curvature } = model.planner!;
  const n = steady.y.length;
  const discount = discountOf(model, steady.p);
  const [z, out] = [steadyPoint(steady), new Float64Array(1 + slopes.length + curvature.length)];
  let sum = 0;
  for (let period = 1; period <= periods; period++) {
    model.variables.forEach((name, i) => (z[n + i] = paths[name][period - first]));
    objective(z, steady.p, z.subarray(2 * n), out);
    sum += discount ** (period - 1) * out[0];
  }
  const unconditional = forever(out[0], discount);
  const welfare = { unconditional, conditional: sum + discount ** periods * unconditional, perPeriod: out[0] };
  warnOfMissing(welfare, discount, warn);
  return welfare;
}
