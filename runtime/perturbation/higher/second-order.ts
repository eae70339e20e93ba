// What lower orders contribute to each second derivative of the policy function; see `Recursion` for D and W.

import { clear, type Dense } from "../../linalg/matrix.js";
import { smallVector } from "../../linalg/slab.js";
import { addSymmetricProduct, pairIndex } from "../../linalg/symmetric.js";
import { addScaled } from "../../linalg/views.js";
import type { Composition } from "./composition.js";
import type { CurvedEquation } from "./curvature.js";

/** g_ss: D = f_zz(z_s, z_s). */
export function addSecondForcing(
  d: Dense,
  z: Composition,
  equations: readonly CurvedEquation[],
  hessian: Float64Array,
): void {
  const partner = smallVector(z.inputs);
  equations.forEach(({ columns, entries: [entries], starts: [start] }, row) => {
    entries.forEach(({ a: v, b: w, orderings }, i) => {
      // Entries that share their first column are gathered, so that they cost one product.
      addScaled(partner, 0, orderings * hessian[start + i], z.slope(columns[w]));
      if (i + 1 < entries.length && entries[i + 1].a === v) return;
      addSymmetricProduct(d.data, row * d.cols, z.slope(columns[v]), partner);
      clear(partner);
    });
  });
}

/** Σ_αβ x[at + (u_α, u_β)]·Σ_αβ: a packed second derivative in s, averaged over the shocks. */
export function traceOverShocks(x: Float64Array, at: number, states: number, sigma: Dense): number {
  let total = 0;
  for (let a = 0; a < sigma.rows; a++) {
    for (let b = 0; b < sigma.rows; b++)
      total += x[at + pairIndex(states + a, states + b)] * sigma.data[a * sigma.rows + b];
  }
  return total;
}

/** g_σσ: D = f₊₊(g_u⁺, g_u⁺)·Σ and W = g_uu⁺·Σ. */
export function addRiskForcing(
  { d, w }: { d: Dense; w: Dense },
  z: Composition,
  equations: readonly CurvedEquation[],
  hessian: Float64Array,
  second: Dense,
  sigma: Dense,
): void {
  equations.forEach(({ columns, entries: [entries], starts: [start] }, row) => {
    entries.forEach(
      ({ a, b, orderings }, i) =>
        (d.data[row] += orderings * hessian[start + i] * z.covariance(columns[a], columns[b])),
    );
  });
  z.model.timing.forward.forEach(
    (variable, j) => (w.data[j] = traceOverShocks(second.data, variable * second.cols, z.states, sigma)),
  );
}
