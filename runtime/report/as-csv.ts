import { csvTable, type Cell } from "./csv.js";
import type { Curves, Presentation, Table } from "./presentation.js";

const groupOf = ({ csv }: Table | Curves, part: 0 | 1): Cell[] => (csv!.group ? [csv!.group[part]] : []);

/** A line for each period of each block, and a column for each curve. */
function curvesCsv(blocks: readonly Curves[]): string {
  const names = blocks[0].curves.map(({ name }) => name);
  const free = (title: Cell): string => (names.includes(`${title}`) ? free(`${title}_`) : `${title}`);
  function* lines(): Generator<Cell[]> {
    for (const block of blocks) {
      const { x, curves } = block;
      for (let t = 0; t < curves[0].values.length; t++)
        yield [...groupOf(block, 1), typeof x === "number" ? x + t : x[t], ...curves.map(({ values }) => values[t])];
    }
  }
  return csvTable([...[...groupOf(blocks[0], 0), blocks[0].axis].map(free), ...names], lines());
}

function tablesCsv(tables: readonly Table[]): string {
  const [first] = tables;
  const csv = first.csv!;
  if ("entry" in csv) {
    const lines = tables.flatMap((table) =>
      table.rows.flatMap((row, i) =>
        table.columns.map((column, j) => [...groupOf(table, 1), row, column, table.valueAt(i, j)]),
      ),
    );
    return csvTable([...groupOf(first, 0).map(String), csv.key, ...csv.entry], lines);
  }
  const headers = tables.flatMap((table) => ("headers" in table.csv! ? table.csv.headers : []));
  const lines = first.rows.map((row, i) => [
    row,
    ...(csv.notes ? [first.notes?.[i]] : []),
    ...tables.flatMap((table) => table.columns.map((_, j) => table.valueAt(i, j))),
  ]);
  return csvTable([csv.key, ...(csv.notes ? [csv.notes] : []), ...headers], lines);
}

/** A result's tidy tables, each with its file's name, less the ending. */
export function asCsv({ blocks }: Presentation): [name: string, text: string][] {
  const files = new Map<string, (Table | Curves)[]>();
  for (const block of blocks)
    if ("csv" in block && block.csv) files.set(block.csv.file, [...(files.get(block.csv.file) ?? []), block]);
  return [...files].map(([name, parts]) => [
    name,
    parts[0].kind === "table" ? tablesCsv(parts as Table[]) : curvesCsv(parts as Curves[]),
  ]);
}
