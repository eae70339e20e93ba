import { shockFactor } from "../analysis/shock-factor.js";
import { theoreticalMoments } from "../analysis/theoretical-moments.js";
import { entriesOf, invalidArgument } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import type { Rule } from "../core/results.js";
import type { Dense } from "../linalg/matrix.js";
import { refuseDiscretion, requireAdditiveShocks } from "../perturbation/failures.js";
import { Perturber } from "../perturbation/perturb.js";
import { ruleTable } from "../perturbation/rule-table.js";
import type { ModelState } from "../state/state.js";
import { upTo, type Interval } from "./basis.js";
import { findStates, type State } from "./states.js";

export type Domain = Readonly<Record<string, Interval>>;

/** A model at some values, as projection sees it. */
export interface Economy {
  readonly model: Model;
  readonly point: Point;
  readonly states: readonly State[];
  /** The Cholesky factor of the shocks' covariance matrix. */
  readonly impulses: Dense;
  /** The variables that each node solves for, and those of them that appear with a lead. */
  readonly unknowns: readonly number[];
  readonly forecasts: readonly number[];
  /** The first-order solution, or why there is none. */
  readonly linear: Rule | SaddlepathError;
  /** First-order standard deviations of the variables, then of the shocks; NaN where there is none. */
  readonly deviations: Float64Array;
  /** What each variable's errors are relative to: its steady state if it keeps clear of 0, and otherwise 1. */
  readonly units: Float64Array;
}

const DEVIATIONS = 3;
const NEGLIGIBLE = 1e-9;
/** Half the width of the domain for a state that no shock moves, in its unit. */
const QUIET_RANGE = 0.1;

export function economyOf(state: ModelState): Economy {
  const { model, sigma } = state;
  requireAdditiveShocks(model, "Projection");
  refuseDiscretion(model, "Projection");
  if (model.regimes)
    throw new SaddlepathError("unsupported", "Projection does not honour occbin_constraints.", {
      at: model.regimes.constraints[0],
      hint: "Write the constraint with max or min.",
    });
  const { y, x, p } = state.findSteadyState();
  const point = { y: y.slice(), x: x.slice(), p: p.slice() };
  const impulses = shockFactor(model.shocks, sigma, state.sigmaAt);
  const deviations = Float64Array.from([...y.map(() => NaN), ...x.map((_, j) => Math.sqrt(sigma[j * (x.length + 1)]))]);
  let linear: Economy["linear"];
  try {
    const { dynamics } = new Perturber(model, 1).solve(state);
    const request = { variables: upTo(y.length), lags: 0, filter: undefined, horizons: [] };
    deviations.set(theoreticalMoments(dynamics.linear, impulses, request).variance.map(Math.sqrt));
    linear = ruleTable(model, dynamics);
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    linear = error;
  }
  const states = findStates(model, point);
  const unknowns = upTo(y.length).filter((variable) => !states.some(({ column }) => column === y.length + variable));
  const forecasts = unknowns.filter((variable) => model.timing.forward.includes(variable));
  const units = y.map((level, i) =>
    Math.abs(level) > Math.max(NEGLIGIBLE, DEVIATIONS * deviations[i] || 0)
      ? Math.abs(level)
      : Math.max(1, Math.abs(level)),
  );
  return { model, point, states, impulses, unknowns, forecasts, linear, deviations, units };
}

/** The entries of a record by state. A lag may go by its variable's name, where no other state has that name. */
export function byState<Value>(
  record: Readonly<Partial<Record<string, Value>>>,
  option: string,
  names: readonly string[],
): (Value | undefined)[] {
  const values = Array<Value | undefined>(names.length).fill(undefined);
  const known = [...names, ...names.map((name) => name.replace(/\(-1\)$/, ""))];
  try {
    for (const [place, value] of entriesOf(record, option, known, "state")) values[place % names.length] = value;
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    throw new SaddlepathError(error.code, error.message, { hint: `The states are: ${names.join(", ")}.` });
  }
  return values;
}

/** For each state: the interval given, or the inherited one, or the steady state ± 3 standard deviations. */
export function readDomain(economy: Economy, given: Partial<Domain> = {}, inherited?: Domain): Interval[] {
  const { states, point, linear, deviations, units } = economy;
  const n = point.y.length;
  const steady = steadyPoint(point);
  const intervals = byState(
    given,
    "domain",
    states.map(({ name }) => name),
  );
  return states.map(({ name, column }, j) => {
    const interval = intervals[j] ?? inherited?.[name];
    if (interval !== undefined) {
      const isValid = Array.isArray(interval) && interval.length === 2 && interval.every(Number.isFinite);
      if (isValid && interval[0] < interval[1]) return [interval[0], interval[1]];
      throw invalidArgument(
        `The domain of ${name}`,
        "a low end and then a higher one",
        Array.isArray(interval) ? interval.map(String).join() : interval,
      );
    }
    const place = column < 3 * n ? column % n : column - 2 * n;
    if (Number.isNaN(deviations[place])) {
      if (linear instanceof SaddlepathError) throw linear;
      throw new SaddlepathError("invalid-argument", `${name} has a unit root, so it has no default domain.`, {
        hint: `Give one, as in --domain "${name}=LOW:HIGH".`,
      });
    }
    const unit = units[place] ?? 1;
    const range = deviations[place] > NEGLIGIBLE * unit ? DEVIATIONS * deviations[place] : QUIET_RANGE * unit;
    return [steady[column] - range, steady[column] + range];
  });
}
