// The lines of sweep.csv. The cause comes last, since it alone may hold a comma.

import { csvLine } from "../report/csv.js";
import { columnOf } from "./measures.js";
import type { SweepPlan } from "./plan.js";
import type { SweepRow, SweepVerdict } from "./point-solver.js";
import type { Axis } from "./points.js";

/** What the columns are. */
export interface SweepShape {
  readonly axes: readonly Pick<Axis, "names" | "count" | "isGrid">[];
  readonly measures: readonly string[];
}

export const shapeOf = ({ axes, measures }: SweepPlan): SweepShape => ({
  axes: axes.map(({ names, count, isGrid }) => ({ names, count, isGrid })),
  measures: measures.map(columnOf),
});

export const sweptIn = ({ axes }: SweepShape): string[] => axes.flatMap(({ names }) => names);

export const headerOf = (shape: SweepShape): string =>
  csvLine([...sweptIn(shape), "verdict", ...shape.measures, "warnings", "cause"]);

export const lineOf = ({ values, verdict, measures, warnings, cause }: SweepRow): string =>
  csvLine([...Object.values(values), verdict, ...Object.values(measures), warnings.join(" "), cause]);

export interface ReadRow {
  /** What is swept, and then the measures. */
  readonly numbers: readonly number[];
  readonly verdict: SweepVerdict;
  readonly warnings: readonly string[];
  readonly cause: string;
}

export function rowReader(shape: SweepShape): (line: string) => ReadRow {
  const swept = sweptIn(shape).length;
  const end = swept + 1 + shape.measures.length;
  return (line) => {
    const cells = line.trimEnd().split(",");
    const cause = cells.slice(end + 1).join();
    return {
      numbers: [...cells.slice(0, swept), ...cells.slice(swept + 1, end)].map((cell) =>
        cell === "" ? NaN : Number(cell),
      ),
      verdict: cells[swept] as SweepVerdict,
      warnings: cells[end] ? cells[end].split(" ") : [],
      cause: cause.startsWith('"') ? cause.slice(1, -1).replaceAll('""', '"') : cause,
    };
  };
}
