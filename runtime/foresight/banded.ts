import { Front, UpperRows } from "./front.js";

/** The order of elimination is searched for in this many first periods, and after that only now and then. */
const SEARCHED_PERIODS = 4;
const SEARCH_INTERVAL = 64;

/**
 * Solves a block-tridiagonal system of `periods` sparse blocks of n equations, by Gaussian elimination that moves through
 * time. Unlike the Laffargue–Boucekkine–Juillard recursion it may take a pivot from the next period's equations, so it
 * needs no block to be regular, and it keeps each block sparse. Time and memory are linear in `periods`.
 *
 * The front holds three periods at once: unknown i of period t is its column (t mod 3)·n + i.
 */
export class BandedSolver {
  readonly front: Front;
  /** The unknowns, as t·n + i, that no equation determined in the last solve. They are given 0. */
  readonly free: number[] = [];
  private readonly upper = new UpperRows();
  /** For each step of the elimination: its unknown within its period, and where its row of `upper` ends. */
  private readonly unknowns: Int32Array;
  private readonly ends: Int32Array;
  private readonly order: Int32Array;
  private readonly window: Float64Array;

  /** Periods eliminated since the order was last searched for afresh. */
  private age = 0;

  constructor(
    private readonly n: number,
    periods: number,
  ) {
    this.front = new Front(3 * n);
    this.unknowns = new Int32Array(n * periods);
    this.ends = new Int32Array(n * periods + 1);
    this.order = Int32Array.from({ length: n }, (_, i) => i);
    this.window = new Float64Array(3 * n);
  }

  /** `load(t)` must add period t's equations to the front, with columns of periods t − 1 to t + 1 that exist. `solution` may be for fewer periods than the solver has room for. */
  solve(solution: Float64Array, load: (period: number) => void): void {
    const { n, front, upper, order, unknowns, ends, window } = this;
    const periods = solution.length / n;
    // A pass that solves one period at a time keeps its order, as the periods of one solve do.
    if (periods > 1) this.age = 0;
    upper.count = this.free.length = 0;
    load(0);
    for (let t = 0, step = 0; t < periods; t++) {
      if (t + 1 < periods) load(t + 1);
      const base = (t % 3) * n;
      const searching = this.age < SEARCHED_PERIODS || this.age % SEARCH_INTERVAL === SEARCH_INTERVAL / 4;
      this.age++;
      for (let k = 0; k < n; k++) {
        if (searching) this.bringCheapestTo(k, base);
        const right = front.eliminate(base + order[k], upper);
        if (right === undefined) this.free.push(t * n + order[k]);
        solution[t * n + order[k]] = right ?? 0;
        unknowns[step] = order[k];
        ends[++step] = upper.count;
      }
    }

    const { values, columns } = upper;
    for (let t = periods - 1, step = n * periods - 1; t >= 0; t--) {
      for (let k = 0; k < n; k++, step--) {
        let value = solution[t * n + unknowns[step]];
        for (let entry = ends[step]; entry < ends[step + 1]; entry++) value -= values[entry] * window[columns[entry]];
        solution[t * n + unknowns[step]] = window[(t % 3) * n + unknowns[step]] = value;
      }
    }
  }

  private bringCheapestTo(place: number, base: number): void {
    const { order, front } = this;
    let [best, least] = [place, Infinity];
    for (let k = place; k < this.n && least > 0; k++) {
      const cost = front.cost(base + order[k]);
      if (cost < least) [best, least] = [k, cost];
    }
    [order[place], order[best]] = [order[best], order[place]];
  }
}
