import { csvTable, type Cell } from "./csv.js";
import type { Curve, Curves, Presentation, Table } from "./presentation.js";

const groupOf = ({ csv }: Table | Curves, part: 0 | 1): Cell[] => (csv!.group ? [csv!.group[part]] : []);

/** A curve's own column, and those of its band and of the series beside it. */
function columnsOf({ name, values, band, beside = [] }: Curve): (readonly [string, Float64Array])[] {
  const others = [...beside, ...(band ? Object.entries(band) : [])];
  return [[name, values], ...others.map(([label, own]) => [`${name} ${label}`, own] as const)];
}

const allColumns = ({ curves, shading = [] }: Curves): (readonly [string, Float64Array])[] => [
  ...curves.flatMap(columnsOf),
  ...shading,
];

/** A line for each period of each block, and a column for each curve. Curves with parts get a line each, and a column for each part. */
function curvesCsv(blocks: readonly Curves[]): string {
  const [first] = blocks;
  const hasParts = first.curves[0].parts !== undefined;
  const partNames = [...new Set(first.curves.flatMap(({ parts = [] }) => parts.map(([label]) => label)))];
  const names = hasParts ? partNames : (first.csv!.headers ?? allColumns(first).map(([name]) => name));
  const free = (title: Cell): string => (names.includes(`${title}`) ? free(`${title}_`) : `${title}`);
  function* lines(): Generator<Cell[]> {
    for (const block of blocks) {
      const { x, curves, dates } = block;
      for (const curve of hasParts ? curves : [undefined]) {
        const parts = new Map(curve?.parts);
        const columns = curve
          ? [...partNames.map((name) => parts.get(name)), curve.values]
          : allColumns(block).map(([, values]) => values);
        for (let t = 0; t < curves[0].values.length; t++) {
          const place = [typeof x === "number" ? x + t : x[t], ...(dates ? [dates[t]] : [])];
          yield [
            ...groupOf(block, 1),
            ...(curve ? [curve.name] : []),
            ...place,
            ...columns.map((values) => (values ? values[t] : 0)),
          ];
        }
      }
    }
  }
  const keys = [...groupOf(first, 0), ...(hasParts ? ["variable"] : []), first.axis, ...(first.dates ? ["date"] : [])];
  return csvTable([...keys.map(free), ...names, ...(hasParts ? [free("total")] : [])], lines());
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
