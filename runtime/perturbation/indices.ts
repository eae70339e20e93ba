import type { Model, Sparsity } from "../core/model.js";

/** The four parts of a point of the dynamic model, in the order of its columns. */
export const LAG = 0;
export const CURRENT = 1;
export const LEAD = 2;
export const SHOCK = 3;

/** Where each variable and each entry of the Jacobian belongs. It depends on the model's structure alone. */
export interface Indices {
  /** Variables, auxiliary ones included; also equations. */
  readonly size: number;
  readonly shockCount: number;
  readonly statics: readonly number[];
  readonly backward: readonly number[];
  readonly forward: readonly number[];
  /** For each variable, its place in `backward` and in `forward`, or -1. */
  readonly backwardPlace: Int32Array;
  readonly forwardPlace: Int32Array;
  /** For each entry of the Jacobian: its equation, its part (`LAG` to `SHOCK`), and its variable or shock. */
  readonly equation: Int32Array;
  readonly part: Uint8Array;
  readonly subject: Int32Array;
}

/** For each of `size` variables, its place in the list, or -1. */
export function placesIn(list: readonly number[], size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  list.forEach((variable, place) => (places[variable] = place));
  return places;
}

export function indicesOf({ dynamic, shocks, timing }: Model): Indices {
  return indicesFor(dynamic.sparsity, shocks.length, timing.backward, timing.forward);
}

export function indicesFor(
  sparsity: Sparsity,
  shockCount: number,
  backward: readonly number[],
  forward: readonly number[],
): Indices {
  const size = sparsity.length;
  const backwardPlace = placesIn(backward, size);
  const forwardPlace = placesIn(forward, size);
  const columns = sparsity.flat();
  const part = Uint8Array.from(columns, (column) => Math.min(SHOCK, Math.floor(column / size)));
  return {
    size,
    shockCount,
    statics: [...backwardPlace.keys()].filter((variable) => backwardPlace[variable] < 0 && forwardPlace[variable] < 0),
    backward,
    forward,
    backwardPlace,
    forwardPlace,
    equation: Int32Array.from(sparsity.flatMap((row, index) => row.map(() => index))),
    part,
    subject: Int32Array.from(columns, (column, entry) => column - part[entry] * size),
  };
}
