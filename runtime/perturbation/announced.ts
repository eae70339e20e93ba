// The expected path of a solved model when the future of some shocks is known. That knowledge d is one more state:
//   y = ȳ + g_y·s + d₁ + ½(g_σσ + g_ss(s, s) + 2E·s + d₂),
// and d₁, E and d₂ follow backwards from the last announced period. With 𝒜 = f₀ + f₊·g_y, and Z the move of the
// dynamic model's point:
//   𝒜·d₁ = −f₊·d₁′ − f_u·u
//   𝒜·E  = −f₊·(g_ss(A·, d₁) + E′·A) − f_zz(Z_s, Z_d)
//   𝒜·d₂ = −f₊·(g_ss(d₁, d₁) + 2E′·d₁ + d₂′) − f_zz(Z_d, Z_d)

import { pickRows, responsesOf, type LinearRule } from "../analysis/linear-rule.js";
import type { Model } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import { Lu } from "../linalg/lu.js";
import { copyOf, dense, type Dense } from "../linalg/matrix.js";
import { multiply, multiplyInto } from "../linalg/multiply.js";
import { pairIndex } from "../linalg/symmetric.js";
import { rowOf } from "../linalg/views.js";
import type { Approximation } from "./approximation.js";
import type { HigherTerms } from "./higher/terms.js";
import { CURRENT, LEAD, SHOCK, indicesOf } from "./indices.js";

/** The Jacobian at a steady state, as f₊, f_u and the factored 𝒜. */
function linearParts(model: Model, point: Point, { g, states }: LinearRule): { lead: Dense; shock: Dense; lu: Lu } {
  const { size, shockCount, equation, part, subject } = indicesOf(model);
  const [z, jacobian] = [steadyPoint(point), new Float64Array(part.length)];
  model.dynamic.jacobian(z, point.p, z.subarray(2 * size), jacobian);
  const parts = [dense(size, size), dense(size, size), dense(size, size), dense(size, shockCount)];
  jacobian.forEach((value, k) => (rowOf(parts[part[k]], equation[k])[subject[k]] = value));
  const expected = multiply(parts[LEAD], g);
  for (let i = 0; i < size; i++)
    states.forEach((state, j) => (rowOf(parts[CURRENT], i)[state] += rowOf(expected, i)[j]));
  const lu = new Lu(size);
  lu.factor(parts[CURRENT]);
  return { lead: parts[LEAD], shock: parts[SHOCK], lu };
}

const column = (values: Float64Array): Dense => dense(values.length, 1, values);
const stacked = (...parts: readonly Dense[]): Dense =>
  dense(
    parts.reduce((rows, part) => rows + part.rows, 0),
    parts[0].cols,
    Float64Array.from(parts.flatMap(({ data }) => [...data])),
  );

/** The matrix g_ss(·, b), over the states. */
function bent({ second }: HigherTerms, b: Float64Array): Dense {
  const n = b.length;
  const result = dense(second.rows, n);
  for (let i = 0; i < second.rows; i++)
    for (let j = 0; j < n; j++)
      for (let k = 0; k < n; k++) result.data[i * n + j] += second.data[i * second.cols + pairIndex(j, k)] * b[k];
  return result;
}

/** Gives f_zz(a, b) for each column of a. */
function curvatureAt(model: Model, point: Point): (a: Dense, b: Float64Array) => Dense {
  const { sparsity, evaluate } = model.higher!.derivatives[0];
  const [z, values] = [steadyPoint(point), new Float64Array(sparsity.flat().length)];
  evaluate(z, point.p, z.subarray(2 * point.y.length), values);
  return (a, b) => {
    const result = dense(sparsity.length, a.cols);
    let k = 0;
    sparsity.forEach((entries, row) => {
      for (const [i, j] of entries) {
        const value = values[k++] * (i === j ? 0.5 : 1);
        for (let c = 0; c < a.cols; c++)
          result.data[row * a.cols + c] += value * (a.data[i * a.cols + c] * b[j] + a.data[j * a.cols + c] * b[i]);
      }
    });
    return result;
  };
}

/** `announced` has the shocks' deviations, a row for each period. Returns the variables' deviations, likewise. */
export function announcedPath(
  model: Model,
  point: Point,
  { linear, higher }: Pick<Approximation, "linear" | "higher">,
  before: Float64Array,
  announced: Dense,
  periods: number,
): Dense {
  const { states } = linear;
  const [size, n] = [linear.g.rows, states.length];
  const { lead, shock, lu } = linearParts(model, point, linear);
  const [gy] = responsesOf(linear, [...Array(size).keys()]);
  const a = pickRows(gy, states);
  const lagged = dense(size, n);
  states.forEach((state, j) => (rowOf(lagged, state)[j] = 1));
  const byStates = stacked(lagged, gy, multiply(gy, a), dense(shock.cols, n));
  const curvature = higher && curvatureAt(model, point);
  const balancing = (now: Dense, next: Dense): Dense => {
    multiplyInto(now, lead, next, -1, -1);
    lu.solve(now);
    return now;
  };

  const effects: { first: Dense; cross: Dense; second: Dense }[] = [];
  effects[announced.rows] = { first: dense(size, 1), cross: dense(size, n), second: dense(size, 1) };
  for (let t = announced.rows - 1; t >= 0; t--) {
    const [later, known] = [effects[t + 1], column(rowOf(announced, t))];
    const first = balancing(multiply(shock, known), later.first);
    effects[t] = { ...later, first };
    if (!higher || !curvature) continue;
    const [moved, next] = [pickRows(first, states), copyOf(later.first)];
    multiplyInto(next, gy, moved, 1, 1);
    const move = stacked(dense(size, 1), first, next, known);
    const slope = bent(higher, moved.data);
    slope.data.forEach((value, k) => (slope.data[k] = value + later.cross.data[k]));
    const square = copyOf(later.second);
    for (const factor of [slope, later.cross]) multiplyInto(square, factor, moved, 1, 1);
    const cross = balancing(curvature(byStates, move.data), multiply(slope, a));
    effects[t] = { first, cross, second: balancing(curvature(move, move.data), square) };
  }

  const path = dense(periods, size);
  for (let t = 0; t < periods; t++) {
    const { first, cross, second } = effects[Math.min(t, announced.rows)];
    const s = Float64Array.from(states, (state) => (t === 0 ? before : rowOf(path, t - 1))[state]);
    const now = column(rowOf(path, t));
    now.data.set(first.data.map((value, i) => value + (higher ? (second.data[i] + higher.secondRisk[i]) / 2 : 0)));
    multiplyInto(now, gy, column(s), 1, 1);
    if (!higher) continue;
    multiplyInto(now, cross, column(s), 1, 1);
    multiplyInto(now, bent(higher, s), column(s), 0.5, 1);
  }
  return path;
}
