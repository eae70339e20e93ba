// A large model's results, cut to what a person reads on a terminal.

import { counted } from "../core/names.js";
import type { Block, Curves, Table } from "./presentation.js";

/** About twenty screens. Every table of a Smets–Wouters model fits. */
const MOST_LINES = 1000;
const [FIRST_ROWS, FIRST_COLUMNS, FIRST_GROUPS] = [20, 6, 3];

const WHERE_THE_WHOLE_IS =
  "These results were shortened. The whole is in report.html, and in the files that --json PATH and --csv write. To choose the variables shown, add --vars NAME,NAME.";

const shownOf = (table: Table, side: "rows" | "columns"): readonly number[] =>
  table.brief?.[side] ?? [...table[side].keys()];
const movingIn = ({ curves }: Curves): Curves["curves"] => curves.filter(({ isStill }) => !isStill);
const isSketched = (block: Block): block is Curves => block.kind === "curves" && typeof block.inText === "object";

/** A wide table is printed in panels, of about FIRST_COLUMNS each. */
function linesOf(block: Block): number {
  if (block.kind === "table")
    return shownOf(block, "rows").length * Math.ceil(shownOf(block, "columns").length / FIRST_COLUMNS);
  return isSketched(block) ? movingIn(block).length : 0;
}

function shortTable(table: Table): Table {
  const [rows, columns] = [shownOf(table, "rows"), shownOf(table, "columns")];
  const cuts = [
    ...(rows.length > FIRST_ROWS ? [`${FIRST_ROWS} of ${rows.length} rows`] : []),
    ...(columns.length > FIRST_COLUMNS ? [`${FIRST_COLUMNS} of ${columns.length} columns`] : []),
  ];
  if (cuts.length === 0) return table;
  const rest = `The first ${cuts.join(", and ")}.`;
  return { ...table, brief: { rows: rows.slice(0, FIRST_ROWS), columns: columns.slice(0, FIRST_COLUMNS), rest } };
}

function shortCurves(block: Curves): Curves {
  const moving = movingIn(block);
  if (moving.length <= FIRST_ROWS) return block;
  const footnotes = [...(block.footnotes ?? []), `The first ${FIRST_ROWS} of ${moving.length} that move.`];
  return { ...block, curves: moving.slice(0, FIRST_ROWS), footnotes };
}

export function shortened(blocks: readonly Block[]): readonly Block[] {
  if (blocks.reduce((sum, block) => sum + linesOf(block), 0) <= MOST_LINES) return blocks;
  const later: Block[] = blocks.filter((block) => isSketched(block) && block.group !== undefined).slice(FIRST_GROUPS);
  const kept = blocks
    .filter((block) => !later.includes(block))
    .map((block) =>
      block.kind === "table" && !block.forPaper ? shortTable(block) : isSketched(block) ? shortCurves(block) : block,
    );
  const lines = [
    ...(later.length > 0 ? [`Not shown: the responses to ${counted(later.length, "more shock")}.`] : []),
    WHERE_THE_WHOLE_IS,
  ];
  return [...kept, { kind: "remark", lines: lines.map((text) => [text]) }];
}
