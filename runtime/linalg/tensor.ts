import { dense, maxAbs, type Dense } from "./matrix.js";
import { multiply } from "./multiply.js";

/** A dense array of any order. The last index runs fastest. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

const volume = (shape: readonly number[]): number => shape.reduce((product, size) => product * size, 1);

export const tensor = (shape: readonly number[], data: Float64Array = new Float64Array(volume(shape))): Tensor => ({
  shape,
  data,
});
export const fromMatrix = ({ rows, cols, data }: Dense): Tensor => tensor([rows, cols], data);
export const toMatrix = ({ shape, data }: Tensor): Dense => dense(shape[0], shape[1], data);

/** Calls `visit` for each run of the last index: its place in an array of this shape, and its place under `strides`. */
function forEachRun(
  shape: readonly number[],
  strides: readonly number[],
  visit: (own: number, other: number) => void,
): void {
  const counter = shape.map(() => 0);
  const total = volume(shape);
  for (let own = 0, other = 0; own < total; own += shape.at(-1) ?? 1) {
    visit(own, other);
    for (let axis = shape.length - 2; axis >= 0; axis--) {
      other += strides[axis];
      if (++counter[axis] < shape[axis]) break;
      other -= strides[axis] * shape[axis];
      counter[axis] = 0;
    }
  }
}

const stridesOf = (shape: readonly number[]): number[] => shape.map((_, axis) => volume(shape.slice(axis + 1)));

/** The same entries with their indices in another sequence: `permute("ab", "ba", t)` transposes. */
export function permute(from: string, to: string, t: Tensor): Tensor {
  if (from === to) return t;
  const axes = [...to].map((letter) => from.indexOf(letter));
  const strides = axes.map((axis) => stridesOf(t.shape)[axis]);
  const { shape, data } = tensor(axes.map((axis) => t.shape[axis]));
  const [length, step] = [shape.at(-1)!, strides.at(-1)!];
  forEachRun(shape, strides, (own, other) => {
    for (let i = 0; i < length; i++) data[own + i] = t.data[other + i * step];
  });
  return { shape, data };
}

/** Cut, or padded with zeros, to another shape. */
export function resize(t: Tensor, shape: readonly number[]): Tensor {
  const out = tensor(shape);
  const common = shape.map((size, axis) => Math.min(size, t.shape[axis]));
  const [sources, length] = [[] as number[], common.at(-1)!];
  forEachRun(common, stridesOf(t.shape), (_, source) => sources.push(source));
  forEachRun(common, stridesOf(shape), (own, target) => {
    for (let i = 0, source = sources[own / length]; i < length; i++) out.data[target + i] = t.data[source + i];
  });
  return out;
}

/** Einstein's sum over the indices that two tensors share, as in `contract("ij,jk->ik", a, b)`. */
export function contract(formula: string, a: Tensor, b: Tensor): Tensor {
  const [left, right, result] = formula.split(/,|->/);
  const only = (letters: string, isKept: (letter: string) => boolean): string => [...letters].filter(isKept).join("");
  const shared = only(left, (letter) => right.includes(letter));
  const [leftOwn, rightOwn] = [left, right].map((letters) => only(letters, (letter) => !shared.includes(letter)));
  const shapeOf = (letters: string): number[] =>
    [...letters].map((letter) =>
      left.includes(letter) ? a.shape[left.indexOf(letter)] : b.shape[right.indexOf(letter)],
    );
  const [rows, inner, cols] = [leftOwn, shared, rightOwn].map((letters) => volume(shapeOf(letters)));
  const product = multiply(
    dense(rows, inner, permute(left, leftOwn + shared, a).data),
    dense(inner, cols, permute(right, shared + rightOwn, b).data),
  );
  return permute(leftOwn + rightOwn, result, tensor(shapeOf(leftOwn + rightOwn), product.data));
}

export function sum(...terms: Tensor[]): Tensor {
  const data = terms[0].data.slice();
  for (const term of terms.slice(1)) for (let i = 0; i < data.length; i++) data[i] += term.data[i];
  return { shape: terms[0].shape, data };
}

export const scaled = (factor: number, { shape, data }: Tensor): Tensor => ({
  shape,
  data: data.map((value) => factor * value),
});

const LETTERS = "abcdef";

/** Applies one matrix, or one each, to the indices from `first` on: x[…i…] becomes Σ m[i, j]·x[…j…]. */
export function transform(t: Tensor, matrices: Tensor | readonly Tensor[], first = 0): Tensor {
  // Each product takes the last index and puts its result first, so that no permutation is needed on the way.
  let letters = LETTERS.slice(0, t.shape.length);
  for (let axis = t.shape.length - 1; axis >= first; axis--) {
    const matrix = "shape" in matrices ? matrices : matrices[axis - first];
    const rotated = LETTERS[axis] + letters.slice(0, -1);
    t = contract(`${letters.slice(0, -1)}z,z${LETTERS[axis]}->${rotated}`, t, permute("ij", "ji", matrix));
    letters = rotated;
  }
  return permute(letters, LETTERS.slice(0, t.shape.length), t);
}

/** X = transform(X, C) + D for a stable C, by doubling: each step adds as many terms of the series as it has. */
export function solveStein(d: Tensor, c: Tensor): Tensor {
  let x = d;
  for (let power = c; ; power = contract("ij,jk->ik", power, power)) {
    const step = transform(x, power);
    x = sum(x, step);
    if (!step.data.some((value, i) => Math.abs(value) > 1e-17 * Math.abs(x.data[i])) || !(maxAbs(x.data) < Infinity))
      return x;
  }
}
