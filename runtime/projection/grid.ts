import { invalidArgument, requireInteger } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import type { Basis } from "./basis.js";
import { chebyshevBasis, type ChebyshevGrid } from "./chebyshev.js";
import { turned, type Frame } from "./frame.js";
import { piecewiseBasis, type PiecewiseGrid } from "./piecewise.js";
import { smolyakBasis, smolyakSize, type SmolyakGrid } from "./smolyak.js";

export type Grid = ChebyshevGrid | SmolyakGrid | PiecewiseGrid;

/** One number for all states, or one for each. */
type PerState = number | readonly number[];

export interface GridOptions {
  readonly method: Grid["method"];
  /** Chebyshev: one number gives a complete polynomial, and a list a tensor product. */
  readonly degree?: PerState;
  /** Chebyshev, where it is one above the degree by default, and piecewise linear. */
  readonly nodes?: PerState;
  /** Smolyak: a list makes the grid anisotropic. */
  readonly layer?: PerState;
  /** Smolyak: the most that the layers of one node add up to; the largest layer by default. */
  readonly layerSum?: number;
  /** "roots" (the default) or "extrema" for Chebyshev; "extrema" (the default) or "even" for Smolyak. */
  readonly nodeKind?: "roots" | "extrema" | "even";
}

const SETTINGS = {
  chebyshev: ["degree", "nodes", "nodeKind"],
  smolyak: ["layer", "nodeKind", "layerSum"],
  piecewise: ["nodes"],
};
export const GRID_OPTION_NAMES = ["degree", "nodes", "layer", "layerSum", "nodeKind"] as const;

/** Beyond this layer a single state has more nodes than any grid may. */
const DEEPEST_LAYER = 30;
const MOST_NODES = { chebyshev: 2e6, smolyak: 5000, piecewise: 2e6 };
/** Multiplications in one pass over the grid: about half a minute. */
const MOST_WORK = 3e10;

function perState(value: PerState, what: string, states: readonly string[], least: number): number[] {
  if (!Array.isArray(value)) return Array<number>(states.length).fill(requireInteger(value, what, least));
  if (value.length === states.length) return value.map((entry) => requireInteger(entry, what, least));
  const message = `${what} lists ${value.length} numbers, but the states are: ${states.join(", ")}.`;
  throw new SaddlepathError("invalid-argument", message, { hint: "Give one number for all, or one for each." });
}

function oneOf<Kind extends string>(kinds: readonly Kind[], kind: unknown = kinds[0]): Kind {
  if (kinds.includes(kind as Kind)) return kind as Kind;
  throw invalidArgument("The kind of node", kinds.join(" or "), kind);
}

function readChebyshev(options: GridOptions, states: readonly string[]): ChebyshevGrid {
  const given = options.nodes === undefined ? undefined : perState(options.nodes, "nodes", states, 2);
  const degree = options.degree ?? Math.min([1, 10, 8, 6, 4, 3][states.length] ?? 2, Math.min(...(given ?? [])) - 1);
  const degrees = perState(degree, "degree", states, 1);
  const nodes = given ?? degrees.map((most) => most + 1);
  const short = nodes.findIndex((count, j) => count <= degrees[j]);
  if (short >= 0) {
    const message = `Degree ${degrees[short]} in ${states[short]} needs ${degrees[short] + 1} nodes, not ${nodes[short]}.`;
    throw new SaddlepathError("invalid-argument", message);
  }
  const nodeKind = oneOf(["roots", "extrema"], options.nodeKind);
  return { method: "chebyshev", nodeKind, nodes, degree: typeof degree === "number" ? degree : degrees };
}

/** Checks the settings, and fills in defaults that suit the number of states. */
export function readGrid(options: GridOptions, states: readonly string[]): Grid {
  const { method } = options;
  if (typeof method !== "string" || !Object.hasOwn(SETTINGS, method))
    throw invalidArgument("method", "chebyshev, smolyak or piecewise", method);
  const foreign = GRID_OPTION_NAMES.find((name) => options[name] !== undefined && !SETTINGS[method].includes(name));
  if (foreign) {
    const message = `The method ${method} takes ${SETTINGS[method].join(", ")}; it has no ${foreign}.`;
    throw new SaddlepathError("invalid-argument", message);
  }
  if (method === "chebyshev") return readChebyshev(options, states);
  if (method === "piecewise")
    return { method, nodes: perState(options.nodes ?? [2, 101, 41, 13, 7][states.length] ?? 3, "nodes", states, 2) };
  const layer = perState(options.layer ?? (states.length > 6 ? 2 : 3), "layer", states, 1);
  const layerSum =
    options.layerSum === undefined ? undefined : requireInteger(options.layerSum, "layerSum", Math.max(1, ...layer));
  return { method, layer, ...(layerSum && { layerSum }), nodeKind: oneOf(["extrema", "even"], options.nodeKind) };
}

/** The number of nodes, and of the basis functions that one evaluation reads. */
export function sizeOf(grid: Grid): { nodes: number; terms: number } {
  if (grid.method === "smolyak") {
    const nodes = smolyakSize(
      grid.layer.map((layer) => Math.min(layer, DEEPEST_LAYER)),
      grid.layerSum && Math.min(grid.layerSum, DEEPEST_LAYER),
    );
    return { nodes, terms: nodes };
  }
  const nodes = grid.nodes.reduce((a, b) => a * b, 1);
  if (grid.method === "piecewise") return { nodes, terms: 2 ** grid.nodes.length };
  const { degree } = grid;
  const terms =
    typeof degree === "number"
      ? grid.nodes.reduce((count, _, j) => (count * (degree + j + 1)) / (j + 1), 1)
      : degree.reduce((count, most) => count * (most + 1), 1);
  return { nodes, terms };
}

/** What an evaluation at one node costs. `forecasts` are interpolated at each quadrature node; `entries` are the Jacobian's. */
export type Sizes = Readonly<Record<"states" | "quadrature" | "forecasts" | "entries", number>>;

/** The multiplications in one pass over the grid with Newton's method, or Infinity if it has too many nodes. */
function workOfPass(grid: Grid, { states, quadrature, forecasts, entries }: Sizes): number {
  const { nodes, terms } = sizeOf(grid);
  return nodes > MOST_NODES[grid.method]
    ? Infinity
    : nodes * quadrature * (terms * (1 + forecasts) * (2 + states) + 20 * entries);
}

export const isFeasible = (grid: Grid, sizes: Sizes): boolean => workOfPass(grid, sizes) <= MOST_WORK;

export function requireFeasible(grid: Grid, sizes: Sizes): void {
  if (isFeasible(grid, sizes)) return;
  const [{ nodes }, { states, quadrature }] = [sizeOf(grid), sizes];
  const count = (value: number): string => (value < 1e15 ? value.toLocaleString("en-US") : value.toExponential(1));
  const smaller = grid.method === "smolyak" ? "a lower layer" : "fewer nodes, or the method smolyak";
  throw new SaddlepathError(
    "limit",
    `A grid of ${count(nodes)} nodes in ${states} states, each with ${count(quadrature)} quadrature nodes, is too large to finish.`,
    { hint: `Try ${smaller}, or a smaller quadrature. Perturbation has no such limit.` },
  );
}

export function basisOf(grid: Grid, frame: Frame): Basis {
  if (frame.axes) return turned(basisOf(grid, { domain: frame.domain.map(() => [-1, 1]) }), frame);
  const { domain } = frame;
  if (grid.method === "chebyshev") return chebyshevBasis(grid, domain);
  return grid.method === "smolyak" ? smolyakBasis(grid, domain) : piecewiseBasis(grid, domain);
}

/** The same polynomials on the fewest nodes that fix them, where those are far fewer. */
export function withFewestNodes(grid: Grid): Grid | undefined {
  if (grid.method !== "chebyshev") return undefined;
  const { degree } = grid;
  const coarse = { ...grid, nodes: grid.nodes.map((_, j) => (typeof degree === "number" ? degree : degree[j]) + 1) };
  return 4 * sizeOf(coarse).nodes <= sizeOf(grid).nodes ? coarse : undefined;
}

/** The layer after this has degree 16, which runs wild just outside the domain. So refinement adds the cross terms first. */
const STEEP_LAYER = 3;

/** The next grid of its kind: finer for a `step` of 1, and coarser for −1. Nothing below the coarsest. */
export function nextGrid(grid: Grid, step: 1 | -1): Grid | undefined {
  const moved = (counts: readonly number[], move: (count: number) => number, least: number): number[] | undefined => {
    const next = counts.map((count) => Math.max(least, move(count)));
    return next.some((count, j) => count !== counts[j]) ? next : undefined;
  };
  if (grid.method === "smolyak") {
    const { layerSum, ...plain } = grid;
    const most = Math.max(0, ...grid.layer);
    if (step < 0 && layerSum) return plain;
    if (step > 0 && !layerSum && most >= STEEP_LAYER && grid.layer.length > 1) return { ...grid, layerSum: most + 1 };
    const layer = moved(grid.layer, (own) => own + step, 1);
    return layer && { ...plain, layer, ...(layerSum && { layerSum: layerSum + 1 }) };
  }
  if (grid.method === "piecewise") {
    const nodes = moved(
      grid.nodes,
      (count) => Math.round((count - 1) * (grid.nodes.length > 2 ? 1.5 : 2) ** step) + 1,
      2,
    );
    return nodes && { ...grid, nodes };
  }
  const before = grid.nodes.map((_, j) => (typeof grid.degree === "number" ? grid.degree : grid.degree[j]));
  const degrees = moved(before, (degree) => degree + step * Math.max(1, Math.round(degree / 3)), 1);
  const nodes = grid.nodes.map((count, j) => count + (degrees?.[j] ?? 0) - before[j]);
  return degrees && { ...grid, nodes, degree: typeof grid.degree === "number" ? degrees[0] : degrees };
}
