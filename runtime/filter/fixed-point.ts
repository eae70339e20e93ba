import type { Arena, Tile } from "./arena.js";
import type { Span } from "./spans.js";

/** A covariance that has not settled after 2 to this power periods approaches its limit like 1/t. */
const MOST_DOUBLINGS = 12;
/** A step this small, weighed by the information, is followed by one of its square. */
const SETTLED = 1e-9;

/** Finds where the covariance recursion settles, by doubling spans whose H is not 0; see spans.ts. */
export class FixedPoint {
  private readonly system: Tile;
  /** (I + H·G)⁻¹ times A, and times H, side by side. */
  private readonly solved: Tile;
  private readonly solvedA: Tile;
  private readonly solvedH: Tile;
  private readonly spare: Tile;
  private readonly step: Tile;

  constructor(
    private readonly arena: Arena,
    n: number,
  ) {
    [this.system, this.spare, this.step] = [arena.tile(n, n), arena.tile(n, n), arena.tile(n, n)];
    this.solved = arena.tile(n, 2 * n);
    [this.solvedA, this.solvedH] = [this.solved.part(0, n, 0, n), this.solved.part(0, n, n, n)];
  }

  /** Takes one period's span, which it overwrites, and leaves in `h` the whole way to the limit. */
  settle({ a, g }: Span, h: Tile): boolean {
    const { arena, system, solvedA, solvedH, spare, step } = this;
    for (let k = 0; k < MOST_DOUBLINGS; k++) {
      arena.setIdentity(system);
      arena.addProduct(system, h, g);
      arena.copy(solvedA, a);
      arena.copy(solvedH, h);
      if (Number.isNaN(arena.solve(system, this.solved))) return false;
      arena.product(spare, a, solvedH);
      arena.product(step, spare, a.t);
      arena.add(h, step);
      arena.symmetrize(h);
      arena.product(spare, g, solvedA);
      arena.addProduct(g, a.t, spare);
      if (k > 0 && arena.overlap(step, g) <= SETTLED) return true;
      arena.product(spare, a, solvedA);
      arena.copy(a, spare);
    }
    return false;
  }
}
