// A typed array with a buffer of its own costs V8 about a microsecond, as much as a small model's whole Jacobian.

const SLAB_LENGTH = 2048;

let slab = new ArrayBuffer(0);
let used = SLAB_LENGTH;

/** Zeros that may share a buffer with other vectors, though never their numbers. Not for arrays that callers get. */
export function smallVector(length: number): Float64Array {
  if (length === 0 || length > SLAB_LENGTH / 8) return new Float64Array(length);
  if (used + length > SLAB_LENGTH) [slab, used] = [new ArrayBuffer(8 * SLAB_LENGTH), 0];
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}

export function smallCopy(values: Float64Array): Float64Array {
  const copy = smallVector(values.length);
  for (let i = 0; i < values.length; i++) copy[i] = values[i];
  return copy;
}
