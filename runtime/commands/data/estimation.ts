import { SaddlepathError } from "../../core/errors.js";
import { byName } from "../../core/names.js";
import type { EstimatedEntry, Observation, StoredMode } from "../../core/observation.js";
import { optionsOf } from "../../core/options.js";
import type { Moments, Paths, Values } from "../../core/results.js";
import type { Bands } from "../../estimation/bands.js";
import { runChains } from "../../estimation/chains.js";
import { withoutFixed } from "../../estimation/file-setup.js";
import { warnOfDerived, warnOfMisfit } from "../../estimation/findings.js";
import { type FirstValues, asStoredMode, firstValuesOf } from "../../estimation/first-values.js";
import { Likelihood } from "../../estimation/likelihood.js";
import {
  type Centre,
  type Mode,
  RESTARTS,
  centreAt,
  describeMode,
  searchMode,
  warnOfDifferences,
} from "../../estimation/mode.js";
import { warnIfNoPeak } from "../../estimation/peak-findings.js";
import type { Prior } from "../../estimation/priors.js";
import { problemOf, readData } from "../../estimation/problem.js";
import { logPriorOf } from "../../estimation/quantities.js";
import { Reading } from "../../estimation/reading.js";
import { type SamplingOptions, SAMPLING_DEFAULTS } from "../../estimation/sampling-plan.js";
import { type Slice, slicesThrough } from "../../estimation/slices.js";
import { MemoryArchive } from "../../estimation/stored-run.js";
import { type PosteriorSummary, summarize, warnOfMixing } from "../../estimation/summary.js";
import { warnOfBlindSpots } from "../../perturbation/blind-spots.js";
import type { Draws } from "../../sampling/draws.js";
import type { Writable } from "../outcomes.js";
import type { Listed, Run } from "../run.js";
import { selectVariables } from "../simulations.js";
import { stochSimulOptions } from "../stoch-simul-options.js";
import { FORECAST_DEFAULTS } from "./forecast.js";
import { memoryOf } from "./memory.js";
import { type PosteriorForecast, OverPosterior } from "./over-posterior.js";
import { type SmootherPart, smootherPart } from "./smoother.js";

export interface EstimationOptions extends SamplingOptions {
  /** Any number above 0 asks for the mode. */
  readonly modeCompute: number;
  readonly modeCheck: boolean;
  /** `--resume` or `mh_recover`; and `load_mh_file`. */
  readonly resumes: boolean;
  readonly addsDraws: boolean;
  /** What is computed over the posterior, and from how many of its draws. */
  readonly smooths: boolean;
  readonly bayesianIrf: boolean;
  readonly posteriorMoments: boolean;
  readonly forecastPeriods: number;
  readonly subDraws: number;
}

const ESTIMATION_DEFAULTS: EstimationOptions = {
  ...SAMPLING_DEFAULTS,
  modeCompute: 4,
  modeCheck: false,
  resumes: false,
  addsDraws: false,
  smooths: false,
  bayesianIrf: false,
  posteriorMoments: false,
  forecastPeriods: 0,
  subDraws: 1200,
};

export interface EstimationStep {
  readonly command: "estimation";
  /** The number of periods. */
  readonly observations: number;
  readonly observed: readonly string[];
  readonly start: { readonly values: Values; readonly logLikelihood: number; readonly logPrior: number };
  readonly priors?: Readonly<Record<string, Pick<Prior, "shape" | "mean" | "deviation">>>;
  readonly mode?: Mode & { readonly slices?: Readonly<Record<string, Slice>> };
  readonly posterior?: PosteriorSummary & {
    /** Shock → variable → deviations. */
    readonly irfs?: Bands<Readonly<Record<string, Paths>>>;
    readonly moments?: Bands<Moments>;
  };
  /** These are at the values that later commands use; after draws, the last two are over the posterior if asked for. */
  readonly parameters?: Values;
  readonly steadyState?: Values;
  readonly smoother?: SmootherPart;
  readonly forecast?: PosteriorForecast;
  readonly loglinear?: boolean;
}

function freeEntries({ state: { model, warn }, fixed }: Run, observation: Observation): EstimatedEntry[] {
  const free = withoutFixed(model, observation, fixed);
  for (const { name, at } of observation.estimated?.filter((entry) => !free.includes(entry)) ?? [])
    warn("not-estimated", `${name} is set from outside the file, so it is not estimated.`, { at });
  return free;
}

/** Dynare saves a mode under the model's name, and so a later estimation in the file can name it. */
function knownMode(run: Run, file: string): StoredMode | undefined {
  return file.replace(/^.*[\\/]|\.mat$/g, "") === `${run.state.model.name}_mode` ? memoryOf(run).mode : undefined;
}

/** One `estimation` command, which fills its step part by part, so that a failure leaves the earlier ones. */
class Estimation {
  readonly step: Writable<EstimationStep>;
  private readonly options: EstimationOptions;
  private readonly likelihood: Likelihood;
  private readonly first: FirstValues;
  private readonly isSearched: boolean;

  constructor(
    private readonly run: Run,
    private readonly request: Listed & Observation,
  ) {
    const { state } = run;
    const { model, warn } = state;
    const { observed } = request;
    this.options = optionsOf(ESTIMATION_DEFAULTS, state.options);
    const problem = problemOf(
      state,
      request,
      memoryOf(run).values(request),
      readData(state, observed),
      freeEntries(run, request),
    );
    const likelihood = (this.likelihood = new Likelihood(model, problem));
    const { quantities, names } = likelihood;
    this.isSearched = this.options.modeCompute > 0 && quantities.length > 0;
    const { x } = (this.first = firstValuesOf(
      likelihood,
      request,
      this.isSearched,
      warn,
      knownMode(run, problem.options.modeFile),
    ));
    warnOfBlindSpots(model, warn);
    warnOfDerived(model, request, names, warn);
    const priorAt = (k: number): NonNullable<EstimationStep["priors"]>[string] => {
      const { shape, mean, deviation } = quantities[k].prior!;
      return { shape, mean, deviation };
    };
    this.step = {
      command: "estimation",
      observations: problem.sample.periods,
      observed,
      start: {
        values: likelihood.named(x),
        logLikelihood: likelihood.anchorAt(x, warn),
        logPrior: logPriorOf(quantities, x),
      },
      ...(likelihood.hasPriors && { priors: byName(names, priorAt) }),
      ...(problem.options.loglinear && { loglinear: true }),
    };
    warnOfMisfit(likelihood.observedModel, warn);
  }

  carryOut(): void {
    const { run, likelihood, options, step } = this;
    const memory = memoryOf(run);
    const centre = this.#findCentre();
    const { x } = centre ?? this.first;
    memory.sets[(memory.lastSet = likelihood.hasPriors ? "posterior_mode" : "mle_mode")] = likelihood.named(x);
    const hasDraws = likelihood.hasPriors && (options.draws > 0 || (options.addsDraws && run.fixedOptions.draws !== 0));
    const draws = hasDraws ? this.#draw(centre ?? centreAt(likelihood, x)) : undefined;
    if (!likelihood.hasPriors && Number(run.state.options.draws) > 0)
      run.state.warn("no-draws", "Without priors there is no posterior, so nothing is drawn.");
    if (this.isSearched || step.posterior?.sampler === "nuts") warnOfDifferences(likelihood, run.state.warn);
    this.#adopt(step.posterior ? Float64Array.from(likelihood.names, (name) => step.posterior!.mean[name]) : x);
    if (draws) this.#goOver(draws);
  }

  /** The mode, if it is searched for or a mode file gives it with its Hessian. */
  #findCentre(): Centre | undefined {
    const { run, likelihood, first, isSearched, step } = this;
    if (!isSearched && !first.hessian) return undefined;
    const { warn, progress } = run.state;
    const centre = isSearched
      ? searchMode(likelihood, first.x, RESTARTS, warn, progress)
      : centreAt(likelihood, first.x, first.hessian);
    step.mode = describeMode(likelihood, centre);
    if (!isSearched) warnIfNoPeak(likelihood, centre, warn);
    if (this.options.modeCheck) step.mode = { ...step.mode, slices: slicesThrough(likelihood, centre.x, step.mode) };
    if (isSearched) {
      const stored = (memoryOf(run).mode = asStoredMode(likelihood.quantities, centre.x, centre.curvature));
      run.host.saveMode?.(stored);
    }
    return centre;
  }

  #draw(centre: Centre): Draws {
    const { run, likelihood, options } = this;
    const {
      host,
      state: { warn, progress },
    } = run;
    const memory = memoryOf(run);
    const earlier = options.addsDraws ? memory.chains : undefined;
    const number = earlier?.number ?? (memory.chains?.number ?? 0) + 1;
    const shared = earlier ? undefined : host.sharedChains?.(number);
    if (shared && options.addsDraws)
      throw new SaddlepathError("unsupported", "Chains that load_mh_file continues cannot be shared among machines.", {
        hint: "Remove that option, and raise mh_replic.",
      });
    const archive = shared?.archive ?? earlier?.archive ?? host.drawArchive?.(number) ?? new MemoryArchive();
    const resumption = options.addsDraws ? "add" : options.resumes ? "finish" : undefined;
    const draws = runChains(likelihood, centre, options, {
      archive,
      resumption,
      reached: earlier?.length,
      runner: host.chainRunner,
      progress,
      warn,
      ...shared,
    });
    memory.chains = { archive, number, length: draws.length };
    const summary = (this.step.posterior = summarize(draws, likelihood.quantities, options.credibility, progress));
    warnOfMixing(summary, draws.plan, { draws: "--resume --draws", nuts: "--sampler nuts", scale: "mh_jscale" }, warn);
    host.saveDraws?.(number, likelihood.names, draws);
    Object.assign(memory.sets, { posterior_mean: summary.mean, posterior_median: summary.median });
    memory.lastSet = "posterior_mean";
    return draws;
  }

  /** Reads history at x, and leaves x in force. */
  #adopt(x: Float64Array): void {
    const {
      run,
      step,
      options: { forecastPeriods },
    } = this;
    const { observedModel } = this.likelihood;
    const { state } = run;
    const { model } = state;
    // The mean of values that have a solution may have none.
    if (observedModel.solve(x)) observedModel.solveOrThrow(x, state.warn);
    const reading = (memoryOf(run).reading = new Reading(observedModel));
    step.parameters = byName(model.parameters, (i) => reading.point.p[i]);
    step.steadyState = byName(model.variables, (i) => reading.point.y[i]);
    step.smoother = smootherPart(state, reading);
    const { coverage } = optionsOf(FORECAST_DEFAULTS, state.options);
    if (forecastPeriods > 0) step.forecast = reading.forecast(model.variables, forecastPeriods, coverage);
    memoryOf(run).adopt(observedModel.placement.values(x), reading.point.p);
  }

  #goOver(draws: Draws): void {
    const { options, step } = this;
    const { state } = this.run;
    const over = new OverPosterior(
      state,
      this.likelihood.observedModel,
      draws.spaced(options.subDraws),
      options.credibility,
    );
    const chosen = selectVariables(state, this.request.names);
    if (options.bayesianIrf && stochSimulOptions(state).irf > 0)
      step.posterior = { ...step.posterior!, irfs: over.responses(chosen) };
    if (options.posteriorMoments) step.posterior = { ...step.posterior!, moments: over.moments(chosen) };
    if (options.smooths || step.smoother!.filtered) step.smoother = over.history(step.smoother!);
    if (step.forecast) step.forecast = over.forecast(state.model.variables, options.forecastPeriods);
  }
}

export function runEstimation(run: Run, request: Listed & Observation): void {
  const estimation = new Estimation(run, request);
  try {
    estimation.carryOut();
  } finally {
    run.give(estimation.step, request.names);
  }
  // As in Dynare, a mode file serves one estimation.
  run.state.setOptions({ modeFile: "" });
}
