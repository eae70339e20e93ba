import { DATA_RUNNERS } from "../runtime/commands/data/runners.js";
import { POLICY_RUNNERS } from "../runtime/commands/policy/runners.js";
import { isStep, type Results, type Step } from "../runtime/commands/results.js";
import {
  optionalBoolean,
  optionalFunction,
  requireInteger,
  requireObject,
  requireOptions,
  requireString,
} from "../runtime/core/arguments.js";
import { SaddlepathError } from "../runtime/core/errors.js";
import type { Data } from "../runtime/core/observation.js";
import type { OptionValue } from "../runtime/core/options.js";
import type { Progress } from "../runtime/core/progress.js";
import { givenData } from "../runtime/estimation/sample.js";
import { requireSampler, type SamplerName } from "../runtime/sampling/plan.js";
import type { Overrides } from "../runtime/state/state.js";
import type { SteadyStateOptions } from "../runtime/state/steady-options.js";
import { modelNameOf } from "./parse/source.js";
import { type FinishedRun, type Observer, type Pass, runProgram } from "./run-program.js";
import { TRANSLATE_OPTION_NAMES, translate, type TranslateOptions, type Translation } from "./translate.js";

/** Each value here takes the place of the file's. */
export interface RunOptions extends TranslateOptions, Pick<SteadyStateOptions, "guess"> {
  /** Also `"stderr e"` and `"corr e, u"`. */
  readonly parameters?: Overrides;
  readonly irf?: number;
  readonly periods?: number;
  readonly seed?: number;
  /** In place of `datafile`: a list of numbers for each observed variable, and perhaps their dates. */
  readonly data?: Data["series"];
  readonly dates?: readonly string[];
  /** Whether an estimation searches for the mode, and how many draws each of its chains makes. */
  readonly findMode?: boolean;
  readonly draws?: number;
  readonly chains?: number;
  readonly sampler?: SamplerName;
  /** Hears of each step as soon as it is computed. */
  readonly onStep?: (step: Plain<Step>) => void;
  readonly onProgress?: Progress;
}

const OPTION_NAMES = [
  ...TRANSLATE_OPTION_NAMES,
  "guess",
  "parameters",
  "irf",
  "periods",
  "seed",
  "data",
  "dates",
  "findMode",
  "draws",
  "chains",
  "sampler",
  "onStep",
  "onProgress",
];

function asExpected(error: unknown): SaddlepathError {
  if (error instanceof SaddlepathError && error.code !== "invalid-argument") return error;
  throw error;
}

/** The same data with plain lists, as in the results file. JSON would write a typed array as an object. */
export type Plain<Data> = Data extends Float64Array
  ? number[]
  : Data extends object
    ? { readonly [Key in keyof Data]: Plain<Data[Key]> }
    : Data;

function withLists(value: unknown): unknown {
  if (value instanceof Float64Array) return [...value];
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(withLists);
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, field]) => (field === undefined ? [] : [[key, withLists(field)]])),
  );
}

/**
 * Carries out a file's commands, and gives what `run --json` writes; `JSON.stringify` makes that file of it.
 * A fault of the file or of the model is among the `diagnostics`. Only a wrong call throws.
 */
export function runText(text: string, options: RunOptions = {}): Plain<Results> {
  requireOptions(options, OPTION_NAMES, "runText");
  const { parameters = {}, guess, onStep, onProgress, file } = options;
  requireObject(parameters, "parameters");
  optionalFunction(onStep, "onStep");
  optionalFunction(onProgress, "onProgress");
  const fixed = (["order", "irf", "periods", "seed", "draws"] as const)
    .filter((name) => options[name] !== undefined)
    .map((name): [string, OptionValue] => [name, requireInteger(options[name], name)]);
  const { data, dates, findMode } = options;
  if (optionalBoolean(findMode, "findMode") !== undefined) fixed.push(["modeCompute", Number(findMode)]);
  if (options.chains !== undefined) fixed.push(["chains", requireInteger(options.chains, "chains", 1)]);
  if (options.sampler !== undefined) fixed.push(["sampler", requireSampler(options.sampler)]);
  if (data) fixed.push(["datafile", "data"]);
  const translated = (): Translation => {
    const translation = translate(text, options);
    return data
      ? { ...translation, inputs: { ...translation.inputs, data: ({ names }) => givenData(data, dates, names) } }
      : translation;
  };
  const { results } = runInMemory(
    requireString(file ?? "model.mod", "file"),
    translated,
    { parameters, guess, options: Object.fromEntries(fixed) },
    () => ({ output: (output) => isStep(output) && onStep?.(withLists(output) as Plain<Step>), progress: onProgress }),
  );
  return withLists(results) as Plain<Results>;
}

/** The core of `runText`. The playground calls it with a translation that it keeps while a slider moves. */
export function runInMemory(
  file: string,
  translated: () => Translation,
  pass: Pass,
  listen: Observer["listen"],
): FinishedRun {
  return runProgram(modelNameOf(file), () => [translated(), pass], { listen }, asExpected, {
    ...DATA_RUNNERS,
    ...POLICY_RUNNERS,
  });
}
