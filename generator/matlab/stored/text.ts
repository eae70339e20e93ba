import { LIMITS } from "../../parse/limits.js";
import { Beyond, cellOf, characterMatrix, matrixOf, tabulate, type Matrix, type Value } from "../values.js";

export class Unreadable {
  constructor(readonly reason: string) {}
}

function numberOf(word: string): number {
  if (/^[+-]?(nan|na)$/i.test(word)) return NaN;
  const value = /^[+-]?inf$/i.test(word) ? (word[0] === "-" ? -Infinity : Infinity) : Number(word.replace(/d/i, "e"));
  if (Number.isNaN(value) || /^0[box]/i.test(word)) throw new Unreadable(`"${word.slice(0, 40)}" is not a number`);
  return value;
}

/** Numbers in rows, apart by spaces, commas or semicolons. */
export function readTextTable(text: string): Matrix {
  const lines = text.split(/\r\n?|\n/).map((line) =>
    line
      .replace(/[%#].*/, "")
      .split(/[\s,;]+/)
      .filter(Boolean),
  );
  const rows = lines.filter(({ length }) => length > 0).map((words) => words.map(numberOf));
  if (rows.some(({ length }) => length !== rows[0].length)) throw new Unreadable("its rows differ in length");
  return matrixOf(
    rows.length,
    rows[0]?.length ?? 0,
    tabulate(rows.length, rows[0]?.length ?? 0, (i, j) => rows[i][j]),
  );
}

/** What Octave's `save` writes unless it is told otherwise: numbers, strings and plain structures. */
export function readOctaveText(text: string): Map<string, Value> {
  const entries = text.split(/^[#%] name: /m).slice(1);
  let next = 0;

  function read(depth: number): [string, Value] {
    if (depth > LIMITS.nesting || next >= entries.length) throw new RangeError();
    const [name, ...lines] = entries[next++].split(/\r?\n/);
    const said = (key: string): string | undefined =>
      lines
        .find((line) => line.startsWith(`# ${key}: `))
        ?.slice(key.length + 4)
        .trim();
    const body = lines.filter((line) => !line.startsWith("# "));
    const type = said("type")?.replace("global ", "") ?? "";
    if (/^(scalar|matrix|bool|bool matrix|null_matrix)$/.test(type)) {
      const kind = type.startsWith("bool") ? "logical" : "double";
      if (!said("ndims")) return [name, { ...readTextTable(body.join("\n")), type: kind }];
      // A line of sizes, and then the elements column by column.
      const [[rows, columns, more], { elements }] = [
        (body[0] ?? "").trim().split(/\s+/).map(Number),
        readTextTable(body.slice(1).join("\n")),
      ];
      if (more === undefined && elements.length !== rows * columns) throw new RangeError();
      return [
        name,
        more === undefined ? matrixOf(rows, columns, elements, kind) : new Beyond("arrays of three dimensions"),
      ];
    }
    if (/string$/.test(type) && !said("ndims")) return [name, characterMatrix(body.slice(0, Number(said("elements"))))];
    if (type === "scalar struct")
      return [
        name,
        { kind: "struct", fields: new Map(Array.from({ length: Number(said("length")) }, () => read(depth + 1))) },
      ];
    if (type === "cell" && !said("ndims")) {
      const [rows, columns] = [Number(said("rows")), Number(said("columns"))];
      return [
        name,
        cellOf(
          rows,
          columns,
          tabulate(rows, columns, () => read(depth + 1)[1]),
        ),
      ];
    }
    if (/struct|cell|class|function/.test(type)) throw new Unreadable(`it holds a ${type}. Save it with save -v7`);
    return [name, new Beyond(`a stored value of the type "${type}". Save it with save -v7`)];
  }

  const values = new Map<string, Value>();
  while (next < entries.length) values.set(...read(0));
  return values;
}
