// Implicitly shifted QZ steps on the unreduced block from row `first` to row `last`, whose T is regular.
import { type Pencil, VECTOR } from "./pencil.js";
import { ROOTS } from "./qz-block.js";

/** A step with the real shift at ROOTS. */
export function sweepOnce(pencil: Pencil, first: number, last: number): void {
  const { heap } = pencil;
  heap[VECTOR] = pencil.s(first, first) - heap[ROOTS] * pencil.t(first, first);
  if (!pencil.aimRotation(VECTOR, pencil.at(first + 1, first))) return;
  pencil.rotateRows(first, first);
  pencil.restoreT(first, Math.min(first + 2, last));
  for (let j = first + 1; j < last; j++) {
    if (!pencil.clearByRows(pencil.at(j + 1, j - 1), j, j - 1)) return;
    pencil.restoreT(j, Math.min(j + 2, last));
  }
}

/** A step with both shifts at ROOTS, on a block of at least three rows. */
export function sweepTwice(pencil: Pencil, first: number, last: number, real: boolean): void {
  const { heap, stride, similar } = pencil;
  findFirstColumn(pencil, first, real);
  for (let j = first; j < last - 1; j++) {
    const bulge = j === first ? VECTOR : pencil.at(j, j - 1);
    const step = j === first ? 1 : stride;
    const moved = pencil.aimReflection(bulge, step);
    if (moved) {
      pencil.reflectRows(j, Math.max(j - 1, first));
      heap[bulge + step] = heap[bulge + 2 * step] = 0;
    }
    if (similar ? moved : aimAtNullVector(pencil, j)) pencil.reflectColumns(j, Math.min(j + 3, last));
    heap[pencil.at(j + 1, j) + 1] = heap[pencil.at(j + 2, j) + 1] = 0;
  }
  if (pencil.clearByRows(pencil.at(last, last - 2), last - 1, last - 2) || !similar) pencil.restoreT(last - 1, last);
}

/** The first column of (M − λ₁)(M − λ₂), for M = ST⁻¹. Differences come first, since close roots would cancel. */
function findFirstColumn(pencil: Pencil, j: number, real: boolean): void {
  const { heap } = pencil;
  const one = heap[ROOTS];
  const other = real ? heap[ROOTS + 1] : one;
  const im = real ? 0 : heap[ROOTS + 1];
  const t12 = pencil.t(j, j + 1);
  const t22 = pencil.t(j + 1, j + 1);
  const m11 = pencil.s(j, j) / pencil.t(j, j);
  const m21 = pencil.s(j + 1, j) / pencil.t(j, j);
  const m12 = (pencil.s(j, j + 1) - m11 * t12) / t22;
  heap[VECTOR] = (m11 - one) * (m11 - other) + im * im + m12 * m21;
  heap[VECTOR + 1] = m21 * (m11 - one + (pencil.s(j + 1, j + 1) / t22 - other) - (m21 * t12) / t22);
  heap[VECTOR + 2] = (m21 * pencil.s(j + 2, j + 1)) / t22;
}

/**
 * Prepares the one reflection of columns j to j + 2 that clears T below (j, j): its first column is the null vector of
 * the two rows there. After a pivoted elimination their cross product is backward stable, however parallel they are.
 */
function aimAtNullVector(pencil: Pencil, j: number): boolean {
  const { heap, stride } = pencil;
  const upper = pencil.at(j + 1, j) + 1;
  const exchanged = Math.abs(heap[upper + stride]) > Math.abs(heap[upper]);
  const pivotRow = exchanged ? upper + stride : upper;
  const otherRow = exchanged ? upper : upper + stride;
  const a = heap[pivotRow];
  if (Math.abs(a) < 1e-100) return false;
  const b = heap[pivotRow + 2];
  const c = heap[pivotRow + 4];
  const factor = heap[otherRow] / a;
  const e = heap[otherRow + 2] - factor * b;
  let f = heap[otherRow + 4] - factor * c;
  if (Math.abs(e) + Math.abs(f) < 1e-100) f = 1;
  heap[VECTOR] = b * f - c * e;
  heap[VECTOR + 1] = -a * f;
  heap[VECTOR + 2] = a * e;
  return pencil.aimReflection(VECTOR, 1);
}
