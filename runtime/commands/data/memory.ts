import { requireNumber } from "../../core/arguments.js";
import { SaddlepathError } from "../../core/errors.js";
import { byName } from "../../core/names.js";
import type { Observation, StoredMode } from "../../core/observation.js";
import type { Values } from "../../core/results.js";
import type { ConditionalForecast } from "../../estimation/conditional-forecast.js";
import { requireCentred, warnOfMisfit } from "../../estimation/findings.js";
import { priorOf } from "../../estimation/priors.js";
import { errorsAfter, problemOf, readData, shockCorrelations, valuesOf } from "../../estimation/problem.js";
import { Reading } from "../../estimation/reading.js";
import { ObservedModel } from "../../estimation/state-space.js";
import type { DrawArchive } from "../../estimation/stored-run.js";
import { withValues, type HeldCorrelation, type ModelValues } from "../../estimation/values.js";
import { STDERR } from "../../state/shock-covariance.js";
import type { Run } from "../run.js";

export type ParameterSet =
  "calibration" | "prior_mode" | "prior_mean" | "posterior_mode" | "posterior_mean" | "posterior_median" | "mle_mode";

/** What the commands that read data leave for later ones. */
export class DataMemory {
  readonly sets: Partial<Record<ParameterSet, Values>> = {};
  /** The set that the last estimation left in force. */
  lastSet: ParameterSet | undefined;
  reading: Reading | undefined;
  /** What the last `shock_decomposition` read, and whether it began in the second period. */
  decomposed: readonly [Reading, fromSecond: boolean] | undefined;
  /** What `smoother2histval` put in force, and the dates up to its last period. */
  origin: { readonly history: unknown; readonly dates?: readonly string[] } | undefined;
  conditional: ConditionalForecast | undefined;
  /** The last mode that was found, which a later `mode_file` may name. */
  mode: StoredMode | undefined;
  /** The last draws, for `load_mh_file`, and how many estimations have begun chains of their own. */
  chains: { readonly archive: DrawArchive; readonly length: number; readonly number: number } | undefined;
  private measured: Pick<ModelValues, "errors" | "correlations"> | undefined;
  private correlations: readonly HeldCorrelation[] = [];
  /** The lines about measurement errors that `measured` takes account of. */
  private linesRead = 0;

  constructor(private readonly run: Pick<Run, "state" | "fixed" | "perturbation">) {}

  /** The values in force, with the measurement errors that an earlier estimation found. */
  values(observation: Observation): ModelValues {
    const { state, fixed } = this.run;
    const { observed, errors = [] } = observation;
    this.measured = errorsAfter(observed, errors.slice(this.linesRead), this.measured);
    this.linesRead = errors.length;
    const values = valuesOf(
      state,
      [...shockCorrelations(state.model, observation), ...this.correlations],
      this.measured,
    );
    const covariances = Object.entries(fixed).filter(([name, value]) => name.includes(" ") && value !== undefined);
    for (const [name, value] of covariances) requireNumber(value, name, STDERR.test(name) ? 0 : -1);
    return withValues(state.model, observed, values, Object.fromEntries(covariances) as Values);
  }

  /** Puts estimates in force, with the parameters that the steady state sets at them. */
  adopt({ sigma, errors, correlations }: ModelValues, p: Float64Array): void {
    const { model, parameters } = this.run.state;
    model.parameters.forEach((name, i) => (parameters[name] = p[i]));
    this.run.state.sigma.set(sigma);
    this.measured = { errors, correlations: correlations.filter(({ kind }) => kind === "error") };
    this.correlations = correlations.filter(({ kind }) => kind === "shock");
    this.run.perturbation = undefined;
  }

  /** Runs the smoother at a set of values, which then stay in force, as in Dynare. */
  read(observation: Observation, set: ParameterSet): Reading {
    const { state } = this.run;
    const { model, warn } = state;
    const values = withValues(model, observation.observed, this.values(observation), this.#valuesOf(observation, set));
    const solved = new ObservedModel(
      model,
      problemOf(state, observation, values, readData(state, observation.observed)),
    );
    solved.solveOrThrow([], warn);
    requireCentred(solved);
    const reading = (this.reading = new Reading(solved));
    if (set === "calibration") warnOfMisfit(solved, warn);
    this.adopt(values, solved.point.p);
    return reading;
  }

  #valuesOf({ estimated = [] }: Observation, set: ParameterSet): Values {
    if (set === "calibration") return {};
    if (this.sets[set]) return this.sets[set];
    const priors = estimated.flatMap((entry) => (entry.prior ? [priorOf({ ...entry, prior: entry.prior })] : []));
    if (set.startsWith("prior") && priors.length > 0)
      return byName(
        estimated.map(({ name }) => name),
        (k) => (set === "prior_mean" ? (estimated[k].mean ?? priors[k].mean) : priors[k].mode),
      );
    const known = ["calibration", ...Object.keys(this.sets)];
    throw new SaddlepathError(
      "invalid-value",
      `No command before this one has computed the ${set.replace("_", " ")}.`,
      {
        hint: `Choose parameter_set from: ${known.join(", ")}.`,
      },
    );
  }
}

export const memoryOf = (run: Run): DataMemory => (run.memory ??= new DataMemory(run));
