import type { Arena, Tile } from "./arena.js";

/** Powers of A this small add nothing, in any units that the states may have. */
const NEGLIGIBLE_POWER = 1e-14;
/** Enough for a root within 1e-10 of the unit circle. */
const MOST_DOUBLINGS = 40;

/** Solves X = A·X·Aᵀ + Q on the heap, by doubling the number of terms of its sum. */
export class StationaryCovariance {
  private power: Tile;
  private spare: Tile;

  constructor(
    private readonly arena: Arena,
    n: number,
  ) {
    [this.power, this.spare] = [arena.tile(n, n), arena.tile(n, n)];
  }

  /** X holds Q at first. False if the sum does not converge. */
  solve(x: Tile, a: Tile): boolean {
    const { arena } = this;
    arena.copy(this.power, a);
    for (let k = 0; k < MOST_DOUBLINGS; k++) {
      const { power, spare } = this;
      if (arena.overlap(power, power) <= NEGLIGIBLE_POWER ** 2) {
        arena.symmetrize(x);
        return true;
      }
      arena.product(spare, power, x);
      arena.addProduct(x, spare, power.t);
      arena.product(spare, power, power);
      this.power = spare;
      this.spare = power;
    }
    return false;
  }
}
