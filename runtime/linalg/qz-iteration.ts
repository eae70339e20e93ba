import type { Pencil } from "./pencil.js";
import { ROOTS, findBlockRoots } from "./qz-block.js";
import { sweepOnce, sweepTwice } from "./qz-sweep.js";

/** After this many sweeps without a deflation the shifts are taken to be cycling, and one is made up. */
const PATIENCE = 10;

/**
 * Takes a Hessenberg-triangular pencil to real Schur form, in which only complex pairs have 2×2 blocks and a negligible
 * diagonal entry of T is exactly 0. False if it does not converge.
 */
export function iterateToSchurForm(pencil: Pencil): boolean {
  const { n, heap } = pencil;
  let budget = 300 + 60 * n;
  let stalled = 0;
  for (let last = n - 1; last >= 0;) {
    const first = findBlockStart(pencil, last, stalled);
    if (deflateInfiniteRoot(pencil, first, last)) continue;
    const real = first === last || findBlockRoots(pencil, last - 1);
    if (first === last || (first === last - 1 && !real)) {
      last = first - 1;
      stalled = 0;
      continue;
    }
    if (budget-- === 0) return false;
    if (++stalled % PATIENCE === 0 && first < last - 1) {
      const offset = pencil.s(last, last - 1) / pencil.t(last - 1, last - 1);
      heap[ROOTS] = pencil.s(last, last) / pencil.t(last, last) + offset * (0.5 + ((budget * 0.618) % 1));
      sweepOnce(pencil, first, last);
    } else if (real && (first === last - 1 || stalled > PATIENCE)) {
      // Two different real shifts are quicker, but can hold each other off for ever.
      sweepOnce(pencil, first, last);
    } else {
      sweepTwice(pencil, first, last, real);
    }
  }
  return true;
}

/**
 * The first row of the unreduced block that ends at `last`; the negligible subdiagonal entry there is set to 0.
 * Pencils come equilibrated but single matrices may be graded, so in those an entry must at first also be small beside
 * its neighbours.
 */
function findBlockStart(pencil: Pencil, last: number, stalled: number): number {
  const { heap, stride, noiseS } = pencil;
  const graded = pencil.similar && stalled < PATIENCE / 2;
  for (let j = last, at = pencil.at(last, last - 1); j > 0; j--, at -= stride + 2) {
    const size = Math.abs(heap[at]);
    if (size > noiseS) continue;
    if (graded && size > Number.EPSILON * (Math.abs(heap[at - stride]) + Math.abs(heap[at + 2]))) continue;
    heap[at] = 0;
    return j;
  }
  return 0;
}

/** Splits off an infinite root, if the block has a negligible diagonal entry in T. Says whether the block changed. */
function deflateInfiniteRoot(pencil: Pencil, first: number, last: number): boolean {
  if (pencil.similar) return false;
  const { heap, noiseT } = pencil;
  let zero = last;
  while (zero >= first && Math.abs(heap[pencil.at(zero, zero) + 1]) > noiseT) zero--;
  if (zero < first) return false;
  heap[pencil.at(zero, zero) + 1] = 0;
  if (first === last) return false;
  // The zero is chased to the bottom, where the unstable roots belong.
  for (let j = zero; j < last; j++) {
    pencil.clearByRows(pencil.at(j + 1, j + 1) + 1, j, Math.max(j - 1, first));
    if (j > first) pencil.clearByColumns(pencil.at(j + 1, j - 1), j - 1, j + 1);
  }
  pencil.clearByColumns(pencil.at(last, last - 1), last - 1, last);
  return true;
}
