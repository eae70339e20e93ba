// Seeded state-space models, and their sample's joint normal distribution written out directly.
import { CholeskyDecomposition, Matrix, inverse } from "ml-matrix";
import { seededRandom } from "../../support/random.js";

/** The states are the first n variables, and the last p are observed. `shift` moves every free number a little. */
export function randomSystem(seed: number, size, shift = 0) {
  const { n, p, q, periods, roots = 0, errors = false, gaps = 0, presample = 0, start = "stationary" } = size;
  const [random, direction] = [seededRandom(seed), seededRandom(seed + 1000)];
  const draw = (rows, cols, scale = 1) =>
    new Matrix(rows, cols).apply(function (this: Matrix, i, j) {
      this.set(i, j, scale * (2 * random() - 1 + shift * (2 * direction() - 1)));
    });
  const basis = draw(n, n, 0.4).add(Matrix.eye(n));
  const core = draw(n, n, 0.9 / Math.sqrt(n));
  for (let j = 0; j < roots; j++) for (let i = 0; i < n; i++) core.set(i, j, Number(i <= j));
  const g = draw(n + 1 + p, n + q);
  if (n > 0) g.setSubMatrix(basis.mmul(core).mmul(inverse(basis)), 0, 0);
  const square = (m) => m.mmul(m.transpose());
  const sigma = square(draw(q, q, 0.3).add(Matrix.eye(q)));
  const h = square(draw(p, p, errors ? 0.5 : 0));
  const deviations = Float64Array.from(draw(periods, p, 2).to1DArray(), (value) => (random() < gaps ? NaN : value));
  const indices = (from, count) => Array.from({ length: count }, (_, k) => from + k);
  const shape = {
    variables: g.rows,
    shocks: q,
    states: indices(0, n),
    observed: indices(n + 1, p),
    periods,
    presample,
    start,
  };
  const flat = (m) => Float64Array.from(m.to1DArray());
  const input = {
    g: { rows: g.rows, cols: g.columns, data: flat(g) },
    sigma: flat(sigma),
    errors: flat(h),
    deviations,
  };
  return { shape, input, g, sigma, h, basis, roots };
}

const columns = (m: Matrix, from: number, count: number) =>
  m.selection(
    [...Array(m.rows).keys()],
    Array.from({ length: count }, (_, k) => from + k),
  );

/** Every period's variables, shocks and errors as rows over independent draws. `huge` stands for infinity. */
export function writtenOut({ shape, g, sigma, h, basis, roots }, huge = 0) {
  const { states, observed, shocks: q, periods, variables, start } = shape;
  const [n, p] = [states.length, observed.length];
  const [gy, gu] = [columns(g, 0, n), columns(g, n, q)];
  const [a, b] = [gy.subMatrixRow(states), gu.subMatrixRow(states)];
  let first = Matrix.zeros(n, n);
  for (let k = 0; k < 400; k++) first = a.mmul(first).mmul(a.transpose()).add(b.mmul(sigma).mmul(b.transpose()));
  if (roots > 0) {
    const trend = columns(basis, 0, roots);
    const moved = a.mmul(trend);
    // Whatever lies along the trends is swamped, so the sum above need only be right across them.
    const across = Matrix.eye(n).sub(trend.mmul(inverse(trend.transpose().mmul(trend))).mmul(trend.transpose()));
    first = across.mmul(first).mmul(across);
    first.add(
      trend
        .mmul(inverse(moved.transpose().mmul(moved)))
        .mmul(trend.transpose())
        .mul(huge),
    );
  }
  const size = n + variables + periods * (q + p);
  const covariance = Matrix.zeros(size, size).setSubMatrix(first, 0, 0);
  covariance.setSubMatrix(Matrix.eye(variables).mul(10), n, n);
  const picking = (from, count) => Matrix.zeros(count, size).setSubMatrix(Matrix.eye(count), 0, from);
  let past = picking(0, n);
  const rows = Array.from({ length: periods }, (_, t) => {
    const at = n + variables + t * (q + p);
    covariance.setSubMatrix(sigma, at, at).setSubMatrix(h, at + q, at + q);
    const all = t === 0 && start === "wide" ? picking(n, variables) : gy.mmul(past).add(gu.mmul(picking(at, q)));
    past = all.subMatrixRow(states);
    const seen = all.subMatrixRow(observed).add(picking(at + q, p));
    return { all: new Matrix([...all.to2DArray(), ...picking(at, q + p).to2DArray()]), seen };
  });
  return { covariance, rows };
}

/** The distribution given the data of the first periods. */
export function givenData({ covariance, rows }, data: Float64Array, periods: number) {
  const seen = rows.slice(0, periods).flatMap((row) => row.seen.to2DArray());
  const present = [...seen.keys()].filter((k) => !Number.isNaN(data[k]));
  if (present.length === 0) return { logDensity: 0, of: undefined };
  const z = new Matrix(present.map((k) => seen[k]));
  const y = Matrix.columnVector(present.map((k) => data[k]));
  const cross = covariance.mmul(z.transpose());
  const variance = z.mmul(cross);
  const factor = new CholeskyDecomposition(Matrix.add(variance, variance.transpose()).div(2));
  const weights = factor.solve(y);
  const logDeterminant = 2 * factor.lowerTriangularMatrix.diag().reduce((sum, value) => sum + Math.log(value), 0);
  return {
    logDensity: -(present.length * Math.log(2 * Math.PI) + logDeterminant + y.dot(weights)) / 2,
    of(t: number) {
      const { all } = rows[t];
      const c = all.mmul(cross);
      const left = all
        .mmul(covariance)
        .mmul(all.transpose())
        .sub(c.mmul(factor.solve(c.transpose())));
      return { mean: c.mmul(weights).to1DArray(), variance: left.diag() };
    },
  };
}
