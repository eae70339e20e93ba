import { byName } from "../../runtime/core/names.js";
import { decode } from "../parse/decode.js";
import { delimitedSheet } from "./delimited.js";
import { numbersOf } from "./numbers.js";
import { dataFault, isBlank, textOf } from "./sheet.js";

/** Row names, and what samplers write beside the parameters, such as .chain, chain and lp__. */
const ASIDE = /^$|^\.|__$|^(chain|draw|iteration)$/;

/** Stan writes comments after #, and NumPy its row of names. Lines keep their numbers. */
function withoutComments(text: string): string {
  const hasNames = /^[^#\d\s+.-]|^\.[a-z]/im.test(text);
  return hasNames ? text.replace(/^#.*/gm, "") : text.replace(/^#\s*/, "");
}

/** A table whose first row names what is swept. `known` are names that it may have, which show its delimiter. */
export function readPoints(
  file: string,
  content: string | Uint8Array,
  known: readonly string[],
): Record<string, number[]> {
  const sheet = delimitedSheet(file, withoutComments(typeof content === "string" ? content : decode(content)), known);
  const [header, ...rows] = sheet.rows.filter((row) => !isBlank(row));
  if (rows.length === 0) throw dataFault(file, `${file} needs a row of names, and a row for each point.`);
  const names = header.cells.map(textOf);
  // In a sweep's own file, the results start at the verdict.
  const end = names.at(-1) === "cause" && names.includes("verdict") ? names.indexOf("verdict") : names.length;
  const places = [...names.keys()]
    .slice(0, end)
    .filter((place) => known.includes(names[place]) || !ASIDE.test(names[place]));
  const twice = places.find((place) => names.indexOf(names[place]) < place);
  if (twice !== undefined) throw dataFault(file, `${file} has two columns for ${names[twice]}.`, header.line);
  const uneven = rows.find(({ cells }) => cells.length !== names.length);
  if (uneven)
    throw dataFault(
      file,
      `Line ${uneven.line} of ${file} has ${uneven.cells.length} cells, and the row of names has ${names.length}.`,
      uneven.line,
    );
  const columns = numbersOf(
    sheet,
    places.map((place) => rows.map(({ cells, line }) => ({ cell: cells[place], name: names[place], line }))),
    "Write a plain number.",
  );
  columns.forEach((column, k) => {
    const line = rows[column.findIndex((value) => !Number.isFinite(value))]?.line;
    if (line) throw dataFault(file, `${names[places[k]]} has no finite value in line ${line} of ${file}.`, line);
  });
  return byName(
    places.map((place) => names[place]),
    (k) => columns[k],
  );
}
