// A sweep on disk: each shard's rows as they come, and then sweep.csv from all of them.

import { rmdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { SaddlepathError } from "../../runtime/core/errors.js";
import type { Model } from "../../runtime/core/model.js";
import type { Progress } from "../../runtime/core/progress.js";
import type { SweepPlan } from "../../runtime/sweep/plan.js";
import { PointSolver } from "../../runtime/sweep/point-solver.js";
import { countOf } from "../../runtime/sweep/points.js";
import { headerOf, lineOf, rowReader, shapeOf, type ReadRow, type SweepShape } from "../../runtime/sweep/rows.js";
import { sweepMeter } from "../../runtime/sweep/sweep.js";
import { VERSION } from "../emit/version.generated.js";
import { OutputFolder } from "./output-folder.js";
import {
  RUN_AGAIN,
  clearPart,
  describePart,
  digest,
  digestOfModel,
  isContinued,
  nameOfShard,
  partsAre,
  placeOfPart,
  type FoundPart,
  type Shard,
} from "./parts.js";
import { RowFile, soundLines } from "./row-file.js";
import { sweepOnThreads } from "./sweep-threads.js";

/** Of sweep.json, and of the columns of the sweep.csv that it describes. */
const SWEEP_FORMAT = { format: "saddlepath-sweep", formatVersion: 1 };
const [ROWS, TABLE] = ["rows.txt", "sweep.csv"];
const PIECE_LENGTH = 1 << 16;

export interface SweepAbout extends SweepShape {
  readonly model: string;
  readonly fixed: SweepPlan["fixed"];
}

export type SweepPart = FoundPart<SweepAbout>;

/** What sweep.csv holds. */
export interface SweepSummary {
  readonly path: string;
  readonly points: number;
  /** How many points have each verdict, and each warning. */
  readonly verdicts: Readonly<Record<string, number>>;
  readonly warnings: Readonly<Record<string, number>>;
}

export interface PartSetting {
  readonly folder: string;
  readonly shard?: Shard;
  readonly workers?: number;
  readonly mustResume?: boolean;
  readonly progress?: Progress;
  /** Hears how many rows an earlier run left. */
  readonly onResume?: (rows: number) => void;
}

function pointsOf(shape: SweepShape, [index, count]: Shard): [from: number, to: number] {
  const end = (shards: number): number => Number((BigInt(countOf(shape.axes)) * BigInt(shards)) / BigInt(count));
  return [end(index - 1), end(index)];
}

/** Solves the points of one shard that are not yet on disk. */
export function sweepPart(
  model: Model,
  plan: SweepPlan,
  { folder, shard, workers, mustResume = false, progress, onResume }: PartSetting,
): SweepPart {
  if (!shard) new OutputFolder(folder).requireOurs(TABLE);
  const about = { model: model.file, fixed: plan.fixed, ...shapeOf(plan) };
  const digests = {
    "the model": digestOfModel(model),
    "the points": digest(plan.axes),
    "the measures": digest(plan.measures),
    "the fixed values or the options": digest([plan.fixed, plan.settings]),
    "the data": digest([plan.data, plan.mode]),
    "the release of saddlepath": VERSION,
  };
  const part = { kind: "sweep", shard: shard ?? [1, 1], digests, about } as const;
  const place = placeOfPart(folder, "sweep", part.shard);
  const [from, to] = pointsOf(about, part.shard);
  let file = isContinued(place, part, mustResume) ? new RowFile(join(place, ROWS)) : undefined;
  // The digest of generated modules does not see all of their code, but a row does.
  if (!file || (file.last && file.last !== lineOf(new PointSolver(model, plan).rowAt(from + file.count - 1)))) {
    clearPart(place, /^rows\.txt$/);
    file = undefined;
  }
  describePart(place, part);
  const rows = file ?? new RowFile(join(place, ROWS));
  if (rows.count > 0) onResume?.(rows.count);
  const meter = sweepMeter(to - from, rows.count, progress);
  sweepOnThreads(model, { plan, from: from + rows.count, to, form: "lines" }, workers, (lines) => {
    rows.append(lines);
    meter(lines.length);
  });
  return { ...part, place };
}

function requireFinished(parts: readonly SweepPart[]): void {
  const counts = parts.map(({ place, about, shard }) => {
    const [from, to] = pointsOf(about, shard);
    return { shard, has: new RowFile(join(place, ROWS)).count, needs: to - from };
  });
  const short = counts.filter(({ has, needs }) => has !== needs);
  if (short.length === 0) return;
  const [{ shard, has, needs }] = short;
  const message = `${partsAre(short.map((own) => own.shard))} not finished: ${nameOfShard(shard)} has ${has} of its ${needs} rows.`;
  throw new SaddlepathError("file", message, { hint: RUN_AGAIN });
}

/** Writes sweep.csv and sweep.json. `onRow` hears of each row, in order. */
export function joinSweep(parts: readonly SweepPart[], folder: string, onRow?: (row: ReadRow) => void): SweepSummary {
  requireFinished(parts);
  const [{ about }] = parts;
  const [verdicts, warnings]: Record<string, number>[] = [{}, {}];
  const read = rowReader(about);
  function* pieces(): Generator<string> {
    let piece = headerOf(about);
    for (const { place } of parts)
      for (const line of soundLines(join(place, ROWS))) {
        const row = read(line);
        verdicts[row.verdict] = (verdicts[row.verdict] ?? 0) + 1;
        for (const code of row.warnings) warnings[code] = (warnings[code] ?? 0) + 1;
        onRow?.(row);
        if ((piece += line).length < PIECE_LENGTH) continue;
        yield piece;
        piece = "";
      }
    yield piece;
  }
  const output = new OutputFolder(folder);
  const path = output.write(TABLE, pieces());
  const counts = { points: countOf(about.axes), verdicts, warnings };
  output.write("sweep.json", `${JSON.stringify({ ...SWEEP_FORMAT, ...about, ...counts }, undefined, 2)}\n`);
  return { path, ...counts };
}

/** For a sweep in one piece, whose rows are all in sweep.csv. */
export function removePart({ place }: SweepPart): void {
  clearPart(place, /^rows\.txt$/);
  try {
    for (const folder of [place, dirname(place)]) rmdirSync(folder);
  } catch {
    // Something else is in it, and stays.
  }
}
