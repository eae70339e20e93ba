// Sums over all future periods of a linear law of motion. A unit root does no harm where the terms do not load on it.

import { pickRows } from "../analysis/linear-rule.js";
import { addTo, productOf } from "../linalg/dense-algebra.js";
import { copyOf, dense, maxAbs, transpose, type Dense } from "../linalg/matrix.js";
import { multiply } from "../linalg/multiply.js";

/** Each step doubles the horizon, so after a step this small the rest is of the order of its square. */
const SETTLED = 1e-10;
/** 2³⁰ periods: a root within 2e-8 of 1 counts as a unit root. */
const MOST_DOUBLINGS = 30;

/** X = D + step(X, T), summed by doubling. NaN if the terms do not die out. */
function doubled(d: Dense, transition: Dense, discount: number, step: (sum: Dense, power: Dense) => Dense): Dense {
  const sum = copyOf(d);
  for (let k = 0, power = transition, weight = discount; k < MOST_DOUBLINGS; k++, weight *= weight) {
    const later = step(sum, power);
    addTo(sum, later, weight);
    if (!(maxAbs(sum.data) < Infinity)) break;
    if (weight * maxAbs(later.data) <= SETTLED * maxAbs(sum.data)) return sum;
    power = multiply(power, power);
  }
  sum.data.fill(NaN);
  return sum;
}

/** Aᵀ·Q·A. */
export const congruent = (q: Dense, a: Dense): Dense => productOf(transpose(a), multiply(q, a));

/** The rule y = g·z has z = (states(-1), shocks). `toStates` are its rows of the states. */
function transitionOf(toStates: Dense): Dense {
  return pickRows(toStates, [...Array(toStates.rows).keys()], 0, toStates.rows);
}

/** The a with a·z = Σ βᵗ·row·zₜ, along the path from z without later shocks. */
export function sumOfLinear(row: Dense, toStates: Dense, discount: number): Dense {
  const own = dense(1, toStates.rows, row.data.slice(0, toStates.rows));
  const sum = copyOf(row);
  addTo(sum, multiply(doubled(own, transitionOf(toStates), discount, multiply), toStates), discount);
  return sum;
}

/** The B with zᵀ·B·z = Σ βᵗ·zₜᵀ·Q·zₜ, along the same path. */
export function sumOfQuadratic(q: Dense, toStates: Dense, discount: number): Dense {
  const own = pickRows(q, [...Array(toStates.rows).keys()], 0, toStates.rows);
  const sum = copyOf(q);
  addTo(sum, congruent(doubled(own, transitionOf(toStates), discount, congruent), toStates), discount);
  return sum;
}

/** E[uᵀ·B·u] over the shocks' part of B. A shock without variance adds nothing, whatever it would do. */
export function overShocks({ cols, data }: Dense, sigma: Float64Array): number {
  const q = Math.sqrt(sigma.length);
  const first = (cols - q) * (cols + 1);
  return sigma.reduce(
    (sum, entry, k) => (entry === 0 ? sum : sum + entry * data[first + Math.floor(k / q) * cols + (k % q)]),
    0,
  );
}
