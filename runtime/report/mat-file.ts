// MATLAB's level-5 file format, little-endian and uncompressed.

const HEADER_BYTES = 128;
const [INT8, INT32, UINT32, DOUBLE, MATRIX] = [1, 5, 6, 9, 14];
const DOUBLE_CLASS = 6;

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

/** A file with a column vector for each name. */
export function matFile(vectors: readonly (readonly [name: string, values: Float64Array])[]): Uint8Array {
  const encoder = new TextEncoder();
  // Array flags and dimensions take 16 bytes each; the name and the values each have a tag of 8.
  const sizeOf = ([name, values]: (typeof vectors)[number]): number =>
    48 + padded(encoder.encode(name).length) + 8 * values.length;
  const bytes = new Uint8Array(vectors.reduce((total, vector) => total + 8 + sizeOf(vector), HEADER_BYTES));
  const view = new DataView(bytes.buffer);
  bytes.set(encoder.encode("MATLAB 5.0 MAT-file, written by saddlepath".padEnd(116)));
  bytes.set([0, 1, ...encoder.encode("IM")], HEADER_BYTES - 4);

  let at = HEADER_BYTES;
  const words = (...values: number[]): void => values.forEach((value) => view.setUint32((at += 4) - 4, value, true));
  for (const vector of vectors) {
    const [name, values] = [encoder.encode(vector[0]), vector[1]];
    words(MATRIX, sizeOf(vector), UINT32, 8, DOUBLE_CLASS, 0, INT32, 8, values.length, 1, INT8, name.length);
    bytes.set(name, at);
    at += padded(name.length);
    words(DOUBLE, 8 * values.length);
    for (const value of values) view.setFloat64((at += 8) - 8, value, true);
  }
  return bytes;
}
