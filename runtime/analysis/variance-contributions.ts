import { dense, transpose, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import { addComplexMultiple, addSquaredModuli, Resolvent, toComplex } from "./resolvent.js";
import type { StationarySystem } from "./stationary-system.js";

/** The iteration ends once the squared norm of every column of W has shrunk by this factor. */
const EXHAUSTED = 1e-26;
/** A shift removes one copy of a repeated root only, so it counts as damping the others by no more than this. */
const STRONGEST_DAMPING = 1e-3;

/** Every root once, each time the one that the shifts before it have damped least. */
function* shifts(re: Float64Array, im: Float64Array): Generator<[re: number, im: number]> {
  const left = new Set(re.keys());
  const logDamping = re.map((_, i) => Math.hypot(re[i], im[i]));
  while (left.size > 0) {
    const next = [...left].reduce((best, i) => (logDamping[i] > logDamping[best] ? i : best));
    left.delete(next);
    const [a, b] = [re[next], im[next]];
    yield [a, b];
    for (const i of left) {
      const damping = Math.hypot(re[i] - a, im[i] - b) / Math.hypot(1 - a * re[i] - b * im[i], b * re[i] - a * im[i]);
      logDamping[i] += Math.log(Math.max(damping, STRONGEST_DAMPING));
    }
  }
}

/** The transpose with its rows and columns in reverse, which keeps an upper triangle upper. */
function mirrored(a: Dense): Dense {
  const result = transpose(a);
  result.data.reverse();
  return result;
}

function squaredColumnNorms({ cols, data }: Dense): Float64Array {
  const norms = new Float64Array(cols / 2);
  for (let row = 0; row < data.length; row += norms.length) {
    for (let j = 0; j < norms.length; j++) norms[j] += data[row + j] * data[row + j];
  }
  return norms;
}

/**
 * The variance that each shock (a column) gives each variable (a row), for all shocks at once, where a Lyapunov
 * equation for each would cost far more. This is the low-rank ADI iteration: for any |a| < 1, with Z = (I − ā·T)⁻¹·W,
 * the covariance that W causes is (1 − |a|²)·Z·Zᴴ plus the one that (T − a·I)·Z causes. With T's roots for shifts
 * nothing is left after the last of them, and usually long before. Being sums of squares, small results keep their digits.
 */
export function varianceContributions({ t, b, c, d, re, im }: Omit<StationarySystem, "stationary">): Dense {
  // The transposed system has the same responses, and few variables are then few columns to iterate on.
  if (d.rows < d.cols)
    return mirrored(varianceContributions({ t: mirrored(t), b: mirrored(c), c: mirrored(b), d: mirrored(d), re, im }));
  const contributions = dense(d.rows, d.cols);
  addSquaredModuli(contributions, 1, toComplex(d));
  const resolvent = new Resolvent(t, b.cols);
  const w = toComplex(b);
  const cz = dense(c.rows, w.cols);
  const start = squaredColumnNorms(w);
  for (const [shiftRe, shiftIm] of shifts(re, im)) {
    resolvent.solve(shiftRe, -shiftIm, w);
    multiplyInto(cz, c, resolvent.z);
    addSquaredModuli(contributions, 1 - shiftRe * shiftRe - shiftIm * shiftIm, cz);
    w.data.set(resolvent.tz.data);
    addComplexMultiple(w, -shiftRe, -shiftIm, resolvent.z);
    if (squaredColumnNorms(w).every((norm, j) => norm <= EXHAUSTED * start[j])) break;
  }
  return contributions;
}
