import type { Model } from "../core/model.js";
import type { Block, Presentation, Table } from "./presentation.js";

function narrowTable(table: Table, isLeftOut: (name: string) => boolean): Table {
  const side = table.namesIn ?? "rows";
  const kept = [...table[side].keys()].filter((i) => !isLeftOut(table[side][i]));
  const picked = <Item>(items: readonly Item[]): Item[] => kept.map((i) => items[i]);
  const places = table.brief?.[side]?.map((i) => kept.indexOf(i)).filter((i) => i >= 0);
  const common = { ...table, [side]: picked(table[side]), brief: { ...table.brief, [side]: places } };
  if (side === "rows")
    return { ...common, notes: table.notes && picked(table.notes), valueAt: (i, j) => table.valueAt(kept[i], j) };
  const format = "decimals" in table.format ? table.format : picked(table.format);
  return { ...common, format, valueAt: (i, j) => table.valueAt(i, kept[j]) };
}

/** Without the rows and curves of the variables that were not chosen. A plot that the file asks for stays whole. */
export function narrowed(presentation: Presentation, model: Model, chosen: readonly string[]): Presentation {
  const others = new Set(model.variables.filter((name) => !chosen.includes(name)));
  const narrow = (block: Block): Block[] => {
    if (block.kind === "table") {
      const table = narrowTable(block, (name) => others.has(name));
      return table.rows.length > 0 && table.columns.length > 0 ? [table] : [];
    }
    if (block.kind !== "curves") return [block];
    const curves = block.curves.filter(({ name }) => !others.has(name));
    // Such a file's columns are named by their place.
    return block.csv?.headers ? [block] : curves.length > 0 ? [{ ...block, curves }] : [];
  };
  return presentation.role === "aside"
    ? presentation
    : { ...presentation, blocks: presentation.blocks.flatMap(narrow) };
}
