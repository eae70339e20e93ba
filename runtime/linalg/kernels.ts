import { KERNELS } from "./kernels.generated.js";
import { addProduct, addRankOne, addRows, substitute } from "./plain-products.js";
import { reflect, rotate, swap } from "./plain-transforms.js";

/**
 * The inner loops, on one scratch heap. Operands are offsets into it; `aRow` and `aCol` are the distances between A's
 * rows and between its columns, and may be negative. Every argument is an integer, so that no call boxes a number.
 * A zero in A may be skipped, so 0·NaN may count as 0. SIMD and plain kernels round alike.
 */
// prettier-ignore
export interface Kernels {
  heap: Float64Array;
  /** C (m×n) += sign·A·B, for A m×k and sign ±1. */
  addProduct(
    m: number, n: number, k: number, sign: number,
    a: number, aRow: number, aCol: number, b: number, bRow: number, c: number, cRow: number,
  ): void;
  /** The row c += sign·aᵀB, for B k×n. */
  addRows(n: number, k: number, sign: number, a: number, aStep: number, b: number, bRow: number, c: number): void;
  /** The same for short rows and few zeros, where n is a multiple of `DENSE_STEP` and the sign is 1. */
  addDenseRows: Kernels["addRows"];
  /** C (m×n) += sign·x·yᵀ. */
  addRankOne(m: number, n: number, sign: number, x: number, xStep: number, y: number, c: number, cRow: number): void;
  /** B (m×n) ← L⁻¹B, for L the lower triangle of A, with ones on its diagonal if `unit` is 1. */
  substitute(m: number, n: number, a: number, aRow: number, aCol: number, b: number, bRow: number, unit: number): void;
  /**
   * (x, y) ← (cx + sy, cy − sx), with c and s in heap[0] and heap[1].
   * x is made of `pairs` pairs of adjacent numbers, `step` apart, and y lies `gap` after it.
   */
  rotate(pairs: number, x: number, step: number, gap: number): void;
  /** Applies I − τvvᵀ, v = (1, v₁, v₂), to three vectors laid out as in `rotate`, with τ, v₁, v₂ in heap[0..2]. */
  reflect(pairs: number, x: number, step: number, gap: number): void;
  /** Exchanges two rows of n numbers. */
  swap(n: number, x: number, y: number): void;
}

export const DENSE_STEP = 12;

const NUMBERS_PER_PAGE = 8192;
/** A tile of a product reads up to three numbers past its operand. */
const SLACK = 4;

let wanted = true;
let current: Kernels | undefined;
let memory: WebAssembly.Memory | undefined;

/** Chooses between the SIMD kernels (the default, where they can run) and plain JavaScript. Frees the scratch heap. */
export function useWebAssembly(enabled: boolean): void {
  wanted = enabled;
  current = memory = undefined;
}

/** Whether the SIMD kernels are the ones in use. */
export function usesWebAssembly(): boolean {
  reserve(0);
  return memory !== undefined;
}

/** The kernels, with a heap of at least `size` numbers. The heap and what it holds last until the next call. */
export function reserve(size: number): Kernels {
  if (current !== undefined && current.heap.length >= size + SLACK) return current;
  const pages = Math.ceil((size + SLACK) / NUMBERS_PER_PAGE);
  return (current = (wanted && simdKernels(pages)) || plainKernels(pages));
}

function simdKernels(pages: number): Kernels | undefined {
  try {
    const kernels = current ?? instantiate();
    if (memory === undefined) return undefined;
    const missing = pages - kernels.heap.length / NUMBERS_PER_PAGE;
    if (missing > 0) memory.grow(missing);
    kernels.heap = new Float64Array(memory.buffer);
    return kernels;
  } catch {
    // WebAssembly is missing, lacks SIMD, is forbidden by a content security policy, or is out of memory.
    return (memory = undefined);
  }
}

function instantiate(): Kernels {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(KERNELS)));
  memory = exports.memory as WebAssembly.Memory;
  return { heap: new Float64Array(memory.buffer), ...exports } as unknown as Kernels;
}

function plainKernels(pages: number): Kernels {
  const heap = new Float64Array(pages * NUMBERS_PER_PAGE);
  return { heap, addProduct, addRows, addDenseRows: addRows, addRankOne, substitute, rotate, reflect, swap };
}
