import { SaddlepathError } from "../core/errors.js";
import { maxAbs, transpose, type Dense } from "../linalg/matrix.js";
import { multiply } from "../linalg/multiply.js";
import { Schur } from "../linalg/schur.js";
import { pickRows, responsesOf, type LinearRule } from "./linear-rule.js";

/** How far inside the unit circle a root still counts as on it, unless the criterium of stability is tighter. */
const UNIT_ROOT_MARGIN = 1e-6;
/** How far from 1 rounding may put a repeated unit root. */
const TREND_MARGIN = 1e-4;
/** In equilibrated units, a loading below this is rounding noise. */
const NEGLIGIBLE_LOADING = 1e-9;

/**
 * w = T·w(-1) + B·ε and y = C·w(-1) + D·ε, where ε has the identity for covariance, T is quasi-triangular, and y are
 * the chosen variables in the rule's `units`.
 */
export interface StationarySystem {
  readonly t: Dense;
  readonly b: Dense;
  readonly c: Dense;
  readonly d: Dense;
  /** The eigenvalues of T. */
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** False for a variable that loads on a root that was left out. Its rows of C and D mean nothing. */
  readonly stationary: readonly boolean[];
}

/** The rule of the given variables, in equilibrated units. */
function scaledResponses(rule: LinearRule, variables: readonly number[]): [Dense, Dense] {
  const { units, states } = rule;
  const [gy, gu] = responsesOf(rule, variables);
  variables.forEach((variable, i) => {
    for (let j = 0; j < gy.cols; j++) gy.data[i * gy.cols + j] *= units[states[j]] / units[variable];
    for (let j = 0; j < gu.cols; j++) gu.data[i * gu.cols + j] /= units[variable];
  });
  return [gy, gu];
}

/**
 * The Schur form of the scaled transition matrix, with the `leftOut` unit roots first: there they drive no other
 * coordinate. With `keepTrends`, roots at +1 are not among them, for a filter that removes frequency 0.
 */
export function splitRoots(rule: LinearRule, keepTrends: boolean): { schur: Schur; leftOut: number } {
  const [a] = scaledResponses(rule, rule.states);
  const edge = 1 - Math.max(1e-12, Math.min(UNIT_ROOT_MARGIN, Math.abs(rule.criterium - 1)));
  const isLeftOut = (re: number, im: number): boolean =>
    Math.hypot(re, im) > edge && !(keepTrends && Math.hypot(re - 1, im) < TREND_MARGIN);
  const schur = new Schur(a.rows);
  const leftOut = schur.decompose(a) ? schur.reorder(isLeftOut) : -1;
  if (leftOut < 0) {
    throw new SaddlepathError("no-convergence", "The moments cannot be computed: the Schur decomposition failed.");
  }
  return { schur, leftOut };
}

/** The rule in the Schur basis of `splitRoots`, without the unit roots, and for orthogonal shocks. */
export function stationarySystem(
  rule: LinearRule,
  impulses: Dense,
  variables: readonly number[],
  keepTrends: boolean,
): StationarySystem {
  const size = rule.states.length;
  const { schur, leftOut } = splitRoots(rule, keepTrends);
  const b = multiply(scaledResponses(rule, rule.states)[1], impulses);
  const [c, gu] = scaledResponses(rule, variables);
  const d = multiply(gu, impulses);
  const loadings = multiply(c, schur.u);
  const stationary = variables.map((_, i) => {
    const row = loadings.data.subarray(i * size, (i + 1) * size);
    return maxAbs(row.subarray(0, leftOut)) <= NEGLIGIBLE_LOADING * Math.max(1, maxAbs(row));
  });
  const kept = [...rule.states.keys()].slice(leftOut);
  return {
    t: pickRows(schur.t, kept, leftOut),
    b: pickRows(multiply(transpose(schur.u), b), kept),
    c: pickRows(loadings, [...variables.keys()], leftOut),
    d,
    re: schur.re.slice(leftOut),
    im: schur.im.slice(leftOut),
    stationary,
  };
}

/** Second moments of the y of a stationary system. */
export interface SecondMoments {
  readonly covariance: Dense;
  /** Of each variable with itself, at lags 1, 2, … */
  readonly autocovariance: readonly Float64Array[];
  /** The variance that each shock (a column) gives each variable (a row). */
  readonly contributions: Dense;
}
