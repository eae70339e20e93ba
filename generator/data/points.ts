import { byName } from "../../runtime/core/names.js";
import { delimitedSheet } from "./delimited.js";
import { numbersOf } from "./numbers.js";
import { dataFault, isBlank, textOf } from "./sheet.js";

/** Row names, and what draws.csv has beside the parameters: .chain, .iteration, .draw and lp__. */
const isAside = (name: string): boolean => /^$|^\.|__$/.test(name);

/** A table whose first row names what is swept. `known` are names that it may have, which show its delimiter. */
export function readPoints(
  file: string,
  content: string | Uint8Array,
  known: readonly string[],
): Record<string, number[]> {
  const sheet = delimitedSheet(file, content, known);
  const [header, ...rows] = sheet.rows.filter((row) => !isBlank(row));
  if (rows.length === 0) throw dataFault(file, `${file} needs a row of names, and a row for each point.`);
  const names = header.cells.map(textOf);
  const places = [...names.keys()].filter((place) => !isAside(names[place]));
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
