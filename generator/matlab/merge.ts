// Where paths of the generated code meet, a number that differs between them gets a local that each path sets.

import {
  Beyond,
  fieldOf,
  isString,
  matrixOf,
  reshaped,
  type CellArray,
  type Grid,
  type Matrix,
  type Scalar,
  type Struct,
  type Value,
} from "./values.js";

/** Gives the element that stands for these, one from each path. */
export type Meet = (elements: readonly Scalar[], stem: string) => Scalar;

/** What a path that never set the variable has for it. MATLAB would stop if it were read. */
function undefinedLike(value: Value): Value {
  if (value.kind === "matrix" && value.type !== "char")
    return reshaped(
      value,
      value.rows,
      value.columns,
      value.elements.map(() => NaN),
    );
  if (value.kind === "struct") return { ...value, fields: new Map() };
  return value.kind === "cell" ? { ...value, elements: value.elements.map(undefinedLike) } : value;
}

export const elementStem = (stem: string, place: number, count: number): string =>
  count > 1 ? `${stem}_${place + 1}` : stem;

/** The value after paths that have these values meet. */
export function merged(given: readonly (Value | undefined)[], stem: string, meet: Meet, at: number): Value {
  const first = given.find((value) => value !== undefined)!;
  if (given.every((value) => value === first)) return first;
  const values = given.map((value) => value ?? undefinedLike(first));
  const unknown = values.find((value) => value instanceof Beyond);
  if (unknown) return unknown;
  const unlike = new Beyond(`code that gives ${stem} a size, a kind or a text that depends on numbers`, at);
  if (values.some(({ kind }) => kind !== first.kind)) return unlike;
  if (first.kind === "struct") {
    const structs = values as Struct[];
    const names = new Set(structs.flatMap(({ fields }) => [...fields.keys()]));
    const fields = [...names].map(
      (name) =>
        [
          name,
          merged(
            structs.map((struct) => fieldOf(struct, name)),
            name,
            meet,
            at,
          ),
        ] as const,
    );
    return structs.every(({ live }) => live === first.live) ? { ...first, fields: new Map(fields) } : unlike;
  }
  if (first.kind !== "matrix" && first.kind !== "cell")
    return values.every((value) => value === first) ? first : unlike;
  const { rows, columns, elements } = first;
  if ((values as Grid<unknown>[]).some((grid) => grid.rows !== rows || grid.columns !== columns)) return unlike;
  const stemAt = (place: number): string => elementStem(stem, place, elements.length);
  if (first.kind === "cell")
    return {
      ...first,
      elements: elements.map((_, k) =>
        merged(
          (values as CellArray[]).map((cell) => cell.elements[k]),
          stemAt(k),
          meet,
          at,
        ),
      ),
    };
  const matrices = values as Matrix[];
  const isSame = (k: number): boolean => matrices.every((matrix) => Object.is(matrix.elements[k], elements[k]));
  if (matrices.some(isString) && !elements.every((_, k) => isSame(k))) return unlike;
  const met = first.elements.map((element, k) =>
    isSame(k)
      ? element
      : meet(
          matrices.map((matrix) => matrix.elements[k]),
          stemAt(k),
        ),
  );
  return matrixOf(rows, columns, met, matrices.every(({ type }) => type === first.type) ? first.type : "double");
}
