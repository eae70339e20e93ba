// Functions along the columns of a matrix, or along a vector.

import type { BuiltIn, BuiltIns } from "../call.js";
import type { Machine } from "../machine.js";
import { countOf } from "../open-indices.js";
import { broadcast, computed, mapped, matrixProduct } from "../operators.js";
import {
  Beyond,
  EMPTY,
  asMatrix,
  asString,
  columnVector,
  isString,
  knownScalar,
  matrixOf,
  rowVector,
  scalar,
  sizeOfValue,
  transposed,
  type Matrix,
  type Scalar,
  type Value,
} from "../values.js";

type Along = (line: readonly Scalar[]) => Scalar[];

/** Applies `along` to each column, or to each row if `side` or a row vector says so. */
function eachLine(
  machine: Machine,
  value: Value | undefined,
  side: Value | undefined,
  along: Along,
  type?: Matrix["type"],
): Matrix {
  const given = asMatrix(value);
  const isWhole = (isString(side) && asString(side) === "all") || (!side && given.rows + given.columns === 0);
  const matrix = isWhole ? columnVector(given.elements) : given;
  const direction = isWhole ? 1 : side ? knownScalar(side) : matrix.rows === 1 ? 2 : 1;
  if (direction !== 1 && direction !== 2) throw new Beyond("arrays of three dimensions");
  const { rows, columns, elements } = direction === 2 ? transposed(matrix) : matrix;
  machine.spend(elements.length >> 3);
  const lines = Array.from({ length: columns }, (_, j) =>
    along(elements.slice(j * rows, (j + 1) * rows)).map((element) => machine.bounded(element)),
  );
  const result = matrixOf(lines[0]?.length ?? 1, columns, lines.flat(), type);
  return direction === 2 ? transposed(result) : result;
}

/** An element that a mask drops counts as `neutral`. */
const unmasked = ({ math }: Machine, value: Value | undefined, neutral: number): Value | undefined =>
  value?.kind === "selection"
    ? columnVector(value.elements.map((element, k) => math.choose(value.kept[k], element, neutral)))
    : value;

const reducing =
  (operation: "add" | "multiply" | "and" | "or", neutral: number, type?: Matrix["type"]): BuiltIn =>
  ([value, side], machine) => {
    const { math } = machine;
    const along: Along = (line) => [
      math.reduce(type ? line.map((element) => math.truth(element)) : line, math[operation], neutral),
    ];
    return eachLine(machine, unmasked(machine, value, neutral), side, along, type);
  };

const accumulating =
  (operation: "add" | "multiply"): BuiltIn =>
  ([value, side], machine) =>
    sizeOfValue(value).includes(0)
      ? value
      : eachLine(machine, value, side, (line) => {
          let total: Scalar | undefined;
          return line.map(
            (element) =>
              (total = machine.hold(total === undefined ? element : machine.math[operation](total, element))),
          );
        });

/** A known NaN is passed over, as in MATLAB. One in generated code may stand for a complex number, and so spreads. */
const extreme =
  (name: "max" | "min"): BuiltIn =>
  ([value, other, side], machine, outputs) => {
    const { math } = machine;
    const better = (a: Scalar, b: Scalar): Scalar =>
      Number.isNaN(a) ? b : Number.isNaN(b) ? a : math.call(name, a, b);
    if (other && !side) return broadcast(machine, [value, other], better);
    if (value?.kind === "selection" && outputs <= 1) {
      const best = math.reduce(
        asMatrix(unmasked(machine, value, name === "max" ? -Infinity : Infinity)).elements,
        better,
        NaN,
      );
      return scalar(math.choose(countOf(machine, value), best, NaN));
    }
    if (sizeOfValue(value).includes(0)) return [EMPTY, EMPTY];
    const bestOf = (line: readonly Scalar[]): Scalar => machine.hold(math.reduce(line, better, NaN));
    const placeOf: Along = (line) => {
      const best = bestOf(line);
      return [
        line.reduceRight<Scalar>(
          (later, element, k) => machine.bounded(math.choose(math.compare("==", element, best), k + 1, later)),
          1,
        ),
      ];
    };
    const best = eachLine(machine, value, side, (line) => [math.reduce(line, better, NaN)]);
    return outputs > 1 ? [best, eachLine(machine, value, side, placeOf)] : best;
  };

const meanOf = ({ math }: Machine, line: readonly Scalar[]): Scalar => math.divide(math.sum(line), line.length);

const variance: BuiltIn = ([value, weight, side], machine) =>
  eachLine(machine, value, side, (line) => {
    const { math } = machine;
    const mean = machine.hold(meanOf(machine, line), "mean");
    const isWhole = weight && !sizeOfValue(weight).includes(0) && knownScalar(weight) === 1;
    return [
      math.divide(
        math.sum(line.map((element) => math.power(math.subtract(element, mean), 2))),
        Math.max(1, line.length - (isWhole ? 0 : 1)),
      ),
    ];
  });

function vectorOf(value: Value | undefined, user: string): readonly Scalar[] {
  const { rows, columns, elements } = asMatrix(value);
  if (rows > 1 && columns > 1) throw new Beyond(`${user} of a matrix`);
  return elements;
}

export const REDUCTIONS: BuiltIns = {
  sum: reducing("add", 0),
  prod: reducing("multiply", 1),
  all: reducing("and", 1, "logical"),
  any: reducing("or", 0, "logical"),
  cumsum: accumulating("add"),
  cumprod: accumulating("multiply"),
  max: extreme("max"),
  min: extreme("min"),
  mean: ([value, side], machine) => eachLine(machine, value, side, (line) => [meanOf(machine, line)]),
  median: ([value, side], machine) =>
    eachLine(machine, value, side, (line) => {
      const sorted = computed(machine, "sortedWithPlaces", 2 * line.length, line, 1);
      return [line.length === 0 ? NaN : meanOf(machine, [sorted[(line.length - 1) >> 1], sorted[line.length >> 1]])];
    }),
  var: variance,
  std: (args, machine) => mapped(variance(args, machine, 1) as Value, (element) => machine.math.call("sqrt", element)),
  diff([value, order], machine) {
    if (order) throw new Beyond("diff of a higher order");
    return asMatrix(value).elements.length <= 1
      ? EMPTY
      : eachLine(machine, value, undefined, (line) =>
          line.slice(1).map((element, k) => machine.math.subtract(element, line[k])),
        );
  },
  nnz: ([value], { math }) => scalar(math.sum(asMatrix(value).elements.map((element) => math.truth(element)))),
  dot: ([a, b], machine) => matrixProduct(machine, rowVector(vectorOf(a, "dot")), columnVector(vectorOf(b, "dot"))),
  norm([value, kind = scalar(2)], { math }) {
    const name = isString(kind) ? asString(kind).toLowerCase() : undefined;
    const power = name === "fro" ? 2 : name === "inf" ? Infinity : knownScalar(kind);
    const sizes = (name === "fro" ? asMatrix(value).elements : vectorOf(value, "this norm")).map((element) =>
      math.call("abs", element),
    );
    if (!(power >= 1)) throw new Beyond("this norm");
    if (power === Infinity) return scalar(math.reduce(sizes, (a, b) => math.call("max", a, b), 0));
    return scalar(math.power(math.sum(sizes.map((size) => math.power(size, power))), 1 / power));
  },
  find([value, count, end], machine, outputs) {
    const { math } = machine;
    const { rows, columns, elements } = asMatrix(value);
    const isLast = end !== undefined && asString(end) === "last";
    if (outputs > 1) throw new Beyond("find with several outputs");
    if (elements.every((element) => typeof element === "number")) {
      const all = elements.flatMap((element, k) => (element === 0 ? [] : k + 1));
      const places = !count ? all : isLast ? all.slice(-knownScalar(count)) : all.slice(0, knownScalar(count));
      return places.length === 0 && elements.length <= 1
        ? EMPTY
        : rows === 1 && columns > 1
          ? rowVector(places)
          : columnVector(places);
    }
    const flags = (isLast ? elements.toReversed() : elements).map((element) => math.truth(element));
    let before: Scalar = 0;
    const kept = flags.map((flag) => {
      const isKept = count ? math.and(flag, math.compare("<", before, knownScalar(count))) : flag;
      before = machine.hold(math.add(before, flag), "count");
      return isKept;
    });
    return { kind: "selection", elements: elements.map((_, k) => k + 1), kept: isLast ? kept.toReversed() : kept };
  },
  sort([value, ...rest], machine) {
    const direction = rest.some((arg) => isString(arg) && asString(arg) === "descend") ? -1 : 1;
    const side = rest.find((arg) => !isString(arg));
    if (sizeOfValue(value).includes(0)) return [value, value];
    const half = (which: number): Matrix =>
      eachLine(machine, value, side, (line) =>
        computed(machine, "sortedWithPlaces", 2 * line.length, line, direction).slice(
          which * line.length,
          (which + 1) * line.length,
        ),
      );
    return [{ ...half(0), type: asMatrix(value).type }, half(1)];
  },
};
