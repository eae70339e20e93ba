import { type Dense, dense, transposeInto } from "./matrix.js";
import { Pencil } from "./pencil.js";
import { readRoots } from "./qz-block.js";
import { reduceToHessenberg } from "./qz-hessenberg.js";
import { iterateToSchurForm } from "./qz-iteration.js";
import { moveToFront } from "./qz-reorder.js";

/**
 * The real Schur form of n×n matrices: A = U·T·Uᵀ, with U orthogonal, and T upper triangular but for a 2×2 block for each
 * complex pair (its two diagonal entries may differ). The roots are re + i·im, in T's order. This is QZ on A − λI.
 */
export class Schur {
  readonly t: Dense;
  readonly u: Dense;
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly #uTransposed: Dense;
  private readonly pencil: Pencil;
  private readonly selected: Uint8Array;

  constructor(n: number) {
    this.t = dense(n, n);
    this.u = dense(n, n);
    this.re = new Float64Array(n);
    this.im = new Float64Array(n);
    this.#uTransposed = dense(n, n);
    this.pencil = new Pencil(n, true, false);
    this.selected = new Uint8Array(n);
  }

  /** False, with the fields as they were, if an entry is not finite or the iteration does not converge. */
  decompose(a: Dense): boolean {
    const { pencil } = this;
    if (!pencil.load(a)) return false;
    reduceToHessenberg(pencil);
    if (!iterateToSchurForm(pencil)) return false;
    this.#publish();
    return true;
  }

  /**
   * Moves the selected roots to the top left, each with its conjugate, and returns their number.
   * Returns -1, with the fields as they were, if a swap would be unstable.
   */
  reorder(select: (re: number, im: number) => boolean): number {
    const { pencil, selected } = this;
    for (let j = 0; j < pencil.n; j++) selected[j] = select(this.re[j], this.im[j]) ? 1 : 0;
    pencil.load(this.t, undefined, this.#uTransposed);
    const count = moveToFront(pencil, selected);
    if (count >= 0) this.#publish();
    return count;
  }

  #publish(): void {
    readRoots(this.pencil, this.re, this.im);
    this.pencil.store(this.t, undefined, this.#uTransposed);
    transposeInto(this.u, this.#uTransposed);
  }
}
