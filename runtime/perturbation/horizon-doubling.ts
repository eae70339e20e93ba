// The structure-preserving doubling algorithm, which is all matrix products. Over a horizon, the last states are
// E·s + Y·j and the first forward variables X·s + F·j, for first states s and last forward variables j. Each step joins
// two such horizons. If F fades, enough roots are explosive and X is g⁺_y; powers of the states' transition then bound
// the other roots. It finds none of them.

import type { RuntimePart } from "../core/model.js";
import { lowRankFactors } from "../linalg/low-rank.js";
import { Lu } from "../linalg/lu.js";
import { copyOf, dense, identity, maxAbs, type Dense } from "../linalg/matrix.js";
import { multiply, multiplyInto } from "../linalg/multiply.js";
import { takeRows } from "../linalg/views.js";
import type { Doubling } from "./saddle-path.js";

/** To fade within 2¹⁵ periods, every explosive root must be above 1 + 4e-4. */
const LONGEST_FADING = 2 ** 15;
const FADED = 1e-6;
const NEGLIGIBLE = 1e-15;
const LARGEST_ENTRY = 1e6;
/** The method serves a criterium this near to 1. */
const NEAR_ONE = 1e-4;
/** A stable root this near to the criterium is left to QZ. */
const MARGIN = 2e-7;
const LONGEST_HORIZON = 2 ** 27;

/** What a few products leave of rounding, as a share of the largest entry. */
const NOISE = 1e-14;
/** Narrowing costs about half a step, so it must drop a good share of the states, and they must be many. */
const [KEPT_SHARE, FEWEST_TO_NARROW] = [0.75, 24];
/** Over shorter horizons, chains of lags keep E sparse and of full rank. */
const FIRST_NARROWING = 32;

type Horizon = Readonly<Record<"e" | "y" | "x" | "f", Dense>>;

/** How the forward variables and the states at the joint of two horizons respond to s, and to j. */
type Joint = Readonly<Record<"leadsByStates" | "leadsByLeads" | "statesByStates" | "statesByLeads", Dense>>;

function join({ e, y, x, f }: Horizon): Joint | undefined {
  const [joint, lu] = [identity(x.rows), new Lu(x.rows)];
  multiplyInto(joint, x, y, -1, 1);
  if (!lu.factor(joint)) return undefined;
  const [leadsByStates, leadsByLeads, statesByStates] = [multiply(x, e), copyOf(f), copyOf(e)];
  lu.solve(leadsByStates);
  lu.solve(leadsByLeads);
  multiplyInto(statesByStates, y, leadsByStates, 1, 1);
  return { leadsByStates, leadsByLeads, statesByStates, statesByLeads: multiply(y, leadsByLeads) };
}

const factorsOf = (a: Dense, mostRows: number): [Dense, Dense] | undefined =>
  lowRankFactors(a, NOISE * maxAbs(a.data), Math.floor(mostRows));

/**
 * Roots far from the unit circle soon leave no trace, so that E = P·Q and F = R·S with few rows in Q and S. The rest is
 * then the same problem in Q·s and S·j, whose X adds R·X·Q to this one's.
 */
function finishNarrowed(horizon: Horizon, [p, q]: [Dense, Dense], periods: number, criterium: number): boolean {
  const [r, s] = factorsOf(horizon.f, horizon.f.rows) ?? [horizon.f, identity(horizon.f.rows)];
  const joint = join({ ...horizon, e: p, f: r });
  if (!joint) return false;
  const narrow = {
    e: multiply(q, joint.statesByStates),
    y: multiply(q, joint.statesByLeads),
    x: multiply(s, joint.leadsByStates),
    f: multiply(s, joint.leadsByLeads),
  };
  if (!finish(narrow, periods, criterium)) return false;
  multiplyInto(horizon.x, multiply(r, narrow.x), q, 1, 1);
  return true;
}

/** Doubles a horizon of so many periods until its X is final. */
function finish(horizon: Horizon, periods: number, criterium: number): boolean {
  const { e, y, x, f } = horizon;
  for (let joint = join(horizon); joint && periods < LONGEST_FADING; joint = join(horizon)) {
    multiplyInto(x, f, joint.leadsByStates, 1, 1);
    multiplyInto(f, f, joint.leadsByLeads);
    multiplyInto(y, e, joint.statesByLeads, 1, 1);
    multiplyInto(e, e, joint.statesByStates);
    periods *= 2;
    const [behind, ahead] = [maxAbs(e.data), maxAbs(f.data)];
    if (!(Math.max(behind, ahead, maxAbs(x.data), maxAbs(y.data)) < LARGEST_ENTRY)) return false;
    if (ahead < FADED && behind * ahead < NEGLIGIBLE)
      return isStable(join(horizon)?.statesByStates, periods, criterium);
    const factors = periods >= FIRST_NARROWING && e.rows >= FEWEST_TO_NARROW && factorsOf(e, KEPT_SHARE * e.rows);
    if (factors) return finishNarrowed(horizon, factors, periods, criterium);
  }
  return false;
}

/** With X converged, the states at the joint follow the transition to the power `periods`; no root's power exceeds its norm. */
function isStable(power: Dense | undefined, periods: number, criterium: number): boolean {
  for (; power && periods <= LONGEST_HORIZON; periods *= 2) {
    const { rows, data } = power;
    const largest = maxAbs(data);
    if (!(largest < LARGEST_ENTRY)) return false;
    if (rows * largest < (criterium - MARGIN) ** periods) return true;
    // What has faded below rounding becomes 0, which the product skips.
    for (let k = 0; k < data.length; k++) if (Math.abs(data[k]) < Number.EPSILON * largest) data[k] = 0;
    multiplyInto(power, power, power);
  }
  return false;
}

const solve: Doubling = ({ size, backward, forward }, coefficients, jacobian, x, criterium) => {
  x.data.fill(0);
  if (!(Math.abs(criterium - 1) < NEAR_ONE && coefficients.solve(jacobian, x))) return false;
  const [states, jumps] = [backward.length, forward.length];
  const [leads, f] = [dense(size, jumps), dense(jumps, jumps)];
  coefficients.respondToLeads(jacobian, leads, f);
  takeRows(x, coefficients.g, forward);
  const [e, y] = [
    takeRows(dense(states, states), coefficients.g, backward),
    takeRows(dense(states, jumps), leads, backward),
  ];
  return finish({ e, y, x, f }, 1, criterium);
};

/** Generated modules with a large stage hand this to the runtime. */
export const horizonDoubling: RuntimePart = solve;
