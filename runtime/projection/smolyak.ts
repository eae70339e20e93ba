import { pickRows } from "../analysis/linear-rule.js";
import { inverseOf } from "../linalg/dense-algebra.js";
import { copyOf, dense, identity, type Dense } from "../linalg/matrix.js";
import { multiply } from "../linalg/multiply.js";
import { combinations, stretch, upTo, type Basis, type Interval } from "./basis.js";
import { ChebyshevTerms } from "./polynomial.js";

export interface SmolyakGrid {
  readonly method: "smolyak";
  readonly nodeKind: "extrema" | "even";
  /** One for each state. */
  readonly layer: readonly number[];
  /** The most that a node's layers add up to, if that is more than the largest of them. */
  readonly layerSum?: number;
}

// Along a state the nodes are nested. Numbered as the layers add them, node k goes with the polynomial of degree k.
const countUpTo = (layer: number): number => (layer < 0 ? 0 : layer === 0 ? 1 : 2 ** layer + 1);
const layerOf = (k: number): number => (k === 0 ? 0 : Math.max(1, Math.ceil(Math.log2(k))));

/** Where node k lies, from 0 to 1. */
function shareOf(k: number): number {
  const layer = layerOf(k);
  return layer === 0 ? 0.5 : layer === 1 ? k - 1 : (2 * (k - countUpTo(layer - 1)) + 1) / 2 ** layer;
}

/** The number of nodes, without making them. */
export function smolyakSize(layers: readonly number[], layerSum = Math.max(0, ...layers)): number {
  let bySum = upTo(layerSum + 1).map((sum) => Number(sum === 0));
  for (const most of layers) {
    bySum = bySum.map((_, sum, before) =>
      upTo(Math.min(most, sum) + 1).reduce(
        (count, layer) => count + before[sum - layer] * (countUpTo(layer) - countUpTo(layer - 1)),
        0,
      ),
    );
  }
  return bySum.reduce((a, b) => a + b);
}

/**
 * Along one state, from values to coefficients in two triangular steps. The first takes from each node what the earlier
 * layers predict there. The second adds up the polynomials that are 1 at one node, and 0 at the others up to its layer.
 */
function transformsAlong(most: number, position: (k: number) => number): [surplus: Dense, expansion: Dense] {
  const size = countUpTo(most);
  const [surplus, expansion] = [identity(size), dense(size, size)];
  const chebyshev = (node: number, degree: number): number => Math.cos(degree * Math.acos(position(node)));
  for (let layer = 0, earlier = dense(0, 0); layer <= most; layer++) {
    const [from, to] = [countUpTo(layer - 1), countUpTo(layer)];
    const atNodes = dense(
      to,
      to,
      new Float64Array(to * to).map((_, k) => chebyshev(Math.floor(k / to), k % to)),
    );
    const [predicted, inverse] = [multiply(pickRows(atNodes, upTo(to), 0, from), earlier), inverseOf(atNodes)];
    for (let node = from; node < to; node++) {
      for (let k = 0; k < from; k++) surplus.data[node * size + k] = -predicted.data[node * from + k];
      for (let degree = 0; degree < to; degree++)
        expansion.data[degree * size + node] = inverse.data[degree * to + node];
    }
    earlier = inverse;
  }
  return [surplus, expansion];
}

/** The nodes that differ only in state j, each run in the order of their numbers there. */
function linesAlong(terms: readonly (readonly number[])[], j: number): number[][] {
  const lines = new Map<string, number[]>();
  terms.forEach((term, place) => {
    const key = term.with(j, 0).join();
    (lines.get(key) ?? lines.set(key, []).get(key)!)[term[j]] = place;
  });
  return [...lines.values()].filter(({ length }) => length > 1);
}

function applyAlong(lines: readonly number[][], { cols: size, data: transform }: Dense, { cols, data }: Dense): void {
  const before = new Float64Array(size);
  for (const line of lines) {
    for (let i = 0; i < cols; i++) {
      for (let k = 0; k < line.length; k++) before[k] = data[line[k] * cols + i];
      for (let row = 0; row < line.length; row++) {
        let sum = 0;
        for (let k = 0; k < line.length; k++) sum += transform[row * size + k] * before[k];
        data[line[row] * cols + i] = sum;
      }
    }
  }
}

/** Interpolation on the sparse grid of Judd, Maliar, Maliar and Valero (2014). As the nodes are nested, it goes state by state. */
export function smolyakBasis({ nodeKind, layer, layerSum }: SmolyakGrid, domain: readonly Interval[]): Basis {
  const most = Math.max(0, ...layer);
  const terms = combinations(
    layer.map((own) => upTo(countUpTo(own))),
    layerOf,
    layerSum ?? most,
  );
  const position = (k: number): number => (nodeKind === "even" ? 2 * shareOf(k) - 1 : -Math.cos(Math.PI * shareOf(k)));
  const nodes = terms.map((term) => term.map((k, j) => stretch(position(k), domain[j])));
  const polynomials = new ChebyshevTerms(terms, domain);
  const [transforms, lines] = [transformsAlong(most, position), domain.map((_, j) => linesAlong(terms, j))];
  return {
    grid: dense(terms.length, domain.length, Float64Array.from(nodes.flat())),
    terms,
    fit(values) {
      const weights = copyOf(values);
      for (const transform of transforms) for (const own of lines) applyAlong(own, transform, weights);
      return weights;
    },
    policy: (weights) => polynomials.policy(weights),
  };
}
