import { readFileSync } from "node:fs";
import { counted } from "../../runtime/core/names.js";
import type { Model } from "../../runtime/core/model.js";
import { planSweep, type SweepRequest } from "../../runtime/sweep/plan.js";
import { countOf } from "../../runtime/sweep/points.js";
import { readPoints } from "../data/points.js";
import { accessing } from "../node/file-error.js";
import { nameOfShard } from "../node/parts.js";
import { openModelFile } from "../node/read.js";
import { removePart, sweepPart } from "../node/sweep-files.js";
import { completing } from "../parse/problems.js";
import { instantiate, translate } from "../translate.js";
import { BEFORE_NAME, NUMBER, usageError, type Invocation } from "./arguments.js";
import { readOverrides } from "./overrides.js";
import { ProgressLine } from "./progress.js";
import { shardOf, workersOf } from "./sharing.js";
import { submit } from "./slurm.js";
import { finishSweep } from "./sweep-output.js";
import { printDiagnostic, tell } from "./terminal.js";

function gridOf(call: Invocation): SweepRequest["over"] {
  const entries = call
    .all("over")
    .flatMap((text) => text.split(BEFORE_NAME))
    .map((entry) => {
      const [name, values = "", ...more] = entry.split("=").map((part) => part.trim().normalize("NFC"));
      const parts = values.split(values.includes(":") ? ":" : ",").map((part) => part.trim());
      const [from, to, count] = parts.map(Number);
      const isRange = parts.length === 3 && Number.isInteger(count) && count >= (from === to ? 1 : 2);
      if (!name || more.length > 0 || !parts.every((part) => NUMBER.test(part)) || (values.includes(":") && !isRange))
        throw usageError(
          `--over takes NAME=FROM:TO:COUNT, with a count of 2 or more, or a list NAME=0.5,0.9; not "${entry}".`,
        );
      return [name, values.includes(":") ? { from, to, count } : call.listsByName("over", [entry]).get(name)] as const;
    });
  const twice = entries.find(([name], k) => entries.findIndex(([other]) => other === name) < k);
  if (twice) throw usageError(`--over has ${twice[0]} twice.`);
  return Object.fromEntries(entries);
}

function pointsOf(call: Invocation, { parameters, shocks }: Model): SweepRequest["points"] {
  const path = call.text("points");
  const known = [...parameters, ...shocks.map((shock) => `stderr ${shock}`)];
  return path === undefined
    ? undefined
    : readPoints(
        path,
        accessing("read", path, () => readFileSync(path)),
        known,
      );
}

/** `saddlepath sweep`. Returns the exit code, which is 0 even if no point has a solution. */
export async function sweepFile(call: Invocation): Promise<number> {
  const [shard, tasks, draws, over] = [shardOf(call), call.integer("slurm", 1), call.integer("draws", 1), gridOf(call)];
  if (!call.has("over") && !call.has("points") && !draws)
    throw usageError("sweep needs its points: --over NAME=FROM:TO:COUNT, --draws N or --points FILE.");
  const { guess, options } = readOverrides(call.without("draws", "resume"), printDiagnostic);
  const { text, ...files } = openModelFile(call.file);
  const translation = translate(text, { ...call.translateOptions, ...files });
  translation.diagnostics.filter(({ severity }) => severity === "warning").forEach(printDiagnostic);
  const { model } = instantiate(translation);
  const request = {
    over,
    points: pointsOf(call, model),
    draws,
    guess,
    measures: call.names("measure"),
    parameters: call.numbersByName("set"),
  };
  const plan = completing(translation.source, () => planSweep(model, request, options));
  if (tasks) return submit(call, Math.min(tasks, countOf(plan.axes)), options?.seed);

  const progress = new ProgressLine();
  const onResume = (rows: number): void => tell(`Going on from the ${counted(rows, "row")} of an earlier run.`);
  const setting = {
    folder: call.outputFolder,
    shard,
    workers: workersOf(call),
    mustResume: call.has("resume"),
    progress: progress.show,
    onResume,
  };
  let part;
  try {
    part = completing(translation.source, () => sweepPart(model, plan, setting));
  } finally {
    progress.clear();
  }
  if (shard)
    tell(`Wrote part ${nameOfShard(shard)} to ${part.place}. Once all are there, join them with saddlepath merge.`);
  else {
    await finishSweep(call, [part]);
    removePart(part);
  }
  return 0;
}
