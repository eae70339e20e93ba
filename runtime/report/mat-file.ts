// MATLAB's level-5 file format, little-endian and uncompressed.

import type { Dense } from "../linalg/matrix.js";

/** A vector is a column, a `Dense` a matrix, and a list a column of cells. */
export type MatValue = number | string | Float64Array | Dense | readonly MatValue[] | ReadonlyMap<string, MatValue>;

const HEADER_BYTES = 128;
const [INT8, UINT16, INT32, UINT32, DOUBLE, MATRIX] = [1, 4, 5, 6, 9, 14];
const [CELL_CLASS, STRUCT_CLASS, CHAR_CLASS, DOUBLE_CLASS] = [1, 2, 4, 6];
/** MATLAB's names have at most 63 characters. */
const NAME_BYTES = 64;

type Pieces = Uint8Array[];

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
const lengthOf = (pieces: Pieces): number => pieces.reduce((total, { length }) => total + length, 0);

function tagged(type: number, pieces: Pieces): Pieces {
  const length = lengthOf(pieces);
  return [bytesOf(Uint32Array.of(type, length)), ...pieces, new Uint8Array(-length & 7)];
}

function joined(pieces: Pieces): Uint8Array {
  const whole = new Uint8Array(lengthOf(pieces));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

function contentOf(value: MatValue): [kind: number, rows: number, columns: number, Pieces] {
  if (typeof value === "number") return contentOf(Float64Array.of(value));
  if (typeof value === "string")
    return [
      CHAR_CLASS,
      1,
      value.length,
      tagged(UINT16, [bytesOf(Uint16Array.from(value.split(""), (character) => character.charCodeAt(0)))]),
    ];
  if (value instanceof Float64Array) return [DOUBLE_CLASS, value.length, 1, tagged(DOUBLE, [bytesOf(value)])];
  if ("cols" in value) {
    const { rows, cols, data } = value;
    return [
      DOUBLE_CLASS,
      rows,
      cols,
      tagged(DOUBLE, [bytesOf(data.map((_, k) => data[(k % rows) * cols + Math.floor(k / rows)]))]),
    ];
  }
  if ("length" in value) return [CELL_CLASS, value.length, 1, value.map((entry) => variable("", entry))];
  const names = new Uint8Array(NAME_BYTES * value.size);
  [...value.keys()].forEach((name, k) =>
    new TextEncoder().encodeInto(name, names.subarray(k * NAME_BYTES, (k + 1) * NAME_BYTES - 1)),
  );
  // The length of a name goes in the short form, in its tag's word.
  const width = bytesOf(Uint32Array.of((4 << 16) | INT32, NAME_BYTES));
  return [
    STRUCT_CLASS,
    1,
    1,
    [width, ...tagged(INT8, [names]), ...[...value.values()].map((field) => variable("", field))],
  ];
}

function variable(name: string, value: MatValue): Uint8Array {
  const [kind, rows, columns, content] = contentOf(value);
  const head = [
    tagged(UINT32, [bytesOf(Uint32Array.of(kind, 0))]),
    tagged(INT32, [bytesOf(Int32Array.of(rows, columns))]),
    tagged(INT8, [new TextEncoder().encode(name)]),
  ];
  return joined(tagged(MATRIX, head.flat().concat(content)));
}

export function matFile(variables: readonly (readonly [name: string, value: MatValue])[]): Uint8Array {
  const header = new Uint8Array(HEADER_BYTES);
  header.set(new TextEncoder().encode("MATLAB 5.0 MAT-file, written by saddlepath".padEnd(116)));
  header.set([0, 1, ...new TextEncoder().encode("IM")], HEADER_BYTES - 4);
  return joined([header, ...variables.map(([name, value]) => variable(name, value))]);
}
