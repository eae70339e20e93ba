import type { BuiltIn, BuiltIns } from "../call.js";
import { mapped } from "../operators.js";
import {
  EMPTY,
  Mistake,
  asMatrix,
  asString,
  asStrings,
  cellOf,
  characterMatrix,
  columnVector,
  isString,
  known,
  knownScalar,
  matrixOf,
  requireElements,
  requireKnown,
  rowStrings,
  rowVector,
  scalar,
  sizeOfValue,
  stringList,
  stringValue,
  transposed,
  type CellArray,
  type Scalar,
  type Value,
} from "../values.js";
import { formattedText, generalFormat } from "./format.js";

/** A string gives a string, and a cell array a cell array. */
const editing =
  (edit: (text: string, ...rest: string[]) => string): BuiltIn =>
  ([value, ...args]) => {
    const edited = (entry: Value): Value =>
      characterMatrix(rowStrings(entry).map((text) => edit(text, ...args.map(asString))));
    return value?.kind === "cell" ? { ...value, elements: value.elements.map(edited) } : edited(value);
  };

const textOf = (value: Value): string | undefined =>
  isString(requireKnown(value)) ? rowStrings(value).join("\n") : undefined;

/** Either side may be a cell array. */
const comparing =
  (holds: (a: string, b: string, rest: readonly Value[]) => boolean): BuiltIn =>
  ([a, b, ...rest]) => {
    const [left, right] = [a, b].map((value) =>
      requireKnown(value).kind === "cell" ? (value as CellArray) : cellOf(1, 1, [value]),
    );
    const { rows, columns, elements } = left.elements.length === 1 ? right : left;
    if (right.elements.length !== 1 && right.elements.length !== elements.length)
      throw new Mistake("a comparison of cell arrays of different sizes");
    const flags = elements.map((_, k) => {
      const [first, second] = [left, right].map((cell) => textOf(cell.elements[k % cell.elements.length]));
      return Number(first !== undefined && second !== undefined && holds(first, second, rest));
    });
    return matrixOf(rows, columns, flags, "logical");
  };

export const formatArguments = (args: readonly Value[]): (string | number)[] =>
  args.flatMap((arg): (string | number)[] => (isString(arg) ? [asString(arg)] : asMatrix(arg).elements.map(known)));

const stacked = (args: readonly Value[]): string[] =>
  args.flatMap((arg) => (arg.kind === "cell" ? asStrings(arg) : asMatrix(arg).rows === 0 ? [""] : rowStrings(arg)));

export const STRINGS: BuiltIns = {
  deblank: editing((text) => text.trimEnd()),
  strtrim: editing((text) => text.trim()),
  upper: editing((text) => text.toUpperCase()),
  lower: editing((text) => text.toLowerCase()),
  strrep: editing(
    (text, old, fresh) => (
      requireElements(text.length * (1 + fresh.length)),
      old === "" ? text : text.split(old).join(fresh)
    ),
  ),
  strcmp: comparing((a, b) => a === b),
  strcmpi: comparing((a, b) => a.toLowerCase() === b.toLowerCase()),
  strncmp: comparing((a, b, [count]) => a.length >= knownScalar(count) && b.startsWith(a.slice(0, knownScalar(count)))),
  contains: comparing((a, b) => a.includes(b)),
  startsWith: comparing((a, b) => a.startsWith(b)),
  endsWith: comparing((a, b) => a.endsWith(b)),
  strmatch([wanted, list, how]) {
    const [text] = asStrings(wanted);
    const matches = (entry: string): boolean => (how ? entry.trimEnd() === text.trimEnd() : entry.startsWith(text));
    const places = asStrings(list).flatMap((entry, k) => (matches(entry) ? k + 1 : []));
    return places.length > 0 ? columnVector(places) : EMPTY;
  },
  varlist_indices([wanted, list]) {
    const places = asStrings(wanted).map((text) => asStrings(list).indexOf(text) + 1);
    if (places.includes(0)) throw new Mistake("a list with a name that is not declared");
    return [columnVector(places), scalar(places.length)];
  },
  strfind([value, pattern]) {
    const find = (entry: Value): Value => {
      const [text, wanted] = [asString(entry), asString(pattern)];
      return rowVector(text.split("").flatMap((_, k) => (text.startsWith(wanted, k) ? k + 1 : [])));
    };
    return value?.kind === "cell" ? { ...value, elements: value.elements.map(find) } : find(value);
  },
  strcat(args) {
    const cell =
      args.find((arg) => arg.kind === "cell" && arg.elements.length !== 1) ?? args.find(({ kind }) => kind === "cell");
    const lists = args.map((arg) => (cell ? asStrings(arg) : asStrings(arg).map((text) => text.trimEnd())));
    const count = lists.find(({ length }) => length !== 1)?.length ?? 1;
    const texts = Array.from({ length: count }, (_, k) => lists.map((list) => list[k % list.length]).join(""));
    requireElements(count * (texts[0]?.length ?? 0));
    return cell?.kind === "cell" && cell.elements.length === count
      ? cellOf(cell.rows, cell.columns, texts.map(stringValue))
      : cell
        ? stringList(texts)
        : characterMatrix(texts);
  },
  strsplit: ([text, separator = stringValue(" ")]) =>
    transposed(
      stringList(
        asString(text)
          .split(asString(separator))
          .filter((piece, k, all) => piece !== "" || k === 0 || k === all.length - 1),
      ),
    ),
  strjoin: ([list, separator = stringValue(" ")]) => stringValue(asStrings(list).join(asString(separator))),
  char: (args) => characterMatrix(stacked(args)),
  strvcat: (args) => characterMatrix(stacked(args).filter(Boolean)),
  cellstr: ([value]) => (value?.kind === "cell" ? value : stringList(asStrings(value).map((text) => text.trimEnd()))),
  sprintf: ([format, ...args]) => stringValue(formattedText(asString(format), formatArguments(args))),
  int2str: ([value]) => stringValue(String(Math.sign(knownScalar(value)) * Math.round(Math.abs(knownScalar(value))))),
  num2str([value, format]) {
    if (isString(value)) return value;
    const number = knownScalar(value);
    if (isString(format)) return stringValue(formattedText(asString(format), [number]).trim());
    const digits = format
      ? knownScalar(format)
      : Number.isInteger(number)
        ? 16
        : Math.max(5, Math.floor(Math.log10(Math.abs(number))) + 5);
    return stringValue(generalFormat(number, Math.max(1, Math.min(17, digits || 1))));
  },
  str2double: ([text]) =>
    scalar(/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(asString(text)) ? Number(asString(text)) : NaN),
  ismember([wanted, list], { math }, outputs) {
    if (wanted?.kind !== "cell" && list?.kind !== "cell") {
      const isAmong = (element: Scalar): Scalar =>
        math.reduce(
          asMatrix(list).elements.map((other) => math.compare("==", element, other)),
          math.or,
          0,
        );
      const flags = mapped(wanted, isAmong, "logical");
      return outputs > 1
        ? [flags, mapped(wanted, (element) => asMatrix(list).elements.map(known).indexOf(known(element)) + 1)]
        : flags;
    }
    const [rows, columns] = wanted?.kind === "cell" ? sizeOfValue(wanted) : [asStrings(wanted).length, 1];
    const texts = asStrings(list);
    const places = asStrings(wanted).map((text) => texts.indexOf(text) + 1);
    return [matrixOf(rows, columns, places.map(Math.sign), "logical"), matrixOf(rows, columns, places)];
  },
};
