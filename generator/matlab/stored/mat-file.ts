// MAT files of levels 4 and 5, after MathWorks' "MAT-File Format".

import { inflateLibrary } from "#libraries";
import { LIMITS, figure } from "../../parse/limits.js";
import { Beyond, EMPTY, cellOf, matrixOf, requireElements, type Struct, type Value } from "../values.js";
import { Unreadable } from "./text.js";

export const HEADER_BYTES = 128;

const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const [CELL, STRUCT, CHARACTERS, SPARSE, FIRST_NUMERIC, LAST_NUMERIC] = [1, 2, 4, 5, 6, 15];
const [LOGICAL, COMPLEX] = [0x200, 0x800];

type Getter =
  `get${"Int8" | "Uint8" | "Int16" | "Uint16" | "Int32" | "Uint32" | "Float32" | "Float64" | "BigInt64" | "BigUint64"}`;

/** By the number of a data type. */
// prettier-ignore
const GETTERS: Readonly<Record<number, readonly [Getter, bytes: number]>> = {
  1: ["getInt8", 1], 2: ["getUint8", 1], 3: ["getInt16", 2], 4: ["getUint16", 2], 5: ["getInt32", 4], 6: ["getUint32", 4],
  7: ["getFloat32", 4], 9: ["getFloat64", 8], 12: ["getBigInt64", 8], 13: ["getBigUint64", 8], 17: ["getUint16", 2], 18: ["getUint32", 4],
};
/** Level 4's numbers for the same types. */
const OLD_TYPES = [9, 7, 5, 3, 4, 2];

/** The most that one variable may inflate to, and the bytes that are inflated at a time. */
const MOST_BYTES = 2 ** 28;
const PIECE_BYTES = 2 ** 13;

interface Piece {
  readonly type: number;
  readonly bytes: Uint8Array;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function cut(bytes: Uint8Array, from: number, length: number): Uint8Array {
  if (length < 0 || from + length > bytes.length) throw new RangeError();
  return bytes.subarray(from, from + length);
}

function inflated(bytes: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const stream = new (inflateLibrary())((piece) => {
    if ((length += piece.length) > MOST_BYTES)
      throw new Unreadable(`a variable in it takes more than ${MOST_BYTES / 2 ** 20} MB`);
    pieces.push(piece);
  });
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    stream.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
  const whole = new Uint8Array(length);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

class Reader {
  private room: number = LIMITS.matlabElements;

  constructor(private readonly isLittle: boolean) {}

  numbers({ type, bytes }: Piece): number[] {
    if (type === UTF8)
      return new TextDecoder()
        .decode(bytes)
        .split("")
        .map((character) => character.charCodeAt(0));
    if (!GETTERS[type]) throw new RangeError();
    const [[getter, size], view] = [GETTERS[type], viewOf(bytes)];
    return Array.from({ length: this.take(bytes.length / size) }, (_, k) =>
      Number(view[getter](k * size, this.isLittle)),
    );
  }

  pieces(bytes: Uint8Array): Piece[] {
    const [view, found] = [viewOf(bytes), [] as Piece[]];
    for (let at = 0; at + 8 <= bytes.length;) {
      const tag = view.getUint32(at, this.isLittle);
      // Up to four bytes share their tag's word.
      const [type, length, from] =
        tag >>> 16 ? [tag & 0xffff, tag >>> 16, at + 4] : [tag, view.getUint32(at + 4, this.isLittle), at + 8];
      found.push({ type, bytes: cut(bytes, from, length) });
      at = type === COMPRESSED ? from + length : at + 8 * Math.ceil((from + length - at) / 8);
      this.take(1);
    }
    return found;
  }

  /** One that we cannot hold is unknown, which does no harm unless code needs it. */
  variable(piece: Piece, depth: number): [name: string, Value] {
    if (piece.type === COMPRESSED && depth === 0)
      return this.variable(this.pieces(inflated(piece.bytes))[0] ?? piece, 1);
    if (piece.type !== MATRIX || depth > LIMITS.nesting) throw new RangeError();
    if (piece.bytes.length === 0) return ["", EMPTY];
    const [flagged, sized, named, ...content] = this.pieces(piece.bytes);
    if (!named) throw new RangeError();
    const [[flags], name] = [this.numbers(flagged), new TextDecoder().decode(named.bytes)];
    const kind = flags & 0xff;
    if (kind > LAST_NUMERIC)
      return [new TextDecoder().decode(sized.bytes), new Beyond("a stored object, such as a table or a string array")];
    const [rows, columns, ...more] = this.numbers(sized);
    if (!(rows >= 0 && columns >= 0)) throw new RangeError();
    if (more.some((size) => size !== 1)) return [name, new Beyond("arrays of three dimensions")];
    if (flags & COMPLEX) return [name, new Beyond("complex numbers")];
    const room = this.room;
    try {
      return [name, this.array(flags, rows, columns, content, depth)];
    } catch (error) {
      if (!(error instanceof Beyond)) throw error;
      this.room = room;
      return [name, error];
    }
  }

  private array(flags: number, rows: number, columns: number, content: readonly Piece[], depth: number): Value {
    const kind = flags & 0xff;
    const count = requireElements(rows * columns);
    const inner = (piece: Piece): Value => this.variable(piece, depth + 1)[1];
    const requireCount = <Entry>(entries: Entry[], length = count): Entry[] => {
      if (entries.length !== length) throw new RangeError();
      return entries;
    };
    if (kind === CELL) return cellOf(rows, columns, requireCount(content.map(inner)));
    if (kind === CHARACTERS || kind >= FIRST_NUMERIC) {
      const type = kind === CHARACTERS ? "char" : flags & LOGICAL ? "logical" : "double";
      return matrixOf(rows, columns, requireCount(content.length > 0 ? this.numbers(content[0]) : []), type);
    }
    if (content.length < 2) throw new RangeError();
    if (kind === SPARSE) {
      const [places, starts, values] = requireCount(
        content.map((piece) => this.numbers(piece)),
        3,
      );
      const elements = Array<number>(this.take(count)).fill(0);
      for (let j = 0; j < columns; j++)
        for (let k = Math.max(0, starts[j]); k < Math.min(starts[j + 1], values.length); k++)
          if (places[k] >= 0 && places[k] < rows) elements[j * rows + places[k]] = values[k];
      return matrixOf(rows, columns, elements);
    }
    if (kind !== STRUCT) throw new Beyond("a stored object");
    const [[width], { bytes }] = [this.numbers(content[0]), content[1]];
    const names = Array.from(
      { length: width > 0 ? bytes.length / width : 0 },
      (_, k) => new TextDecoder().decode(cut(bytes, k * width, width)).split("\0")[0],
    );
    const fields = requireCount(content.slice(2).map(inner), count * names.length);
    const structs = Array.from({ length: this.take(count) }, (_, k): Struct => ({
      kind: "struct",
      fields: new Map(names.map((name, f) => [name, fields[k * names.length + f]])),
    }));
    return count === 1 ? structs[0] : { ...cellOf(rows, columns, structs), ofStructs: true };
  }

  private take(count: number): number {
    if ((this.room -= count) < 0) throw new Beyond(`a file of more than ${figure(LIMITS.matlabElements)} numbers`);
    return count;
  }
}

function readLevel4(bytes: Uint8Array): Map<string, Value> {
  const [view, values] = [viewOf(bytes), new Map<string, Value>()];
  // The thousands of the first number name the byte order.
  const isLittle = view.getUint32(0, true) < 1000;
  const reader = new Reader(isLittle);
  for (let at = 0; at < bytes.length;) {
    const [kind, rows, columns, isComplex, nameLength] = reader.numbers({ type: 6, bytes: cut(bytes, at, 20) });
    const type = OLD_TYPES[Math.floor(kind / 10) % 10];
    if (kind >= 2000 || type === undefined || isComplex > 1)
      throw new Unreadable("it is neither a MAT file nor a table of numbers");
    const name = new TextDecoder().decode(cut(bytes, at + 20, nameLength - 1));
    const data = cut(bytes, at + 20 + nameLength, rows * columns * GETTERS[type][1] * (1 + isComplex));
    const isPlain = !isComplex && kind % 10 < 2;
    values.set(
      name,
      isPlain
        ? matrixOf(rows, columns, reader.numbers({ type, bytes: data }), kind % 10 === 1 ? "char" : "double")
        : new Beyond("a complex or sparse matrix of level 4"),
    );
    at += 20 + nameLength + data.length;
  }
  return values;
}

export function readMatFile(bytes: Uint8Array): Map<string, Value> {
  if (new TextDecoder().decode(bytes.subarray(0, 7)) === "Octave-")
    throw new Unreadable("it is in Octave's binary format. Save it with save -v7");
  if (bytes.subarray(0, 4).includes(0)) return readLevel4(bytes);
  const mark = String.fromCharCode(...cut(bytes, HEADER_BYTES - 2, 2));
  if (new TextDecoder().decode(bytes.subarray(0, HEADER_BYTES)).match(/^MATLAB 7\.3|^.HDF/))
    throw new Unreadable("it is of version 7.3. In MATLAB, load it and save it again with save(file, '-v7')");
  if (mark !== "IM" && mark !== "MI") throw new Unreadable("it is neither a MAT file nor a table of numbers");
  const reader = new Reader(mark === "IM");
  return new Map(
    reader
      .pieces(bytes.subarray(HEADER_BYTES))
      .map((piece) => reader.variable(piece, 0))
      .filter(([name]) => name !== ""),
  );
}
