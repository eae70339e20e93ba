import type { Tile } from "./arena.js";
import type { System } from "./system.js";
import type { Update } from "./update.js";

/** The slopes of the log likelihood in W and in Ω, as they are summed. */
export interface SlopeSums {
  readonly byW: Tile;
  readonly byOmega: Tile;
}

/** The recursions of track.ts under a fixed gain. All but one product in each direction covers all periods at once. */
export class TailMeans {
  readonly startSlope: Tile;
  private from = 0;
  private readonly data: Tile;
  private readonly errors: Tile;
  private readonly start: Tile;
  /** For each period, the mean before it and after it, and the slope in those. */
  private readonly before: Tile;
  private readonly after: Tile;
  private readonly slopeBefore: Tile;
  private readonly slopeAfter: Tile;
  /** ρ, and its two parts. */
  private readonly slopes: Tile;
  private readonly stateSlopes: Tile;
  private readonly seriesSlopes: Tile;
  private readonly transposed: Tile;
  private readonly squares: Tile;
  private readonly series: Tile[];

  /** `transition` is A − K·C, and `whiteC` is C whitened. */
  constructor(
    private readonly system: System,
    private readonly update: Update,
    private readonly transition: Tile,
    private readonly whiteC: Tile,
  ) {
    const { arena, n, p } = system;
    const { periods } = system.shape;
    const [means, meanSlopes] = [arena.tile(periods + 1, n), arena.tile(periods + 1, n)];
    [this.start, this.before, this.after] = [means.part(0, 1), means.part(0, periods), means.part(1, periods)];
    this.startSlope = meanSlopes.part(0, 1);
    [this.slopeBefore, this.slopeAfter] = [meanSlopes.part(0, periods), meanSlopes.part(1, periods)];
    [this.data, this.errors, this.slopes] = [p, p, n + p].map((cols) => arena.tile(periods, cols));
    [this.stateSlopes, this.seriesSlopes] = [this.slopes.part(0, periods, 0, n), this.slopes.part(0, periods, n, p)];
    [this.transposed, this.squares] = [arena.tile(n, n), arena.tile(n + p, n + p)];
    const { data, errors, before, after, slopeBefore, slopeAfter, slopes, stateSlopes, seriesSlopes } = this;
    this.series = [data, errors, before, after, slopeBefore, slopeAfter, slopes, stateSlopes, seriesSlopes];
  }

  load(data: Float64Array, from: number): void {
    const { arena, p, shape } = this.system;
    this.from = from;
    for (const tile of this.series) tile.cutTo(shape.periods - from);
    arena.load(this.data, data, from * p);
  }

  /** Returns the sum of the squared errors, and leaves `startSlope`. */
  run(start: Tile): number {
    const { arena, n } = this.system;
    const { kernels } = arena;
    const { data, errors, before, slopeBefore, transposed, transition } = this;
    const count = data.rows;
    arena.copy(this.start, start);
    arena.copy(transposed, transition.t);
    arena.product(this.after, data, this.update.gain);
    for (let t = 1, at = before.at; t < count; t++, at += n) kernels.addRows(n, n, 1, at, 1, transposed.at, n, at + n);
    arena.product(errors, data, this.update.whitener.t);
    arena.addProduct(errors, before, this.whiteC.t, -1);
    arena.product(slopeBefore, errors, this.whiteC);
    for (let t = 1, at = slopeBefore.at + (count - 1) * n; t < count; t++, at -= n)
      kernels.addRows(n, n, 1, at, 1, transition.at, n, at - n);
    return arena.overlap(errors, errors);
  }

  /** From the start moved by the regression effect, the smoothed values are those of the true model. */
  reverse(effect: Tile, limit: Tile, sums: SlopeSums, byMeans: Float64Array, stateSlope: Float64Array): void {
    const { arena, n, p } = this.system;
    const { slopes, seriesSlopes, slopeAfter, before } = this;
    arena.add(this.start, effect);
    this.run(this.start);
    const end = slopeAfter.at + slopeAfter.rows * n;
    arena.heap.fill(0, end - n, end);
    arena.copy(this.stateSlopes, slopeAfter);
    arena.product(seriesSlopes, this.errors, this.update.whitener);
    arena.addProduct(seriesSlopes, slopeAfter, this.update.gain.t, -1);
    arena.addProduct(before, this.slopeBefore, limit);
    arena.addProduct(sums.byW, slopes.t, before);
    arena.product(this.squares, slopes.t, slopes);
    arena.add(sums.byOmega, this.squares, 0.5);
    arena.store(seriesSlopes, byMeans, this.from * p);
    arena.store(this.startSlope, stateSlope);
  }
}
