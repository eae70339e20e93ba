// Where the data do not reveal the shocks, the filter at the smallest fixed point explodes. With A·V = V·T for its
// explosive roots, adding V·Π·Vᵀ gives another fixed point, at which those roots are inverted:
//   Π⁻¹ = T⁻ᵀ·(Π⁻¹ + Vᵀ·G·V)·T⁻¹.
// Iterating would not do: differenced series put roots on the unit circle, along which the recursion settles like 1/t.

import { pickRows } from "../analysis/linear-rule.js";
import { inverseOf, productOf, range, sumOfTerms } from "../linalg/dense-algebra.js";
import { dense, transpose, type Dense } from "../linalg/matrix.js";
import { Schur } from "../linalg/schur.js";
import type { Arena, Tile } from "./arena.js";
import type { Span } from "./spans.js";

/** A root that grows by less over the whole sample costs no digits worth having. */
const HARMLESS_GROWTH = 2;

export class Stabilizer {
  private readonly schur: Schur;
  private readonly a: Dense;
  private readonly g: Dense;

  constructor(
    private readonly arena: Arena,
    n: number,
  ) {
    [this.schur, this.a, this.g] = [new Schur(n), dense(n, n), dense(n, n)];
  }

  /** From one period's span at a fixed point, writes what must be added to that point. False if there is nothing. */
  correct(single: Span, periods: number, correction: Tile): boolean {
    const { arena, schur, a, g } = this;
    arena.store(single.a, a.data);
    arena.store(single.g, g.data);
    const found = arena.aside(() => {
      const count = schur.decompose(a) ? schur.reorder((re, im) => Math.hypot(re, im) ** periods > HARMLESS_GROWTH) : 0;
      if (count <= 0) return undefined;
      const v = pickRows(schur.u, range(0, a.rows), 0, count);
      const back = inverseOf(pickRows(schur.t, range(0, count), 0, count));
      const [vT, backT] = [transpose(v), transpose(back)];
      return productOf(v, inverseOf(sumOfTerms(productOf(backT, vT, g, v, back), backT, back)), vT);
    });
    if (found) arena.load(correction, found.data);
    arena.symmetrize(correction);
    return found !== undefined;
  }
}
