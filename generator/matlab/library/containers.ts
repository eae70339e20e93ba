// Structures and cell arrays.

import { asHandle, type BuiltIn, type BuiltIns } from "../call.js";
import { concatenated, picked } from "../indexing.js";
import type { Machine } from "../machine.js";
import {
  Beyond,
  EMPTY,
  asMatrix,
  asScalar,
  asString,
  asStrings,
  cellOf,
  fieldOf,
  isString,
  knownScalar,
  logical,
  matrixOf,
  requireKnown,
  scalar,
  sizeOfValue,
  stringList,
  tabulate,
  type CellArray,
  type Matrix,
  type Scalar,
  type Struct,
  type Value,
} from "../values.js";
import { asGrid, shapeIn } from "./arrays.js";

function asStruct(value: Value | undefined): Struct {
  const struct = requireKnown(value);
  if (struct.kind !== "struct") throw new Beyond("code that takes something else for a structure");
  return struct;
}

function allFields(value: Value | undefined): ReadonlyMap<string, Value> {
  if (asStruct(value).live) throw new Beyond("a list of all that is in one of Dynare's structures");
  return asStruct(value).fields;
}

const ofKind =
  (holds: (value: Value) => boolean): BuiltIn =>
  ([value]) =>
    logical(holds(requireKnown(value)));

function entriesIn(value: Value, isCell: boolean): readonly Value[] {
  const grid = asGrid(value);
  if (grid.kind === "matrix") return grid.elements.map((element) => matrixOf(1, 1, [element], grid.type));
  return isCell || grid.ofStructs ? grid.elements : grid.elements.map((entry) => cellOf(1, 1, [entry]));
}

/** `cellfun` and `arrayfun`. */
const applying =
  (isCell: boolean): BuiltIn =>
  ([callee, ...rest], machine) => {
    const first = rest.findIndex((arg, k) => k > 0 && isString(arg));
    const [lists, options] = first < 0 ? [rest, []] : [rest.slice(0, first), rest.slice(first)];
    if (options.length > 0 && (options.length !== 2 || !/^un/i.test(asString(options[0]))))
      throw new Beyond("this option of cellfun or arrayfun");
    const [rows, columns] = sizeOfValue(lists[0]);
    const entries = lists.map((list) => entriesIn(list, isCell));
    const results = entries[0].map((_, k) =>
      machine.kept(
        requireKnown(
          asHandle(machine, callee).call(
            entries.map((list) => list[k]),
            1,
          )[0],
        ),
        machine.stem,
      ),
    );
    if (options.length > 0 && knownScalar(options[1]) === 0) return cellOf(rows, columns, results);
    return matrixOf(rows, columns, results.map(asScalar), (results[0] as Matrix | undefined)?.type);
  };

function equality(machine: Machine, a: Value, b: Value): Scalar {
  const { math } = machine;
  if (requireKnown(a).kind !== requireKnown(b).kind || sizeOfValue(a).join() !== sizeOfValue(b).join()) return 0;
  if (a.kind === "cell")
    return math.reduce(
      a.elements.map((entry, k) => equality(machine, entry, (b as CellArray).elements[k])),
      math.and,
      1,
    );
  return math.reduce(
    asMatrix(a).elements.map((element, k) => math.compare("==", element, asMatrix(b).elements[k])),
    math.and,
    1,
  );
}

export const CONTAINERS: BuiltIns = {
  struct(args) {
    const fields = new Map<string, Value>();
    for (let k = 0; k < args.length; k += 2) {
      const value = args[k + 1] ?? requireKnown(undefined);
      if (value.kind === "cell" && value.elements.length !== 1)
        throw new Beyond("an array of structures that struct makes");
      fields.set(asString(args[k]), value.kind === "cell" ? value.elements[0] : value);
    }
    return { kind: "struct", fields };
  },
  fieldnames: ([value]) => stringList([...allFields(value).keys()]),
  struct2cell: ([value]) => cellOf(allFields(value).size, 1, [...allFields(value).values()]),
  cell2struct: ([values, names]) => ({
    kind: "struct",
    fields: new Map(asStrings(names).map((name, k) => [name, entriesIn(values, true)[k] ?? requireKnown(undefined)])),
  }),
  isfield([value, names]) {
    const has = (name: string): number => {
      if (requireKnown(value).kind !== "struct") return 0;
      return Number(fieldOf(value as Struct, name) !== undefined || allFields(value).has(name));
    };
    return names?.kind === "cell"
      ? matrixOf(names.rows, names.columns, asStrings(names).map(has), "logical")
      : logical(has(asString(names)));
  },
  getfield: ([value, ...names]) =>
    names.reduce((struct, name) => requireKnown(fieldOf(asStruct(struct), asString(name))), value),
  setfield: ([value, name, field, more]) =>
    more
      ? new Beyond("setfield of several levels")
      : { ...asStruct(value), fields: new Map(asStruct(value).fields).set(asString(name), field) },
  rmfield: ([value, names]) => ({
    kind: "struct",
    fields: new Map([...allFields(value)].filter(([name]) => !asStrings(names).includes(name))),
  }),
  cell: (args) =>
    cellOf(
      ...shapeIn(args),
      tabulate(...shapeIn(args), () => EMPTY),
    ),
  num2cell: ([value, side]) =>
    side ? new Beyond("num2cell along one side") : cellOf(...sizeOfValue(value), entriesIn(value, false)),
  cell2mat([value]) {
    if (value?.kind !== "cell") return asMatrix(value);
    const lines = Array.from({ length: value.rows }, (_, i) =>
      concatenated(picked(value, [scalar(i + 1), undefined]).elements, false),
    );
    return concatenated(lines, true);
  },
  deal: (args, _, outputs) => (args.length === 1 ? Array<Value>(Math.max(1, outputs)).fill(args[0]) : args),
  cellfun: applying(true),
  arrayfun: applying(false),
  isequal: ([first, ...rest], machine) =>
    logical(
      machine.math.reduce(
        rest.map((other) => equality(machine, first, other)),
        machine.math.and,
        1,
      ),
    ),
  ischar: ofKind(isString),
  iscell: ofKind((value) => value.kind === "cell" && !value.ofStructs),
  iscellstr: ofKind((value) => value.kind === "cell" && value.elements.every(isString)),
  isstruct: ofKind((value) => value.kind === "struct" || (value.kind === "cell" && value.ofStructs === true)),
  isnumeric: ofKind((value) => value.kind === "selection" || (value.kind === "matrix" && value.type === "double")),
  islogical: ofKind((value) => value.kind === "matrix" && value.type === "logical"),
};
