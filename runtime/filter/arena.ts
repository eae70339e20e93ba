// Matrices that stay on the kernels' heap for a whole computation, so that a small product costs no copies.

import { reserve, type Kernels } from "../linalg/kernels.js";
import { solveUpper } from "../linalg/triangular.js";

/** From so many numbers on, the array's own methods beat a loop. */
const LONG_RUN = 48;

export class Tile {
  /** The transpose, over the same numbers. */
  readonly t: Tile;

  /** `down` and `across` are the distances between rows and between columns. */
  constructor(
    readonly at: number,
    public rows: number,
    public cols: number,
    readonly down = cols,
    readonly across = 1,
    transpose?: Tile,
  ) {
    this.t = transpose ?? new Tile(at, cols, rows, across, down, this);
  }

  part(row: number, rows: number, col = 0, cols = this.cols): Tile {
    return new Tile(this.at + row * this.down + col * this.across, rows, cols, this.down, this.across);
  }

  /** For a series of which only the first periods are in use. */
  cutTo(rows: number): void {
    this.rows = this.t.cols = rows;
  }
}

/** Tiles are laid out once. They hold their numbers from `open` until any other routine uses the heap. */
export class Arena {
  kernels!: Kernels;
  heap!: Float64Array;
  private size = 0;
  private largest = 0;
  private kept: Float64Array | undefined;

  tile(rows: number, cols: number): Tile {
    const tile = new Tile(this.size, rows, cols);
    this.size += rows * cols;
    this.largest = Math.max(this.largest, rows * cols);
    return tile;
  }

  open(): void {
    this.kernels = reserve(this.size + this.largest);
    this.heap = this.kernels.heap;
  }

  /** Runs other routines, and keeps the tiles' numbers from them. */
  aside<Result>(work: () => Result): Result {
    (this.kept ??= new Float64Array(this.size)).set(this.heap.subarray(0, this.size));
    const result = work();
    this.open();
    this.heap.set(this.kept);
    return result;
  }

  /** Reads rows that lie `stride` apart. */
  load({ at, rows, cols, down, across }: Tile, values: Float64Array, from = 0, stride = cols): void {
    const { heap } = this;
    for (let i = 0; i < rows; i++)
      for (let j = 0, to = at + i * down, k = from + i * stride; j < cols; j++, to += across) heap[to] = values[k++];
  }

  store({ at, rows, cols, down, across }: Tile, values: Float64Array, to = 0): void {
    const { heap } = this;
    for (let i = 0; i < rows; i++)
      for (let j = 0, from = at + i * down; j < cols; j++, from += across) values[to++] = heap[from];
  }

  clear({ at, rows, cols, down }: Tile): void {
    const { heap } = this;
    if (down === cols && rows * cols > LONG_RUN) heap.fill(0, at, at + rows * cols);
    else for (let i = 0; i < rows; i++) for (let k = at + i * down, end = k + cols; k < end; k++) heap[k] = 0;
  }

  copy(to: Tile, from: Tile): void {
    const { heap } = this;
    const { rows, cols, down, across } = from;
    if (across === 1 && down === cols && to.down === cols && to.across === 1 && rows * cols > LONG_RUN)
      return void heap.copyWithin(to.at, from.at, from.at + rows * cols);
    for (let i = 0; i < rows; i++)
      for (let j = 0, a = to.at + i * to.down, b = from.at + i * down; j < cols; j++, a += to.across, b += across)
        heap[a] = heap[b];
  }

  add(to: Tile, { at, rows, cols, down, across }: Tile, factor = 1): void {
    const { heap } = this;
    for (let i = 0; i < rows; i++)
      for (let j = 0, a = to.at + i * to.down, b = at + i * down; j < cols; j++, a += to.across, b += across)
        heap[a] += factor * heap[b];
  }

  setIdentity(a: Tile): void {
    this.clear(a);
    for (let i = 0; i < a.rows; i++) this.heap[a.at + i * (a.down + 1)] = 1;
  }

  symmetrize({ at, rows, down }: Tile): void {
    const { heap } = this;
    for (let i = 1; i < rows; i++)
      for (let j = 0, a = at + i * down, b = at + i; j < i; j++, a++, b += down)
        heap[a] = heap[b] = (heap[a] + heap[b]) / 2;
  }

  /** C += sign·A·B. C is neither transposed nor one of the factors. */
  addProduct(c: Tile, a: Tile, b: Tile, sign = 1): void {
    let { at, down } = b;
    if (b.across !== 1) {
      this.store(b, this.heap, this.size);
      at = this.size;
      down = b.cols;
    }
    this.kernels.addProduct(c.rows, c.cols, a.cols, sign, a.at, a.down, a.across, at, down, c.at, c.down);
  }

  product(c: Tile, a: Tile, b: Tile, sign = 1): void {
    this.clear(c);
    this.addProduct(c, a, b, sign);
  }

  /** Σ |aᵢⱼ·bᵢⱼ|. For a covariance and an information matrix, it does not depend on units. */
  overlap(a: Tile, b: Tile): number {
    const { heap } = this;
    let sum = 0;
    for (let i = 0; i < a.rows; i++)
      for (let j = 0, x = a.at + i * a.down, y = b.at + i * b.down; j < a.cols; j++)
        sum += Math.abs(heap[x++] * heap[y++]);
    return sum;
  }

  /** B ← A⁻¹B, which overwrites A. Returns log det A, or NaN unless that determinant is positive. */
  solve({ at, rows: n, down }: Tile, b: Tile): number {
    const { heap, kernels } = this;
    let logarithm = 0;
    let sign = 1;
    for (let j = 0; j < n; j++) {
      const corner = at + j * (down + 1);
      let best = 0;
      for (let i = 1; i < n - j; i++)
        if (Math.abs(heap[corner + i * down]) > Math.abs(heap[corner + best * down])) best = i;
      if (best > 0) {
        kernels.swap(n - j, corner, corner + best * down);
        kernels.swap(b.cols, b.at + j * b.down, b.at + (j + best) * b.down);
        sign = -sign;
      }
      const pivot = heap[corner];
      sign *= Math.sign(pivot);
      logarithm += Math.log(Math.abs(pivot));
      for (let i = 1; i < n - j; i++) heap[corner + i * down] /= pivot;
      kernels.addRankOne(n - j - 1, n - j - 1, -1, corner + down, down, corner + 1, corner + down + 1, down);
      kernels.addRankOne(
        n - j - 1,
        b.cols,
        -1,
        corner + down,
        down,
        b.at + j * b.down,
        b.at + (j + 1) * b.down,
        b.down,
      );
    }
    solveUpper(kernels, n, b.cols, at, down, 1, b.at, b.down, 0);
    return sign > 0 ? logarithm : NaN;
  }
}
