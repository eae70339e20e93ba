import type { Dense } from "./matrix.js";
import { multiplyInto } from "./multiply.js";
import { packedIndex, packedSize } from "./symmetric.js";
import { copyRow, viewOf } from "./views.js";

/**
 * A change of variables in symmetric forms: from X(x, …, x) to X(Hs, …, Hs), one index at a time, so that H ⊗ … ⊗ H is
 * never formed. Forms are stored side by side: a row for each packed entry, a column for each of `width` forms.
 */
export class Substitution {
  /** For each order: the forms with their first index spelt out, and then with that index changed. */
  private readonly unfolded: Float64Array[] = [];
  private readonly changed: Float64Array[] = [];

  /** For each order, the packed entry behind each unfolded one. */
  private readonly sources: Int32Array[] = [];

  /** x has `size` entries, and s at most `largest`. */
  constructor(
    highestOrder: number,
    private readonly size: number,
    largest: number,
    private readonly width: number,
  ) {
    for (let order = 2; order <= highestOrder; order++) {
      this.unfolded[order] = new Float64Array(size * packedSize(order - 1, size) * width);
      const sources = (this.sources[order] = new Int32Array(size * packedSize(order - 1, size)));
      for (let i = 0, to = 0; i < size; i++)
        for (let j = 0; j < size; j++)
          for (let k = 0; k <= (order === 3 ? j : 0); k++) sources[to++] = packedIndex(order, i, j, k);
      this.changed[order] = new Float64Array(largest * packedSize(order - 1, size) * width);
    }
  }

  /** `transposed` is Hᵀ. `out` is another buffer than `forms`. */
  apply(out: Float64Array, forms: Float64Array, order: number, transposed: Dense): void {
    this.substitute(out, 0, forms, order, transposed.data, transposed.rows);
  }

  /** Writes the entries over the first `count` indices of s. */
  private substitute(
    out: Float64Array,
    at: number,
    forms: Float64Array,
    order: number,
    h: Float64Array,
    count: number,
  ): void {
    const { size, width } = this;
    if (order === 0) return out.set(forms.subarray(0, width), at);
    if (order === 1)
      return multiplyInto(viewOf(out, count, width, at), viewOf(h, count, size), viewOf(forms, size, width));

    const rest = packedSize(order - 1, size) * width;
    const unfolded = this.unfolded[order];
    const sources = this.sources[order];
    for (let k = 0; k < sources.length; k++) copyRow(unfolded, k * width, forms, sources[k] * width, width);
    const changed = viewOf(this.changed[order], count, rest);
    multiplyInto(changed, viewOf(h, count, size), viewOf(unfolded, size, rest));
    for (let a = 0; a < count; a++) {
      this.substitute(
        out,
        at + packedSize(order, a) * width,
        changed.data.subarray(a * rest, (a + 1) * rest),
        order - 1,
        h,
        a + 1,
      );
    }
  }
}
