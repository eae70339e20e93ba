// What lower orders contribute to the third derivatives in σ; see `Recursion` for D and W.

import { dense, type Dense } from "../../linalg/matrix.js";
import { multiplyInto } from "../../linalg/multiply.js";
import { pairIndex, tripleIndex } from "../../linalg/symmetric.js";
import { addRow, addScaled } from "../../linalg/views.js";
import type { Composition } from "./composition.js";
import type { CurvedEquation } from "./curvature.js";
import { traceOverShocks } from "./second-order.js";

export interface KnownTerms {
  readonly z: Composition;
  readonly equations: readonly CurvedEquation[];
  /** The model's second and third derivatives. */
  readonly derivatives: readonly Float64Array[];
  readonly second: Dense;
  readonly secondRisk: Float64Array;
  readonly third: Dense;
}

/**
 * g_σσs:  D = f_zz(E z_σσ, z_s) + 2·f_zz(z_su′, z_u′)·Σ + f_zzz(z_s, z_u′, z_u′)·Σ
 * and  W = (g_yy⁺·g_σσ⁻ + g_yuu⁺·Σ)·h.
 */
export function addRiskSlopeForcing({ d, w }: { d: Dense; w: Dense }, known: KnownTerms, sigma: Dense): void {
  const { z, equations, derivatives, second, secondRisk, third } = known;
  const { backward, forward } = z.model.timing;
  const [nb, q] = [z.states, sigma.rows];

  const inStates = dense(forward.length, nb);
  const leadShift = forward.map((variable, j) => {
    let shift = secondRisk[variable] + traceOverShocks(second.data, variable * second.cols, nb, sigma);
    for (let i = 0; i < nb; i++) {
      shift += z.forwardGy.data[j * nb + i] * secondRisk[backward[i]];
      let total = 0;
      for (let k = 0; k < nb; k++)
        total += second.data[variable * second.cols + pairIndex(i, k)] * secondRisk[backward[k]];
      for (let a = 0; a < q; a++) {
        for (let b = 0; b < q; b++)
          total += third.data[variable * third.cols + tripleIndex(nb + a, nb + b, i)] * sigma.data[a * q + b];
      }
      inStates.data[j * nb + i] = total;
    }
    return shift;
  });
  multiplyInto(w, inStates, z.h);

  equations.forEach(({ columns, entries, starts }, row) => {
    const addSlope = (column: number, factor: number): void => addScaled(d.data, row * d.cols, factor, z.slope(column));
    const addPair = (v: number, other: number, value: number): void => {
      const current = z.currentOf(v);
      const lead = z.leadOf(v);
      const otherLead = z.leadOf(other);
      addSlope(other, value * (current >= 0 ? secondRisk[current] : lead >= 0 ? leadShift[lead] : 0));
      for (let i = 0; lead >= 0 && otherLead >= 0 && i < nb; i++) {
        let total = 0;
        for (let a = 0; a < q; a++)
          total +=
            second.data[forward[lead] * second.cols + pairIndex(nb + a, i)] * z.forwardGuSigma.data[otherLead * q + a];
        addRow(d.data, row * d.cols, 2 * value * total, z.h.data, i * d.cols, d.cols);
      }
    };
    entries[0].forEach(({ a, b }, i) => {
      addPair(columns[a], columns[b], derivatives[0][starts[0] + i]);
      if (a !== b) addPair(columns[b], columns[a], derivatives[0][starts[0] + i]);
    });
    entries[1].forEach(({ a, b, c, orderings }, i) => {
      const value = (orderings / 3) * derivatives[1][starts[1] + i];
      addSlope(columns[a], value * z.covariance(columns[b], columns[c]));
      addSlope(columns[b], value * z.covariance(columns[a], columns[c]));
      addSlope(columns[c], value * z.covariance(columns[a], columns[b]));
    });
  });
}

/** g_σσσ, with S the shocks' third moments:  D = (f_zzz(z_u′, z_u′, z_u′) + 3·f_zz(z_u′u′, z_u′))·S  and  W = g_uuu⁺·S. */
export function addSkewnessForcing({ d, w }: { d: Dense; w: Dense }, known: KnownTerms, moments: Float64Array): void {
  const { z, equations, derivatives, second, third } = known;
  const { forward } = z.model.timing;
  const [nb, q] = [z.states, z.forwardGu.cols];
  moments.forEach((moment, place) => {
    if (moment === 0) return;
    const [a, b, c] = [Math.floor(place / (q * q)), Math.floor(place / q) % q, place % q];
    const slope = (column: number, shock: number): number =>
      z.leadOf(column) < 0 ? 0 : z.forwardGu.data[z.leadOf(column) * q + shock];
    const curve = (column: number): number =>
      z.leadOf(column) < 0 ? 0 : second.data[forward[z.leadOf(column)] * second.cols + pairIndex(nb + a, nb + b)];
    forward.forEach(
      (variable, j) => (w.data[j] += moment * third.data[variable * third.cols + tripleIndex(nb + a, nb + b, nb + c)]),
    );
    equations.forEach(({ columns, entries, starts }, row) => {
      entries[0].forEach(({ a: u, b: v }, i) => {
        const both =
          curve(columns[u]) * slope(columns[v], c) + (u === v ? 0 : curve(columns[v]) * slope(columns[u], c));
        d.data[row] += 3 * moment * derivatives[0][starts[0] + i] * both;
      });
      entries[1].forEach(({ a: u, b: v, c: x, orderings }, i) => {
        const product = slope(columns[u], a) * slope(columns[v], b) * slope(columns[x], c);
        d.data[row] += moment * orderings * derivatives[1][starts[1] + i] * product;
      });
    });
  });
}
