// Runs the chains of a posterior, from their start or from where an archive ends.

import { type Warn, SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { counted, short } from "../core/names.js";
import type { Progress } from "../core/progress.js";
import { inClockWords } from "../core/progress.js";
import { type ChainTask, runChain, taskOf } from "../sampling/chain.js";
import { Draws } from "../sampling/draws.js";
import { type Plan, FIELD, recordSize } from "../sampling/plan.js";
import { type Footing, Likelihood } from "./likelihood.js";
import type { Centre } from "./mode.js";
import { awayFromPoles } from "./poles.js";
import type { Problem } from "./problem.js";
import { type SamplingOptions, planFor } from "./sampling-plan.js";
import { type DrawArchive, type StoredRun, DRAWS_FORMAT, digestsOf, refusalToGoOn } from "./stored-run.js";
import { targetOfLikelihood } from "./target.js";

/** Plain data, for any thread that has the model. */
export interface ChainJob {
  readonly problem: Problem;
  readonly footing: Footing;
  readonly plan: Plan;
  readonly tasks: readonly ChainTask[];
}

export type Handing = (chain: number, records: Float64Array) => void;

/** Carries out all of a job's tasks, and hands over each chain's draws in order. */
export type ChainRunner = (model: Model, job: ChainJob, hand: Handing) => void;

/** `claim` gives the place of a task that nobody else has. */
export function workOn(
  model: Model,
  { problem, footing, plan, tasks }: ChainJob,
  claim: () => number,
  hand: Handing,
): void {
  const likelihood = new Likelihood(model, problem);
  likelihood.adopt(footing);
  for (let k = claim(); k < tasks.length; k = claim())
    runChain(targetOfLikelihood(likelihood), plan, tasks[k], (records) => hand(tasks[k].chain, records));
}

const inThisThread: ChainRunner = (model, job, hand) => {
  let next = 0;
  workOn(model, job, () => next++, hand);
};

export interface ChainSetting {
  readonly archive: DrawArchive;
  /** `finish` goes on up to the draws that are asked for, and `add` makes so many more than a finished run has. */
  readonly resumption?: "finish" | "add";
  /** The length that this file's own last estimation gave the archive's chains. */
  readonly reached?: number;
  /** Whether a chain is drawn here, and not on another machine. */
  readonly isOwn?: (chain: number) => boolean;
  readonly runner?: ChainRunner;
  readonly progress?: Progress;
  readonly warn: Warn;
}

/** Two machines may round a log density differently, by far less than this. */
const SAME_DENSITY = 1e-6;

/** The digests do not see a change in a local variable or a steady-state file, but the last draw's density does. */
function requireSame(likelihood: Likelihood, fresh: StoredRun, stored: StoredRun, archive: DrawArchive): void {
  const changed = Object.keys(fresh.digests).find((part) => fresh.digests[part] !== stored.digests[part]);
  if (changed) throw refusalToGoOn(archive, changed);
  archive.open(stored, true);
  likelihood.adopt(stored.footing);
  const chain = [...Array(stored.chains).keys()].find((own) => archive.count(own) > 0);
  if (chain === undefined) return;
  const { x, logDensity } = new Draws(archive, stored.plan, stored.chains, 0, 0).at(chain, archive.count(chain) - 1);
  if (!(Math.abs(likelihood.logDensity(x) - logDensity) < SAME_DENSITY)) throw refusalToGoOn(archive, "the model");
}

/** Opens the archive for the run, and gives the length that its chains are to have. */
function prepare(
  likelihood: Likelihood,
  centre: Centre,
  options: SamplingOptions,
  setting: ChainSetting,
): [StoredRun, draws: number] {
  const { archive, resumption, reached, warn } = setting;
  const { sampler, seed, jumpScale, wantedAcceptance, chains } = options;
  const runOf = (draws: number): StoredRun => ({
    ...{ format: DRAWS_FORMAT.format, formatVersion: DRAWS_FORMAT.version, names: likelihood.names, chains, draws },
    digests: digestsOf(likelihood, [
      sampler,
      seed,
      jumpScale,
      wantedAcceptance,
      likelihood.quantities.map(({ entry }) => entry.jumpScale),
    ]),
    plan: planFor(likelihood, centre, { ...options, draws }),
    footing: likelihood.footing(),
  });
  const [fresh, stored] = [runOf(options.draws), resumption && archive.stored()];
  if (!stored) {
    const message = `There are no stored draws in ${archive.place}`;
    if (options.draws === 0)
      throw new SaddlepathError("file", `${message} for load_mh_file.`, {
        hint: "Dynare's own cannot be read. Remove the option, and give mh_replic.",
      });
    if (resumption) warn("no-draws", `${message}, so the chains begin anew.`);
    archive.open(fresh, false);
    return [fresh, options.draws];
  }
  requireSame(likelihood, fresh, stored, archive);
  const isFinished = [...Array(stored.chains).keys()].every((chain) => archive.count(chain) >= stored.draws);
  const added = reached === undefined ? stored.draws + (isFinished ? options.draws : 0) : reached + options.draws;
  const draws = resumption === "add" ? added : options.draws;
  // Short chains were tuned for less time than longer ones would be, so only a new start gives those longer ones.
  const longer = draws > stored.draws ? runOf(draws) : undefined;
  const isRedone = longer !== undefined && stored.plan.tuning > 0 && longer.plan.tuning > stored.plan.tuning;
  const run = isRedone
    ? longer
    : { ...stored, chains: Math.max(chains, stored.chains), draws: Math.max(draws, stored.draws) };
  archive.open(run, !isRedone);
  return [run, draws];
}

/** Tells the rate, the acceptance and the time left. */
function meterOf({ plan, tasks }: ChainJob, progress: Progress): (records: Float64Array) => void {
  const [size, start] = [recordSize(plan), Date.now()];
  const [all, before] = [
    tasks.reduce((sum, { draws }) => sum + draws, 0),
    tasks.reduce((sum, { done }) => sum + done, 0),
  ];
  let [made, accepted] = [0, 0];
  return (records) => {
    for (let at = 0; at < records.length; at += size, made++) accepted += records[at + FIELD.acceptance];
    const rate = (1000 * made) / Math.max(1, Date.now() - start);
    const left = inClockWords((all - before - made) / rate);
    progress(
      `Drawing: ${short(rate, 3)} a second, ${Math.round((100 * accepted) / made)}% accepted, ${left} left`,
      (before + made) / all,
    );
  };
}

export function runChains(
  likelihood: Likelihood,
  centre: Centre,
  options: SamplingOptions,
  setting: ChainSetting,
): Draws {
  const { archive, runner = inThisThread, progress, isOwn = () => true } = setting;
  const [{ plan, footing }, draws] = prepare(likelihood, awayFromPoles(likelihood, centre), options, setting);
  const dropped = Math.max(plan.tuning, Math.floor(options.burnInShare * draws));
  if (dropped >= draws)
    throw new SaddlepathError("invalid-value", `Of ${counted(draws, "draw")}, the burn-in leaves none.`, {
      hint:
        plan.tuning >= draws
          ? `The stored chains were tuned over their first ${plan.tuning} draws. Ask for more than that, or begin anew.`
          : "Ask for more draws, or lower mh_drop.",
    });
  const tasks = Array.from({ length: options.chains }, (_, chain) => taskOf(archive, plan, chain, draws)).filter(
    ({ chain, done }) => done < draws && isOwn(chain),
  );
  const job = { problem: likelihood.problem, footing, plan, tasks };
  const meter = progress && meterOf(job, progress);
  runner(likelihood.model, job, (chain, records) => {
    archive.append(chain, records);
    meter?.(records);
  });
  return new Draws(archive, plan, options.chains, draws, dropped);
}
