import { Lu } from "../linalg/lu.js";
import { copyOf, dense } from "../linalg/matrix.js";
import { combinations, stretch, upTo, type Basis, type Interval } from "./basis.js";
import { ChebyshevTerms } from "./polynomial.js";

export interface SmolyakGrid {
  readonly method: "smolyak";
  readonly nodeKind: "extrema" | "even";
  /** One for each state. */
  readonly layer: readonly number[];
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
export function smolyakSize(layers: readonly number[]): number {
  let bySum = upTo(Math.max(0, ...layers) + 1).map((sum) => Number(sum === 0));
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

/** Lagrange interpolation on the sparse grid, as in Judd, Maliar, Maliar and Valero (2014). */
export function smolyakBasis({ nodeKind, layer }: SmolyakGrid, domain: readonly Interval[]): Basis {
  const terms = combinations(
    layer.map((most) => upTo(countUpTo(most))),
    layerOf,
    Math.max(0, ...layer),
  );
  const position = (k: number): number => (nodeKind === "even" ? 2 * shareOf(k) - 1 : -Math.cos(Math.PI * shareOf(k)));
  const nodes = terms.map((term) => term.map((k, j) => stretch(position(k), domain[j])));
  const polynomials = new ChebyshevTerms(terms, domain);
  const atNodes = dense(terms.length, terms.length);
  nodes.forEach((node, row) => {
    polynomials.moveTo(Float64Array.from(node));
    atNodes.data.set(polynomials.values, row * terms.length);
  });
  const lu = new Lu(terms.length);
  lu.factor(atNodes);
  return {
    grid: dense(terms.length, domain.length, Float64Array.from(nodes.flat())),
    terms,
    fit(values) {
      const weights = copyOf(values);
      if (weights.cols > 0) lu.solve(weights);
      return weights;
    },
    policy: (weights) => polynomials.policy(weights),
  };
}
