// A span of periods acts on the states' covariance, less a fixed point P̄ of its recursion, as
//   Δ ↦ H + A·(I + Δ·G)⁻¹·Δ·Aᵀ,   and adds log det(I + Δ·G) to the log determinants.
// G is what its data tell of the states before it. At an exact fixed point H is 0. Spans join, so T periods cost log T.

import type { Arena, Tile } from "./arena.js";

export interface Span {
  readonly a: Tile;
  readonly g: Tile;
}

/** Slopes in a span. H is 0 but has one, since the fixed point is held while the model moves. */
export interface SpanSlope extends Span {
  readonly h: Tile;
}

export class Spans {
  /** One period first; each later one joins the one before it with itself, or with one period. */
  private readonly chain: Span[];
  private readonly isDoubled: boolean[] = [];
  private length = 0;
  private readonly slopes: SpanSlope[];
  private readonly work: Tile[];

  constructor(
    private readonly arena: Arena,
    n: number,
    periods: number,
  ) {
    const square = (): Tile => arena.tile(n, n);
    this.chain = Array.from({ length: 2 * (32 - Math.clz32(periods)) + 1 }, () => ({ a: square(), g: square() }));
    this.slopes = [0, 1, 2].map(() => ({ a: square(), g: square(), h: square() }));
    this.work = [square(), square(), square()];
  }

  get single(): Span {
    return this.chain[0];
  }

  /** G for so many periods. */
  information(periods: number): Tile {
    this.length = 0;
    for (let bit = 30 - Math.clz32(periods); bit >= 0; bit--) {
      this.#extend(true);
      if ((periods >> bit) & 1) this.#extend(false);
    }
    return this.chain[this.length].g;
  }

  /** Takes the slope in the last `information` back to one period, and adds that of the log determinants within. */
  reverse(byInformation: Tile): SpanSlope {
    const { arena, chain } = this;
    const ofSingle = this.#cleared(this.slopes[2]);
    let later = this.#cleared(this.slopes[this.length % 2]);
    arena.copy(later.g, byInformation);
    for (let k = this.length - 1, uses = 1; k >= 0; k--) {
      const earlier = this.#cleared(this.slopes[k % 2]);
      if (this.isDoubled[k]) this.#reverseJoin(chain[k], chain[k], later, earlier, earlier);
      else this.#reverseJoin(chain[k], chain[0], later, earlier, ofSingle);
      // The join adds tr(H₁G₂) to the log determinants, each time that it is used.
      arena.add(earlier.h, chain[this.isDoubled[k] ? k : 0].g, uses);
      if (this.isDoubled[k]) uses *= 2;
      later = earlier;
    }
    arena.add(ofSingle.a, later.a);
    arena.add(ofSingle.g, later.g);
    arena.add(ofSingle.h, later.h);
    arena.symmetrize(ofSingle.h);
    return ofSingle;
  }

  #cleared(slope: SpanSlope): SpanSlope {
    this.arena.clear(slope.a);
    this.arena.clear(slope.g);
    this.arena.clear(slope.h);
    return slope;
  }

  #extend(isDoubled: boolean): void {
    const { arena, chain } = this;
    const first = chain[this.length];
    const second = isDoubled ? first : chain[0];
    this.isDoubled[this.length] = isDoubled;
    const joined = chain[++this.length];
    const seen = this.work[0];
    arena.product(joined.a, second.a, first.a);
    arena.product(seen, second.g, first.a);
    arena.copy(joined.g, first.g);
    arena.addProduct(joined.g, first.a.t, seen);
  }

  /**
   * To first order in H₁ and H₂, the join has A = A₂A₁ − A₂H₁G₂A₁, G = G₁ + A₁ᵀ(G₂ − G₂H₁G₂)A₁ and
   * H = H₂ + A₂H₁A₂ᵀ.
   */
  #reverseJoin(first: Span, second: Span, joined: SpanSlope, ofFirst: SpanSlope, ofSecond: SpanSlope): void {
    const { arena, work } = this;
    const [seen, pulled, spare] = [work[0], work[1], work[2]];
    arena.product(seen, second.g, first.a);
    arena.product(spare, seen, joined.g);
    arena.product(pulled, second.a.t, joined.a);
    arena.add(pulled, spare);
    arena.add(ofFirst.a, pulled);
    arena.add(ofFirst.a, spare);
    arena.addProduct(ofFirst.h, pulled, seen.t, -1);
    arena.product(spare, joined.h, second.a);
    arena.addProduct(ofFirst.h, second.a.t, spare);
    arena.add(ofFirst.g, joined.g);

    arena.copy(pulled, first.a.t);
    arena.addProduct(ofSecond.a, joined.a, pulled);
    arena.product(spare, joined.g, pulled);
    arena.addProduct(ofSecond.g, first.a, spare);
    arena.add(ofSecond.h, joined.h);
  }
}
