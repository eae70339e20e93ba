import { responsesOf, type LinearRule } from "../../analysis/linear-rule.js";
import { toCorrelation, type MomentRequest, type MomentTable } from "../../analysis/moment-table.js";
import { requireRoom } from "../../analysis/series.js";
import { theoreticalMoments } from "../../analysis/theoretical-moments.js";
import { SaddlepathError } from "../../core/errors.js";
import { dense, transpose, type Dense } from "../../linalg/matrix.js";
import { multiply } from "../../linalg/multiply.js";
import { packedIndex, pairIndex } from "../../linalg/symmetric.js";
import {
  contract,
  fromMatrix,
  resize,
  solveStein,
  tensor,
  toMatrix,
  transform,
  type Tensor,
} from "../../linalg/tensor.js";
import { PrunedCovariance, type Policy } from "./pruned-covariance.js";
import { traceOverShocks } from "./second-order.js";
import { stablePart, type StablePart } from "./stable-part.js";
import type { HigherTerms } from "./terms.js";

/** The tensors that the exact moments keep at once. */
const TENSORS_AT_ONCE = 8;

/** The mean to second order: with m = ½(g_ss : Var s + g_σσ), it is ȳ + m + g_y·(I − g_y⁻)⁻¹·m⁻. */
function secondOrderMean(
  rule: LinearRule,
  { second, secondRisk }: HigherTerms,
  factor: Dense,
  { into, outOf, stationary }: StablePart,
): Float64Array {
  const { states, steadyState } = rule;
  const nb = states.length;
  const [transition, impact] = responsesOf(rule, states).map((matrix) => multiply(into, matrix));
  const c = fromMatrix(multiply(transition, outOf));
  const loading = fromMatrix(multiply(impact, factor));
  const variance = transform(solveStein(contract("ik,jk->ij", loading, loading), c), fromMatrix(outOf)).data;
  const sigma = multiply(factor, transpose(factor));
  const drift = secondRisk.map((risk, i) => {
    let total = risk + traceOverShocks(second.data, i * second.cols, nb, sigma);
    for (let a = 0; a < nb; a++)
      for (let b = 0; b < nb; b++) total += second.data[i * second.cols + pairIndex(a, b)] * variance[a * nb + b];
    return total / 2;
  });
  const stateDrift = multiply(
    into,
    dense(
      nb,
      1,
      Float64Array.from(states, (state) => drift[state]),
    ),
  );
  const stateMean = multiply(outOf, dense(into.rows, 1, solveStein(tensor([into.rows], stateDrift.data), c).data));
  const shift = multiply(responsesOf(rule, [...steadyState.keys()])[0], stateMean).data;
  return steadyState.map((level, i) => (stationary[i] ? level + drift[i] + shift[i] : NaN));
}

/** Dynare's moments at order 2 without pruning: the mean to second order, and all others from the linear terms. */
export function approximateMoments(
  rule: LinearRule,
  terms: HigherTerms,
  factor: Dense,
  request: MomentRequest,
): MomentTable {
  const mean = secondOrderMean(rule, terms, factor, stablePart(rule, terms));
  return {
    ...theoreticalMoments(rule, factor, request),
    mean: Float64Array.from(request.variables, (variable) => mean[variable]),
  };
}

/** The listed rows of packed derivatives, with every entry spelt out. */
function unpacked({ cols, data }: Dense, rows: readonly number[], order: number, size: number): Tensor {
  const full = tensor([rows.length, ...new Array<number>(order).fill(size)]);
  const [second, third] = [order > 1 ? size : 1, order > 2 ? size : 1];
  let at = 0;
  for (const row of rows) {
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < second; b++)
        for (let c = 0; c < third; c++) full.data[at++] = data[row * cols + packedIndex(order, a, b, c)];
    }
  }
  return full;
}

/** The policy of the listed variables, or of the mix of them that `mix` gives, in the stable coordinates. */
function policyOf({ g }: LinearRule, terms: HigherTerms, rows: readonly number[], outOf: Dense, mix?: Dense): Policy {
  const [nb, stable] = [outOf.rows, outOf.cols];
  const shocks = g.cols - nb;
  const change = resize(fromMatrix(transpose(outOf)), [stable + shocks, g.cols]);
  for (let j = 0; j < shocks; j++) change.data[(stable + j) * g.cols + nb + j] = 1;
  const part = (packed: Dense, order: number): Tensor => {
    const full = unpacked(packed, rows, order, g.cols);
    if (nb === stable) return full;
    const changed = transform(full, change, 1);
    const rest = "abc".slice(0, order);
    return mix ? contract(`wv,v${rest}->w${rest}`, fromMatrix(mix), changed) : changed;
  };
  const gs = part(g, 1);
  const risk = tensor(
    [rows.length],
    Float64Array.from(rows, (row) => terms.secondRisk[row]),
  );
  return {
    gs,
    gy: resize(gs, [gs.shape[0], stable]),
    gss: part(terms.second, 2),
    risk: mix ? contract("wv,v->w", fromMatrix(mix), risk) : risk,
    gsss: terms.third && part(terms.third, 3),
    riskSlope: terms.riskSlope && part(terms.riskSlope, 1),
  };
}

/** The exact moments of the pruned system, for normal shocks. */
export function prunedMoments(
  rule: LinearRule,
  terms: HigherTerms,
  factor: Dense,
  request: MomentRequest,
): MomentTable {
  const { variables, lags, filter, horizons } = request;
  const obstacle =
    (terms.thirdRisk && "skewed shocks") ||
    (filter && `the ${filter.title}`) ||
    (horizons.length > 0 && "a conditional variance decomposition");
  if (obstacle) {
    throw new SaddlepathError(
      "unsupported",
      `The exact moments of the pruned system cannot be combined with ${obstacle}.`,
      {
        hint: "Simulate instead, with periods; or solve at order 1.",
      },
    );
  }
  const entries = rule.g.cols ** (terms.third ? 3 : 2);
  requireRoom(TENSORS_AT_ONCE * Math.max(variables.length, rule.states.length), entries, "terms of the exact moments");
  const { into, outOf, stationary } = stablePart(rule, terms);
  const system = new PrunedCovariance(
    policyOf(rule, terms, rule.states, outOf, into),
    fromMatrix(multiply(factor, transpose(factor))),
  );
  const policy = policyOf(rule, terms, variables, outOf);
  const [covariance, ...later] = system.autocovariances(policy, lags).map(toMatrix);
  const own = (matrix: Dense, i: number): number =>
    stationary[variables[i]] ? matrix.data[i * (matrix.cols + 1)] : NaN;
  const variance = Float64Array.from(variables, (_, i) => Math.max(0, own(covariance, i)));
  return {
    mean: system
      .mean(policy)
      .map((shift, i) => (stationary[variables[i]] ? rule.steadyState[variables[i]] + shift : NaN)),
    variance,
    correlation: toCorrelation(covariance, variance),
    autocorrelation: variables.map((_, i) => Float64Array.from(later, (matrix) => own(matrix, i) / variance[i])),
  };
}
