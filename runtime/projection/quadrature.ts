import { dense, type Dense } from "../linalg/matrix.js";

/** Gauss–Hermite nodes for each shock, or a rule whose size grows only with the square of their number. */
export type QuadratureRule = number | "monomial";

export interface Quadrature {
  readonly weights: Float64Array;
  /** A row of innovations for each weight. */
  readonly innovations: Dense;
}

interface Node {
  readonly weight: number;
  readonly at: readonly number[];
}

/** The orthonormal Hermite polynomials of degrees n and n − 1. */
function hermite(n: number, x: number): [number, number] {
  let [value, before] = [1, 0];
  for (let k = 1; k <= n; k++) [value, before] = [(x * value - Math.sqrt(k - 1) * before) / Math.sqrt(k), value];
  return [value, before];
}

/** For a standard normal. Each root is bisected between those of the degree below, which interlace with them. */
export function gaussHermite(n: number): Node[] {
  let roots: number[] = [];
  for (let degree = 1; degree <= n; degree++) {
    const fences = [-2 * Math.sqrt(degree), ...roots, 2 * Math.sqrt(degree)];
    roots = fences.slice(1).map((high, i) => {
      let low = fences[i];
      const sign = Math.sign(hermite(degree, low)[0]);
      for (let step = 0; step < 60; step++) {
        const middle = (low + high) / 2;
        if (Math.sign(hermite(degree, middle)[0]) === sign) low = middle;
        else high = middle;
      }
      return high;
    });
  }
  return roots.map((x) => ({ weight: 1 / (n * hermite(n, x)[1] ** 2), at: [x] }));
}

function productRule(n: number, dimension: number): Node[] {
  const line = gaussHermite(n);
  let nodes: Node[] = [{ weight: 1, at: [] }];
  for (let j = 0; j < dimension; j++)
    nodes = nodes.flatMap((a) => line.map((b) => ({ weight: a.weight * b.weight, at: [...a.at, ...b.at] })));
  return nodes;
}

/** Stroud's rule of 2q² + 1 nodes, exact for polynomials of degree 5. */
function monomialRule(q: number): Node[] {
  const point = (entries: Record<number, number>): number[] => Array.from({ length: q }, (_, j) => entries[j] ?? 0);
  const [far, near] = [Math.sqrt(q + 2), Math.sqrt((q + 2) / 2)];
  const nodes = [{ weight: 2 / (q + 2), at: point({}) }];
  for (let i = 0; i < q; i++) {
    for (const sign of [-1, 1]) {
      nodes.push({ weight: (4 - q) / (2 * (q + 2) ** 2), at: point({ [i]: sign * far }) });
      for (let j = 0; j < i; j++)
        for (const other of [-near, near])
          nodes.push({ weight: 1 / (q + 2) ** 2, at: point({ [i]: sign * near, [j]: other }) });
    }
  }
  return nodes.filter(({ weight }) => weight !== 0);
}

/** The columns of the covariance factor that are not zero: the independent sources of risk. */
export function sourcesOfRisk({ rows, data }: Dense): number[] {
  return [...Array(rows).keys()].filter((j) => data[j * (rows + 1)] > 0);
}

export function defaultRule(sources: number): QuadratureRule {
  return [1, 9, 7, 5][sources] ?? "monomial";
}

export function quadratureSize(rule: QuadratureRule, sources: number): number {
  return rule === "monomial" ? 2 * sources ** 2 + 1 : rule ** sources;
}

/** `factor` is the Cholesky factor of the shocks' covariance matrix. */
export function quadratureFor(rule: QuadratureRule, factor: Dense): Quadrature {
  const sources = sourcesOfRisk(factor);
  const q = factor.rows;
  const nodes = rule === "monomial" ? monomialRule(sources.length) : productRule(rule, sources.length);
  const innovations = dense(nodes.length, q);
  nodes.forEach(({ at }, node) => {
    for (let i = 0; i < q; i++)
      sources.forEach((source, j) => (innovations.data[node * q + i] += factor.data[i * q + source] * at[j]));
  });
  return { weights: Float64Array.from(nodes, ({ weight }) => weight), innovations };
}
