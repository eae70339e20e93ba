// `run --shard` and `run --slurm`: the chains of a file's first estimation that draws, on several machines.

import { dirname, relative, resolve } from "node:path";
import { POLICY_RUNNERS } from "../../runtime/commands/policy/runners.js";
import type { Host } from "../../runtime/commands/run.js";
import { EXIT_CODES, SaddlepathError } from "../../runtime/core/errors.js";
import { counted } from "../../runtime/core/names.js";
import { optionsOf } from "../../runtime/core/options.js";
import { readData } from "../../runtime/estimation/problem.js";
import { SAMPLING_DEFAULTS } from "../../runtime/estimation/sampling-plan.js";
import { ModelState } from "../../runtime/state/state.js";
import { AtEstimation } from "../../runtime/sweep/at-estimation.js";
import { VERSION } from "../emit/version.generated.js";
import { chainsOnThreads } from "../node/chain-threads.js";
import { DrawFiles } from "../node/draw-files.js";
import { isChainOf } from "../node/merged-draws.js";
import {
  clearPart,
  describePart,
  digest,
  digestOfFile,
  digestOfModel,
  isContinued,
  nameOfShard,
  placeOfPart,
  type Shard,
} from "../node/parts.js";
import { openModelFile } from "../node/read.js";
import { isFile } from "../node/write.js";
import { completing } from "../parse/problems.js";
import { runProgram, type Pass } from "../run-program.js";
import { instantiate, translate, type Translation } from "../translate.js";
import { usageError, type Invocation } from "./arguments.js";
import { DATA_RUNNERS } from "./estimation-host.js";
import type { FlagName } from "./flags.js";
import { readOverrides } from "./overrides.js";
import { ProgressLine } from "./progress.js";
import { shardOf, workersOf } from "./sharing.js";
import { submit } from "./slurm.js";
import { asFailure, printDiagnostic, tell } from "./terminal.js";

/** The run that `merge` carries out with the joined chains. */
export interface ChainsAbout {
  readonly file: string;
  readonly flags: readonly string[];
  /** The digest of the file as it is written, which a later release may compile to other code. */
  readonly text: string;
  /** The digest of each other file that was read, by its path from the model's folder. */
  readonly companions: Readonly<Record<string, string>>;
}

const OF_ONE_SHARD: readonly FlagName[] = ["out", "shard", "workers", "resume"];
/** Thrown to leave the file's commands once the chains are drawn. */
const DRAWN = Symbol("drawn");

const drawsNothing = ({ analyzed }: Translation): SaddlepathError =>
  new SaddlepathError(
    "invalid-argument",
    `--shard and --slurm share out an estimation's chains, and ${analyzed.file} draws none.`,
    {
      hint: "Give it priors and mh_replic; or use saddlepath sweep.",
    },
  );

/** What would fail in every task fails here, before the wait in the queue. */
function submitChains(call: Invocation, translation: Translation, { parameters = {}, options = {} }: Pass): number {
  const { model } = instantiate(translation);
  const tasks = call.integer("slurm", 1)!;
  const estimation = new AtEstimation(new ModelState(model, undefined, { options }));
  completing(translation.source, () => {
    estimation.load(parameters);
    readData(estimation.state, estimation.observation.observed);
  });
  const { chains, draws } = optionsOf(SAMPLING_DEFAULTS, estimation.state.options);
  if (estimation.observation.isEstimation && draws > 0 && chains < tasks)
    throw usageError(`${counted(chains, "chain")} cannot keep ${tasks} tasks busy. Add --chains ${tasks}.`);
  return submit(call, tasks, options.seed);
}

function drawShard(
  call: Invocation,
  translation: Translation,
  pass: Pass,
  shard: Shard,
  read: ReadonlySet<string>,
): number {
  const { model } = instantiate(translation);
  const place = placeOfPart(call.outputFolder, "chains", shard);
  const sharedChains: Host["sharedChains"] = () => {
    const { draws, ...options } = {
      ...pass.options,
      resumes: undefined,
      datafile: undefined,
      draws: pass.options?.draws,
    };
    const companions = Object.fromEntries(
      [...read].filter(isFile).map((path) => [relative(dirname(call.file), path), digestOfFile(path)]),
    );
    const digests = {
      "the model": digestOfModel(model),
      "the data or another file": digest(Object.values(companions)),
      "the flags": digest([pass.parameters, pass.guess, options]),
      "the release of saddlepath": VERSION,
    };
    const about: ChainsAbout = {
      file: resolve(call.file),
      text: digestOfFile(call.file),
      companions,
      flags: call.flagsToRepeat((flag) => !OF_ONE_SHARD.includes(flag)),
    };
    const part = {
      kind: "chains",
      shard,
      about,
      digests: { ...digests, "the number of draws": digest(draws) },
    } as const;
    // Only --resume makes chains longer.
    if (!isContinued(place, call.has("resume") ? { ...part, digests } : part, call.has("resume")))
      clearPart(place, /^(run\.json|chain-\d+\.bin)$/);
    describePart(place, part);
    const archive = new DrawFiles(place);
    return {
      archive,
      resumption: archive.stored() && "finish",
      isOwn: (chain) => isChainOf(shard, chain),
      runner(...job) {
        chainsOnThreads(workersOf(call))(...job);
        throw DRAWN;
      },
    };
  };
  const progress = new ProgressLine();
  try {
    const { failure } = runProgram(
      model.name,
      () => [translation, pass],
      {
        diagnostic: (found) => (progress.clear(), printDiagnostic(found)),
        listen: () => ({ sharedChains, progress: progress.show }),
      },
      (error) => {
        if (error === DRAWN) throw error;
        return asFailure(error);
      },
      { ...DATA_RUNNERS, ...POLICY_RUNNERS },
    );
    if (failure) return EXIT_CODES[failure.code];
    throw drawsNothing(translation);
  } catch (error) {
    if (error !== DRAWN) throw error;
  }
  progress.clear();
  tell(`Wrote part ${nameOfShard(shard)} to ${place}. Once all are there, join them with saddlepath merge.`);
  return 0;
}

export function shareChains(call: Invocation): number {
  const shard = shardOf(call);
  const stray = (["watch", "method"] as const).find((flag) => call.has(flag));
  if (stray) throw usageError(`--${stray} does not go with --shard or --slurm.`);
  const { variables, guess, options } = readOverrides(call, printDiagnostic);
  const pass = { variables, guess, options, parameters: call.numbersByName("set") };
  const read = new Set<string>();
  const { text, ...files } = openModelFile(call.file, read);
  const translation = translate(text, { ...call.translateOptions, ...files });
  if (!translation.analyzed.data?.hasCommands || !instantiate(translation).model.estimation)
    throw drawsNothing(translation);
  // The model's own text is in its digest.
  read.delete(files.file);
  return shard ? drawShard(call, translation, pass, shard, read) : submitChains(call, translation, pass);
}
