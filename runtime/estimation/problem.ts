import type { SteadyOptions } from "../core/calibration.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { CovarianceEntry, Data, EstimatedEntry, Observation } from "../core/observation.js";
import { optionsOf } from "../core/options.js";
import type { Levels } from "../core/point.js";
import type { Dense } from "../linalg/matrix.js";
import type { ModelState } from "../state/state.js";
import { announcements } from "./announcements.js";
import { FILTER_DEFAULTS, dataSourceOf, filterStartOf, type FilterOptions } from "./options.js";
import { isSameTarget } from "./quantities.js";
import { takeSample, type Sample } from "./sample.js";
import type { HeldCorrelation, ModelValues } from "./values.js";

/** All that a likelihood depends on beside the model. It is plain data, so that a worker can be sent it. */
export interface Problem {
  readonly observed: readonly string[];
  readonly sample: Sample;
  readonly options: FilterOptions;
  readonly values: ModelValues;
  /** The first guess of the steady state, and the shocks' levels. */
  readonly levels: Levels;
  readonly steadyOptions: SteadyOptions;
  readonly estimated: readonly EstimatedEntry[];
  /** The deviations of the shocks of `varexo_det` after the sample, a row for each period. */
  readonly announced: Dense;
}

/** The relative difference of two ways to compute one covariance. */
const ROUNDING = 1e-12;

/** The measurement errors after some of the file's lines, starting from `before`. */
export function errorsAfter(
  observed: readonly string[],
  entries: readonly CovarianceEntry[],
  before?: Pick<ModelValues, "errors" | "correlations">,
): Pick<ModelValues, "errors" | "correlations"> {
  const p = observed.length;
  const errors = before?.errors.slice() ?? new Float64Array(p * p);
  let correlations = before?.correlations.filter(({ kind }) => kind === "error") ?? [];
  for (const [type, one, other, value] of entries) {
    const pair = { kind: "error", first: observed.indexOf(one), second: observed.indexOf(other) } as const;
    const { first: i, second: j } = pair;
    correlations = correlations.filter((held) => !isSameTarget(held, pair));
    if (type === "correlation") correlations.push({ ...pair, value });
    errors[i * p + j] = errors[j * p + i] =
      type === "correlation" ? value * Math.sqrt(errors[i * (p + 1)] * errors[j * (p + 1)]) : value;
  }
  return { errors, correlations };
}

/** The values in force. A correlation of shocks is held only while it is still the one in the matrix. */
export function valuesOf(
  { model: { shocks }, p, sigma }: ModelState,
  correlations: readonly HeldCorrelation[],
  measured: Pick<ModelValues, "errors" | "correlations">,
): ModelValues {
  const entry = (i: number, j: number): number => sigma[i * shocks.length + j];
  const isInForce = ({ first, second, value }: HeldCorrelation): boolean =>
    Math.abs(entry(first, second) - value * Math.sqrt(entry(first, first) * entry(second, second))) <=
    ROUNDING * Math.abs(entry(first, second));
  const held = correlations
    .filter(isInForce)
    .filter((one, k, all) => !all.slice(k + 1).some((later) => isSameTarget(one, later)));
  return {
    p: p.slice(),
    sigma: sigma.slice(),
    errors: measured.errors,
    correlations: [...held, ...measured.correlations],
  };
}

export const shockCorrelations = ({ shocks }: Model, { correlations = [] }: Observation): HeldCorrelation[] =>
  correlations.map(([, one, other, value]) => ({
    kind: "shock",
    first: shocks.indexOf(one),
    second: shocks.indexOf(other),
    value,
  }));

/** The data that the options in force name. */
export function readData({ model, options }: ModelState, observed: readonly string[]): Data {
  const source = dataSourceOf(options, observed);
  if (source && model.inputs) return model.inputs.data(source);
  throw source
    ? new SaddlepathError("invalid-argument", `This model does not hold the data of ${source.file}.`, {
        hint: "Give { data }, or import the model from its generated data module.",
      })
    : new SaddlepathError("invalid-value", "No data are named.", { hint: "Give the option datafile, or --data FILE." });
}

export function problemOf(
  state: ModelState,
  { observed, announced = [] }: Observation,
  values: ModelValues,
  data: Data,
  estimated: readonly EstimatedEntry[] = [],
): Problem {
  const options = optionsOf(FILTER_DEFAULTS, state.options);
  const sample = takeSample(data, observed, options);
  // With a unit root, what the file calls the steady state may only be where the trends start.
  const steadyOptions = { ...state.steadyOptions, ...(filterStartOf(options) === "diffuse" && { noCheck: true }) };
  return {
    observed,
    sample,
    options,
    values,
    levels: { y: state.y.slice(), x: state.x.slice() },
    steadyOptions,
    estimated,
    announced: announcements(state, announced, () => {}),
  };
}
