import type { Dense } from "../linalg/matrix.js";

export type Interval = readonly [low: number, high: number];

/** Some variables as functions of the states. */
export interface Policy {
  /** Writes the variables and, if asked, their slopes: a row for each state. */
  evaluate(states: Float64Array, values: Float64Array, slopes?: Float64Array): void;
}

/** A grid, and the functions that are fitted on it. */
export interface Basis {
  /** A row of states for each node. */
  readonly grid: Dense;
  /** The nodes along each state, where the grid is their product; the last state runs fastest. */
  readonly axes?: readonly Float64Array[];
  /** For polynomials: each term's degree in each state. */
  readonly terms?: readonly (readonly number[])[];
  /** The weights, a row for each basis function, from the values, a row for each node. A column is a variable. */
  fit(values: Dense): Dense;
  policy(weights: Dense): Policy;
}

/** From [-1, 1] to the interval. */
export function stretch(x: number, [low, high]: Interval): number {
  return ((1 - x) * low + (1 + x) * high) / 2;
}

/** Every choice of one entry from each list, the last running fastest, for which the costs add up to at most `budget`. */
export function combinations<Entry>(
  lists: readonly (readonly Entry[])[],
  cost: (entry: Entry) => number = () => 0,
  budget = 0,
): Entry[][] {
  let chosen = [{ entries: [] as Entry[], spent: 0 }];
  for (const list of lists) {
    chosen = chosen.flatMap(({ entries, spent }) =>
      list
        .filter((entry) => spent + cost(entry) <= budget)
        .map((entry) => ({ entries: [...entries, entry], spent: spent + cost(entry) })),
    );
  }
  return chosen.map(({ entries }) => entries);
}

export const upTo = (count: number): number[] => [...Array(count).keys()];

export function productGrid(axes: readonly Float64Array[]): Dense {
  const [rows, cols] = [axes.reduce((count, { length }) => count * length, 1), axes.length];
  const data = new Float64Array(rows * cols);
  for (let node = 0; node < rows; node++) {
    for (let j = cols - 1, rest = node; j >= 0; rest = Math.floor(rest / axes[j--].length))
      data[node * cols + j] = axes[j][rest % axes[j].length];
  }
  return { rows, cols, data };
}
