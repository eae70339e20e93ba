// What the page of a sweep reads: all of a small sweep, and an even sample of a large one.

import type { Diagnostic } from "../../runtime/core/errors.js";
import type { SweepVerdict } from "../../runtime/sweep/point-solver.js";
import { countOf, placesOf } from "../../runtime/sweep/points.js";
import { sweptIn, type ReadRow, type SweepShape } from "../../runtime/sweep/rows.js";

/** More points than these look no different, and more numbers make the page slow to open. */
const [MOST_POINTS, MOST_DOTS, MOST_NUMBERS] = [40_000, 5000, 1_000_000];

export interface SweepPageData extends SweepShape {
  readonly model: string;
  /** In words. */
  readonly fixed: string;
  /** Of the whole sweep. */
  readonly points: number;
  readonly counts: Readonly<Record<string, number>>;
  readonly diagnostics: readonly Diagnostic[];
  /** Of the points that the page has: what is swept, and then the measures. */
  readonly columns: readonly Float64Array[];
  readonly verdicts: readonly SweepVerdict[];
}

export class SweepSample {
  private readonly strides: number[];
  private readonly columns: number[][];
  private readonly verdicts: SweepVerdict[] = [];
  private point = 0;

  constructor(private readonly shape: SweepShape) {
    const { axes } = shape;
    this.columns = [...sweptIn(shape), ...shape.measures].map(() => []);
    const most = Math.max(2, Math.min(MOST_POINTS, MOST_NUMBERS / this.columns.length));
    const strides = (this.strides = axes.map(({ count }) => Math.ceil(count / MOST_DOTS)));
    for (;;) {
      const kept = axes.map(({ count }, k) => ({ count: Math.ceil(count / strides[k]) }));
      if (countOf(kept) <= most) break;
      strides[kept.reduce((longest, { count }, k) => (count > kept[longest].count ? k : longest), 0)]++;
    }
  }

  add({ numbers, verdict }: ReadRow): void {
    if (placesOf(this.shape.axes, this.point++).some((place, k) => place % this.strides[k] > 0)) return;
    numbers.forEach((value, k) => this.columns[k].push(value));
    this.verdicts.push(verdict);
  }

  data(): Pick<SweepPageData, "axes" | "measures" | "columns" | "verdicts"> {
    const { axes, measures } = this.shape;
    return {
      axes,
      measures,
      columns: this.columns.map((column) => Float64Array.from(column)),
      verdicts: this.verdicts,
    };
  }
}
