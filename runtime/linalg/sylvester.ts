import type { Dense } from "./matrix.js";
import { solveSmallSystem } from "./small-system.js";
import { packedIndex, packedSize } from "./symmetric.js";

/** Three diagonal blocks of size 2 tie eight entries together. */
const MOST_TIED = 8;
/** Where the solution of a small system stands, after the system. */
const SOLUTION = 2 * MOST_TIED * (2 * MOST_TIED + 1);

/** The first index of each diagonal block of a quasi-triangular matrix, and then its size. */
function blockStarts({ rows, data }: Dense): number[] {
  const starts = [0];
  for (let i = 1; i <= rows; i++) if (i === rows || data[i * rows + i - 1] === 0) starts.push(i);
  return starts;
}

/** out[at…] = Σ factors[i]·from[sources[i]…], four numbers at a time, so that the sums stay in registers. */
// prettier-ignore
function combineRows(
  out: Float64Array, at: number, width: number, from: Float64Array, sources: Int32Array, factors: Float64Array, count: number,
): void {
  let k = 0;
  for (; k + 4 <= width; k += 4) {
    let a = 0, b = 0, c = 0, d = 0;
    for (let i = 0; i < count; i++) {
      const factor = factors[i], source = sources[i] + k;
      a += factor * from[source]; b += factor * from[source + 1]; c += factor * from[source + 2]; d += factor * from[source + 3];
    }
    out[at + k] = a; out[at + k + 1] = b; out[at + k + 2] = c; out[at + k + 3] = d;
  }
  for (; k < width; k++) {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += factors[i] * from[sources[i] + k];
    out[at + k] = sum;
  }
}

/**
 * Solves Y + R·Y·(T ⊗ … ⊗ T) = D for a symmetric Y of order 0 to 3, where R and T are upper quasi-triangular. This is
 * Kamenik's equation after the Schur decompositions. Y has a row of `width` numbers for each packed entry.
 *
 * Entries are found in their stored sequence, since each depends only on earlier ones and on those that complex pairs
 * of T tie to it. Level l holds Y with T applied to its first l indices, so that each sum runs over one index only.
 * If a product of roots of R and T is −1, the result is huge or not finite.
 */
export class TriangularSylvester {
  private readonly levels: Float64Array[];
  /** The entries being solved for. Entry m has bit l set where its index l is the second of a complex pair. */
  private readonly tied: number[] = [];
  private readonly first = [0, 0, 0];
  private readonly sizes = [1, 1, 1];
  private readonly unknown: Float64Array;
  private readonly coupling = new Float64Array(MOST_TIED * MOST_TIED);
  private readonly system = new Float64Array(SOLUTION + 2 * MOST_TIED);
  private readonly gathered: Float64Array[];
  private readonly sources: Int32Array;
  private readonly factors: Float64Array;
  private order = 0;
  private t: Float64Array = new Float64Array(0);

  constructor(
    private readonly size: number,
    private readonly width: number,
  ) {
    this.levels = [0, 2 * packedSize(2, size), 4 * size, MOST_TIED].map(
      (rows) => new Float64Array(Math.max(rows, MOST_TIED) * width),
    );
    this.unknown = new Float64Array(MOST_TIED * width);
    this.gathered = this.levels.map(() => this.unknown.slice());
    [this.sources, this.factors] = [new Int32Array(size), new Float64Array(size)];
  }

  /** D ← Y. */
  solve(d: Float64Array, order: number, r: Dense, t: Dense): void {
    this.levels[0] = d;
    this.order = order;
    this.t = t.data;
    const starts = blockStarts(t);
    const rowStarts = blockStarts(r);
    const visit = (index: number, blocks: number): void => {
      if (index === order) return this.solveTied(r.data, rowStarts);
      for (let block = 0; block < blocks; block++) {
        this.first[index] = starts[block];
        this.sizes[index] = starts[block + 1] - starts[block];
        visit(index + 1, block + 1);
      }
    };
    visit(0, starts.length - 1);
  }

  private indexOf(entry: number, index: number): number {
    return this.first[index] + ((entry >> index) & 1);
  }

  /** Where a level holds an entry, with `lead` in place of its first index that T has not been applied to. */
  private placeOf(level: number, entry: number, lead = this.indexOf(entry, Math.min(level, 2))): number {
    const rest = this.order - level;
    const inner = packedIndex(rest, lead, rest > 1 ? this.indexOf(entry, level + 1) : 0, this.indexOf(entry, 2));
    return ((entry & ((1 << level) - 1)) * packedSize(rest, this.size) + inner) * this.width;
  }

  /** What the entries before the tied ones give to the tied entries of a level. */
  private gather(level: number): void {
    const { t, size, width, tied, sources, factors } = this;
    const [from, to] = [this.levels[level - 1], this.gathered[level]];
    for (let m = 0; m < tied.length; m++) {
      const entry = tied[m];
      const column = this.indexOf(entry, level - 1);
      const rest = this.order - level + 1;
      const [b, c] = [rest > 1 ? this.indexOf(entry, level) : 0, this.indexOf(entry, 2)];
      const base = (entry & ((1 << (level - 1)) - 1)) * packedSize(rest, size);
      let count = 0;
      for (let i = 0, end = this.first[level - 1]; i < end; i++) {
        factors[count] = t[i * size + column];
        if (factors[count] !== 0) sources[count++] = (base + packedIndex(rest, i, b, c)) * width;
      }
      combineRows(to, m * width, width, from, sources, factors, count);
    }
  }

  /** Completes the tied entries of a level from those of the level below. */
  private raise(level: number): void {
    const { t, size, width, tied } = this;
    const [from, to, gathered] = [this.levels[level - 1], this.levels[level], this.gathered[level]];
    const [first, last] = [this.first[level - 1], this.first[level - 1] + this.sizes[level - 1] - 1];
    for (let m = 0; m < tied.length; m++) {
      const target = this.placeOf(level, tied[m]);
      const column = this.indexOf(tied[m], level - 1);
      const [one, other] = [this.placeOf(level - 1, tied[m], first), this.placeOf(level - 1, tied[m], last)];
      const [a, b] = [t[first * size + column], last > first ? t[last * size + column] : 0];
      for (let k = 0; k < width; k++)
        to[target + k] = gathered[m * width + k] + a * from[one + k] + b * from[other + k];
    }
  }

  private solveTied(r: Float64Array, rowStarts: readonly number[]): void {
    const { tied, order, width, unknown, coupling, size, t } = this;
    const y = this.levels[0];
    tied.length = 0;
    for (let entry = 0; entry < 1 << order; entry++) {
      let exists = true;
      for (let index = 0; index < order; index++) exists &&= ((entry >> index) & 1) < this.sizes[index];
      if (exists) tied.push(entry);
    }
    const count = tied.length;
    for (let m = 0; m < count; m++) {
      const place = this.placeOf(0, tied[m]);
      for (let k = 0; k < width; k++) unknown[m * width + k] = y[place + k];
      for (let other = 0; other < count; other++) {
        let product = 1;
        for (let index = 0; index < order; index++)
          product *= t[this.indexOf(tied[other], index) * size + this.indexOf(tied[m], index)];
        coupling[m * count + other] = product;
      }
    }

    // With the tied entries at zero, the top level is what all earlier entries contribute.
    for (const entry of tied) for (let k = 0, place = this.placeOf(0, entry); k < width; k++) y[place + k] = 0;
    for (let level = 1; level <= order; level++) {
      this.gather(level);
      this.raise(level);
    }
    if (count === 1) this.backSubstituteOne(r, rowStarts, this.levels[order]);
    else this.backSubstitute(r, rowStarts, this.levels[order]);
    for (let m = 0; m < count; m++) {
      const place = this.placeOf(0, tied[m]);
      for (let k = 0; k < width; k++) y[place + k] = unknown[m * width + k];
    }
    for (let level = 1; level < order; level++) this.raise(level);
  }

  /** As `backSubstitute`, for an entry that is tied to no other. */
  private backSubstituteOne(r: Float64Array, rowStarts: readonly number[], known: Float64Array): void {
    const { width, unknown } = this;
    const tie = this.coupling[0];
    for (let block = rowStarts.length - 2; block >= 0; block--) {
      const i = rowStarts[block];
      const at = i * width;
      let first = unknown[i];
      for (let j = i; j < width; j++) first -= r[at + j] * known[j];
      const a = 1 + tie * r[at + i];
      if (rowStarts[block + 1] === i + 1) {
        known[i] += tie * (unknown[i] = first / a);
        continue;
      }
      let second = unknown[i + 1];
      for (let j = i; j < width; j++) second -= r[at + width + j] * known[j];
      const [b, c, d] = [tie * r[at + i + 1], tie * r[at + width + i], 1 + tie * r[at + width + i + 1]];
      known[i] += tie * (unknown[i] = (d * first - b * second) / (a * d - b * c));
      known[i + 1] += tie * (unknown[i + 1] = (a * second - c * first) / (a * d - b * c));
    }
  }

  /** Solves y + R·(known + coupling·y) = unknown in place, from the last rows of R up. `known` becomes the bracket. */
  private backSubstitute(r: Float64Array, rowStarts: readonly number[], known: Float64Array): void {
    const { tied, width, unknown, coupling, system } = this;
    const count = tied.length;
    for (let block = rowStarts.length - 2; block >= 0; block--) {
      const top = rowStarts[block];
      const rows = rowStarts[block + 1] - top;
      const n = count * rows;
      for (let m = 0, equation = 0; m < count; m++) {
        const bracket = tied[m] * width;
        for (let i = top; i < top + rows; i++, equation++) {
          let value = unknown[m * width + i];
          for (let j = top; j < width; j++) value -= r[i * width + j] * known[bracket + j];
          let at = equation * (n + 1);
          for (let other = 0; other < count; other++) {
            for (let j = top; j < top + rows; j++) system[at++] = coupling[m * count + other] * r[i * width + j];
          }
          system[at] = value;
          system[equation * (n + 2)] += 1;
        }
      }
      if (n === 1) system[SOLUTION] = system[1] / system[0];
      else solveSmallSystem(system, n, 0, SOLUTION);
      for (let m = 0, equation = 0; m < count; m++) {
        for (let i = top; i < top + rows; i++) {
          const value = (unknown[m * width + i] = system[SOLUTION + equation++]);
          for (let other = 0; other < count; other++)
            known[tied[other] * width + i] += coupling[other * count + m] * value;
        }
      }
    }
  }
}
