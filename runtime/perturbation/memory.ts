import { SaddlepathError } from "../core/errors.js";
import type { Timing } from "../core/model.js";
import { packedSize } from "../linalg/symmetric.js";

const MOST_BYTES = 4e9;

export interface ModelSize {
  readonly equations: readonly unknown[];
  readonly shocks: readonly unknown[];
  readonly timing: Timing;
}

/**
 * The bytes that a solution takes at its peak. At order 1: copies of the rule, the factors of a square matrix, and the
 * pencil or the Schur form behind the moments. Above it: the terms, their forcing, and the kernels' copies.
 */
function bytesNeeded({ equations, shocks, timing }: ModelSize, order: number): number {
  const [n, states, forward] = [equations.length, timing.backward.length, timing.forward.length];
  const inputs = states + shocks.length;
  if (order === 1) return 8 * (8 * n * inputs + 3 * n * n + 8 * (states + forward) ** 2);
  const substitution = (states + inputs) * packedSize(order - 1, states) * forward;
  return 8 * (packedSize(order, inputs) * (4 * n + 4 * forward) + 2 * substitution);
}

export function requireOrder(order: number): void {
  if (order > 3) throw new SaddlepathError("unsupported", `saddlepath solves up to order 3, not at order ${order}.`);
}

export function fitsInMemory(model: ModelSize, order: number): boolean {
  return bytesNeeded(model, order) <= MOST_BYTES;
}

export function requireMemory(model: ModelSize, order: number): void {
  if (fitsInMemory(model, order)) return;
  const size = `${model.equations.length} variables, ${model.timing.backward.length} states and ${model.shocks.length} shocks`;
  const gigabytes = Number((bytesNeeded(model, order) / 1e9).toPrecision(2));
  throw new SaddlepathError(
    "limit",
    `Order ${order} needs about ${gigabytes} GB of memory for ${size}; the limit is ${MOST_BYTES / 1e9} GB.`,
    {
      hint:
        order > 1
          ? "Solve at a lower order, or with fewer states."
          : "Shorten the longest leads and lags, or solve separate parts of the model apart.",
    },
  );
}
