import { type Dense, dense } from "./matrix.js";
import { Pencil } from "./pencil.js";
import { readRoots } from "./qz-block.js";
import { reduceToHessenberg } from "./qz-hessenberg.js";
import { iterateToSchurForm } from "./qz-iteration.js";
import { moveToFront } from "./qz-reorder.js";

/**
 * The real generalized Schur form of n×n pencils: E = Q·S·Z and D = Q·T·Z, with Q and Z orthogonal, T upper triangular
 * and S upper triangular but for a 2×2 block for each complex pair. Errors are small beside ‖E‖ and ‖D‖, so equilibrate first.
 *
 * The roots of det(E − λD) are (alphaRe + i·alphaIm)/beta, with beta ≥ 0, and exactly 0 for a root found infinite.
 * A singular pencil shows as a root whose alpha and beta are both tiny; look before `reorder`, which may blur it.
 */
export class Qz {
  readonly s: Dense;
  readonly t: Dense;
  readonly z: Dense;
  /** Present if `leftVectors` was asked for. */
  readonly q?: Dense;
  readonly alphaRe: Float64Array;
  readonly alphaIm: Float64Array;
  readonly beta: Float64Array;
  private readonly pencil: Pencil;
  private readonly selected: Uint8Array;

  constructor(n: number, { leftVectors = false }: { leftVectors?: boolean } = {}) {
    this.s = dense(n, n);
    this.t = dense(n, n);
    this.z = dense(n, n);
    this.q = leftVectors ? dense(n, n) : undefined;
    this.alphaRe = new Float64Array(n);
    this.alphaIm = new Float64Array(n);
    this.beta = new Float64Array(n);
    this.pencil = new Pencil(n, false, leftVectors);
    this.selected = new Uint8Array(n);
  }

  /** False, with the fields as they were, if an entry is not finite or the iteration does not converge. */
  decompose(e: Dense, d: Dense): boolean {
    const { pencil } = this;
    if (!pencil.load(e, d)) return false;
    reduceToHessenberg(pencil);
    if (!iterateToSchurForm(pencil)) return false;
    this.#publish();
    return true;
  }

  /**
   * Moves the roots with |alpha| < criterium·beta to the top left, and returns their number.
   * Returns -1, with the fields as they were, if a swap would be unstable, as it can be in a singular pencil.
   */
  reorder(criterium: number): number {
    const { pencil, selected, alphaRe, alphaIm, beta } = this;
    for (let j = 0; j < pencil.n; j++) {
      const re = alphaRe[j] / beta[j];
      const im = alphaIm[j] / beta[j];
      selected[j] = Math.sqrt(re * re + im * im) < criterium ? 1 : 0;
    }
    pencil.load(this.s, this.t, this.z, this.q);
    const count = moveToFront(pencil, selected);
    if (count >= 0) this.#publish();
    return count;
  }

  #publish(): void {
    readRoots(this.pencil, this.alphaRe, this.alphaIm, this.beta);
    this.pencil.store(this.s, this.t, this.z, this.q);
  }
}
