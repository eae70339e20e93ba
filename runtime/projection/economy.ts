import { shockFactor } from "../analysis/shock-factor.js";
import { theoreticalMoments } from "../analysis/theoretical-moments.js";
import { entriesOf, invalidArgument } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import { incidenceOf } from "../core/incidence.js";
import type { Model } from "../core/model.js";
import { inWords, short } from "../core/names.js";
import { steadyPoint, type Point } from "../core/point.js";
import type { Rule } from "../core/results.js";
import type { Dense } from "../linalg/matrix.js";
import { refuseDiscretion, requireAdditiveShocks } from "../perturbation/failures.js";
import { Perturber } from "../perturbation/perturb.js";
import { ruleTable } from "../perturbation/rule-table.js";
import type { ModelState } from "../state/state.js";
import { upTo, type Interval } from "./basis.js";
import { findFollowers, type Follower } from "./followers.js";
import { findStates, type State } from "./states.js";

export type Domain = Readonly<Record<string, Interval>>;

/** What the equations at one node need. */
export interface NodeModel {
  readonly model: Model;
  readonly point: Point;
  readonly states: readonly State[];
  readonly followers: readonly Follower[];
  /** The Cholesky factor of the shocks' covariance matrix. */
  readonly impulses: Dense;
  /** The variables that each node solves for, and those of them that appear with a lead. */
  readonly unknowns: readonly number[];
  readonly forecasts: readonly number[];
  /** What each variable's errors are relative to: its steady state if it keeps clear of 0, and otherwise 1. */
  readonly units: Float64Array;
  /** The unknowns that are fitted in logarithms. Their errors are relative to their own value. */
  readonly logarithms?: readonly number[];
}

/** A model at some values, as projection sees it. */
export interface Economy extends NodeModel {
  /** The lags and shocks that only followers read. */
  readonly carried: readonly State[];
  /** The first-order solution, or why there is none. */
  readonly linear: Rule | SaddlepathError;
  /** If not, `point` is only the file's guess. */
  readonly hasSteadyState: boolean;
  /** First-order standard deviations of the variables, then of the shocks; NaN where there is none. */
  readonly deviations: Float64Array;
}

export const DEVIATIONS = 3;
export const NEGLIGIBLE = 1e-9;
/** Half the width of the domain for a state that no shock moves, in its unit. */
export const QUIET_RANGE = 0.1;

export function unknownsBeside(
  { timing, equations }: Model,
  states: readonly State[],
  followers: readonly Follower[],
): Pick<NodeModel, "unknowns" | "forecasts"> {
  const n = equations.length;
  const unknowns = upTo(n).filter(
    (variable) =>
      !states.some(({ column }) => column === n + variable) && !followers.some(([, own]) => own === variable),
  );
  return { unknowns, forecasts: unknowns.filter((variable) => timing.forward.includes(variable)) };
}

export const unitOf = (level: number, deviation: number): number =>
  Math.abs(level) > Math.max(NEGLIGIBLE, DEVIATIONS * deviation || 0) ? Math.abs(level) : Math.max(1, Math.abs(level));

function requireProjectable(model: Model): void {
  requireAdditiveShocks(model, "Projection");
  refuseDiscretion(model, "Projection");
  if (model.regimes)
    throw new SaddlepathError("unsupported", "Projection does not honour occbin_constraints.", {
      at: model.regimes.constraints[0],
      hint: "Write the constraint with max or min.",
    });
}

/** The steady state or, if there is none, the file's guess. */
function pointOf(state: ModelState): [Point, failure?: SaddlepathError] {
  const copy = ({ y, x, p }: Point): Point => ({ y: y.slice(), x: x.slice(), p: p.slice() });
  try {
    return [copy(state.findSteadyState())];
  } catch (error) {
    if (!(error instanceof SaddlepathError) || error.code !== "steady-state") throw error;
    const point = copy(state);
    for (const [index, value] of state.fixed.guess ?? []) point.y[index] = value;
    state.model.static.fillAuxiliaries?.(point.y, point.x, point.p);
    return [point, error];
  }
}

/** `isKept` holds a variable in the grid's problem although it could follow. */
export function economyOf(state: ModelState, isKept: (follower: Follower) => boolean): Economy {
  const { model, sigma } = state;
  requireProjectable(model);
  const [point, failure] = pointOf(state);
  const { y, x } = point;
  const impulses = shockFactor(model.shocks, sigma, state.sigmaAt);
  const deviations = Float64Array.from([...y.map(() => NaN), ...x.map((_, j) => Math.sqrt(sigma[j * (x.length + 1)]))]);
  let linear: Economy["linear"];
  try {
    if (failure) throw failure;
    const { dynamics } = new Perturber(model, 1).solve(state);
    const request = { variables: upTo(y.length), lags: 0, filter: undefined, horizons: [] };
    deviations.set(theoreticalMoments(dynamics.linear, impulses, request).variance.map(Math.sqrt));
    linear = ruleTable(model, dynamics);
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    linear = error;
  }
  const incidence = incidenceOf(model, point.p);
  // With no leads everything could follow, and nothing would be left to show as a policy.
  const isOwnState = ([equation, variable]: Follower): boolean =>
    model.timing.forward.length === 0 && incidence[equation].includes(variable) && !Number.isNaN(deviations[variable]);
  const followers =
    model.stateSplit || failure ? [] : findFollowers(model, point, incidence, (own) => isKept(own) || isOwnState(own));
  const [states, carried] = findStates(model, point, incidence, followers);
  // Without states no domain could stand in for the steady state.
  if (failure && !states.some(({ column }) => column < 3 * y.length)) throw failure;
  const units = y.map((level, i) => unitOf(level, deviations[i]));
  return {
    model,
    point,
    states,
    carried,
    followers,
    impulses,
    ...unknownsBeside(model, states, followers),
    linear,
    hasSteadyState: !failure,
    deviations,
    units,
  };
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

/** With no first-order solution, only the user can say where the economy goes. */
function needingDomain(
  lacking: readonly State[],
  { code, message, evidence, diagnostics: [{ line, file, hint = "" }] }: SaddlepathError,
): SaddlepathError {
  const flags = `--domain "${lacking.map(({ name }) => `${name}=LOW:HIGH`).join(",")}"`;
  return new SaddlepathError(code, message, {
    evidence,
    at: line === undefined ? undefined : { file, line },
    hint: code === "indeterminacy" ? hint : `If the economy is meant to grow, say where to solve it: ${flags}. ${hint}`,
  });
}

function withoutDefaultDomain({ point, units }: Economy, drifting: readonly State[]): SaddlepathError {
  const intervals = drifting.map(({ name, column }) => {
    const variable = column % point.y.length;
    return `${name}=${[-1, 1].map((side) => short(point.y[variable] + side * QUIET_RANGE * units[variable])).join(":")}`;
  });
  const [names, isOne] = [inWords(drifting.map(({ name }) => name)), drifting.length === 1];
  return new SaddlepathError(
    "invalid-argument",
    `${names} ${isOne ? "has" : "have"} a unit root, so there is no default domain.`,
    {
      hint: `A path leaves any domain in the end. Make the model stationary, or leave out --method; or, to see the policies, give --domain "${intervals.join(",")}".`,
    },
  );
}

/** Of a column of the dynamic model. */
export const deviationOf = ({ deviations, point: { y } }: Economy, column: number): number =>
  deviations[column < 3 * y.length ? column % y.length : column - 2 * y.length];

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
  const lacking = states.filter(
    ({ name, column }, j) => !(intervals[j] ?? inherited?.[name]) && Number.isNaN(deviationOf(economy, column)),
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
      if (linear instanceof SaddlepathError) throw needingDomain(lacking, linear);
      throw withoutDefaultDomain(economy, lacking);
    }
    const unit = units[place] ?? 1;
    const range = deviations[place] > NEGLIGIBLE * unit ? DEVIATIONS * deviations[place] : QUIET_RANGE * unit;
    return [steady[column] - range, steady[column] + range];
  });
}
