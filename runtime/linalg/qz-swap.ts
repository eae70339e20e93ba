import { type Pencil, SMALL, VECTOR } from "./pencil.js";
import { solveSmallSystem } from "./small-system.js";

// Heap space: two bases of up to 4×2, a solution of up to 8, and its system.
const RIGHT = SMALL;
const LEFT = RIGHT + 8;
const SOLUTION = LEFT + 8;
const SYSTEM = SOLUTION + 8;

/** What a swap may drop below the diagonal, in units of the pencil's noise: at once, and after refinement. */
const CLEAN = 2;
const TOLERABLE = 50;
const REFINEMENTS = 3;

/**
 * Exchanges the diagonal block of `upper` rows at (j, j) with the block of `lower` rows after it; each has 1 or 2.
 * False if that cannot be done stably: the pencil is then still equivalent, but no longer triangular there.
 */
export function swapBlocks(pencil: Pencil, j: number, upper: number, lower: number): boolean {
  const { heap } = pencil;
  const last = j + upper + lower - 1;
  const infinite = upper === 1 && pencil.t(j, j) === 0;
  if (last === j + 1) swapSingles(pencil, j);
  else if (!swapBySubspaces(pencil, j, upper, lower)) return false;
  for (let i = j + lower; i <= last; i++) {
    for (let at = pencil.at(i, j); at < pencil.at(i, j + lower); at++) heap[at] = 0;
  }
  if (pencil.similar) return true;
  if (lower === 2) pencil.clearByRows(pencil.at(j + 1, j) + 1, j, j);
  if (upper === 2) pencil.clearByRows(pencil.at(last, last - 1) + 1, last - 1, last - 1);
  if (infinite && Math.abs(pencil.t(last, last)) <= TOLERABLE * pencil.noiseT) heap[pencil.at(last, last) + 1] = 0;
  return true;
}

/** Rotates the second root's eigenvector into the first column. This is always stable. */
function swapSingles(pencil: Pencil, j: number): void {
  const { heap } = pencil;
  const s11 = pencil.s(j, j);
  const t11 = pencil.t(j, j);
  const s22 = pencil.s(j + 1, j + 1);
  const t22 = pencil.t(j + 1, j + 1);
  heap[VECTOR] = s22 * pencil.t(j, j + 1) - t22 * pencil.s(j, j + 1);
  heap[VECTOR + 1] = t22 * s11 - s22 * t11;
  if (!pencil.aimRotation(VECTOR, VECTOR + 1)) return;
  pencil.rotateColumns(j, j + 1);
  if (pencil.similar) pencil.rotateRows(j, j);
  // The first columns of S and T are now parallel; the one that suffered less cancellation gives the direction.
  else pencil.clearByRows(pencil.at(j + 1, j) + (Math.abs(s22 * t11) >= Math.abs(s11 * t22) ? 0 : 1), j, j);
}

/** Rotates the lower block's deflating subspaces to the front, then takes Newton steps on what is left below them. */
function swapBySubspaces(pencil: Pencil, j: number, upper: number, lower: number): boolean {
  const size = upper + lower;
  findSubspaces(pencil, j, 0, upper, upper, lower);
  for (let step = 0; ; step++) {
    rotateOntoBasis(pencil, j, size, lower, RIGHT);
    if (!pencil.similar) rotateOntoBasis(pencil, j, size, lower, LEFT);
    if (isNegligible(pencil, j, size, lower, step < REFINEMENTS ? CLEAN : TOLERABLE)) return true;
    if (step === REFINEMENTS) return false;
    findSubspaces(pencil, j, lower, upper, 0, lower);
  }
}

/**
 * In the window at (j, j), let a be the `m` indices from `a`, and b the `n` from `b`. Solves S_aa·R − L·S_bb = −S_ab and
 * the same in T, and writes the bases of b's subspaces, two numbers a row: R or L in the rows a, and I in the rows b.
 */
function findSubspaces(pencil: Pencil, j: number, a: number, m: number, b: number, n: number): void {
  const { heap } = pencil;
  const count = m * n;
  const width = 2 * count + 1;
  heap.fill(0, RIGHT, SYSTEM + 2 * count * width);
  for (let row = 0; row < m; row++) {
    for (let col = 0; col < n; col++) {
      const inS = SYSTEM + (row * n + col) * width;
      const inT = inS + count * width;
      for (let k = 0; k < m; k++) {
        heap[inS + k * n + col] = pencil.s(j + a + row, j + a + k);
        heap[inT + k * n + col] = pencil.t(j + a + row, j + a + k);
      }
      for (let k = 0; k < n; k++) {
        heap[inS + count + row * n + k] = -pencil.s(j + b + k, j + b + col);
        heap[inT + count + row * n + k] = -pencil.t(j + b + k, j + b + col);
      }
      heap[inS + width - 1] = -pencil.s(j + a + row, j + b + col);
      heap[inT + width - 1] = -pencil.t(j + a + row, j + b + col);
    }
  }
  solveSmallSystem(heap, 2 * count, SYSTEM, SOLUTION);
  for (let col = 0; col < n; col++) {
    heap[RIGHT + 2 * (b + col) + col] = heap[LEFT + 2 * (b + col) + col] = 1;
    for (let row = 0; row < m; row++) {
      heap[RIGHT + 2 * (a + row) + col] = heap[SOLUTION + row * n + col];
      heap[LEFT + 2 * (a + row) + col] = heap[SOLUTION + count + row * n + col];
    }
  }
}

/** Triangularizes a basis by rotations, and applies them to the window's columns (RIGHT) or rows (LEFT). */
function rotateOntoBasis(pencil: Pencil, j: number, size: number, cols: number, basis: number): void {
  for (let col = 0; col < cols; col++) {
    for (let i = size - 2; i >= col; i--) {
      const row = basis + 2 * i;
      if (!pencil.aimRotation(row + col, row + 2 + col)) continue;
      pencil.kernels.rotate(1, row, 2, 2);
      if (basis === RIGHT) pencil.rotateColumns(j + i, j + size - 1);
      if (basis === LEFT || pencil.similar) pencil.rotateRows(j + i, j);
    }
  }
}

function isNegligible(pencil: Pencil, j: number, size: number, cols: number, units: number): boolean {
  for (let row = j + cols; row < j + size; row++) {
    for (let col = j; col < j + cols; col++) {
      if (!(Math.abs(pencil.s(row, col)) <= units * pencil.noiseS)) return false;
      if (!(Math.abs(pencil.t(row, col)) <= units * pencil.noiseT)) return false;
    }
  }
  return true;
}
