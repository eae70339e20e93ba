// Turns the options of a solution's methods into checked numbers and indices.

import {
  entriesOf,
  invalidArgument,
  optionalBoolean,
  requireInteger,
  requireNumber,
  requireOptions,
  requireString,
} from "../core/arguments.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { indexOfName } from "../core/names.js";
import { maxAbs, type Dense } from "../linalg/matrix.js";
import { rowOf } from "../linalg/views.js";
import { ANALYSIS_DEFAULTS } from "./defaults.js";
import { soleFilter } from "./filters.js";
import { carriedExpectations, initialPlaces } from "./initial.js";
import { givenInnovations, randomInnovations } from "./innovations.js";
import type { ResponseRequest } from "./mean-responses.js";
import type { MomentRequest } from "./moment-table.js";
import type { SimulationRequest } from "./simulation.js";
import type { ImpulseOptions, InitialLevels, MomentOptions, SimulationOptions } from "./solution.js";

/** What the options are read against. */
export interface Setting {
  readonly model: Model;
  readonly steadyState: Float64Array;
  /** The Cholesky factor of the shocks' covariance matrix. */
  readonly impulses: Dense;
  readonly burnIn: number;
  readonly warn: Warn;
}

export function readInitial(
  levels: InitialLevels<string> | undefined,
  { model, steadyState, warn }: Pick<Setting, "model" | "steadyState" | "warn">,
): Float64Array {
  const initial = steadyState.slice();
  if (levels === undefined || levels === null) return initial;
  const places = initialPlaces(model);
  const names = places.map(([name]) => name);
  const given = entriesOf(levels, "initial", names, "variable");
  for (const [first, value] of given) {
    const level = requireNumber(value, `initial.${names[first]}`);
    for (const [name, place, inLogs] of places.filter(([name]) => name === names[first])) {
      if (inLogs && level <= 0)
        throw invalidArgument(`initial.${name}`, "above 0, since it is declared with var(log)", level);
      initial[place] = inLogs ? Math.log(level) : level;
    }
  }
  const unset = carriedExpectations(model).filter(({ name }) => levels[name] === undefined);
  if (given.length > 0 && unset.length > 0) {
    const listed = unset.map(({ name, definition }) => `${name} = ${definition}`).join("; ");
    warn(
      "initial-expectation",
      `Expectations formed before period 1 stay at the steady state, unless initial gives them too: ${listed}.`,
    );
  }
  return initial;
}

export function readPruning(pruning: unknown, fallback: boolean): boolean {
  return optionalBoolean(pruning, "pruning") ?? fallback;
}

export const IMPULSE_OPTION_NAMES = ["periods", "size", "absoluteSize", "replications", "drop", "seed", "pruning"];

/** The innovations of an impulse to one shock. They move the later shocks that are correlated with it too. */
export function readImpulse(
  shock: string,
  { size, absoluteSize }: ImpulseOptions,
  { model, impulses, warn }: Setting,
): Float64Array {
  const { rows: q, data: factor } = impulses;
  const j = indexOfName(model.shocks, requireString(shock, "The shock"), "shock");
  const column = new Float64Array(q).map((_, row) => factor[row * q + j]);
  if (absoluteSize === undefined) {
    const deviations = requireNumber(size ?? 1, "size");
    if (column[j] === 0) {
      const cause = maxAbs(rowOf(impulses, j)) === 0 ? "has no variance" : "is fully explained by the shocks before it";
      warn("no-variance", `${shock} ${cause}, so the response to it is 0.`, {
        hint: `Give absoluteSize, or solve with { "stderr ${shock}": 0.01 }.`,
      });
    }
    return column.map((value) => deviations * value);
  }
  if (size !== undefined) throw new SaddlepathError("invalid-argument", "Give size or absoluteSize, not both.");
  requireNumber(absoluteSize, "absoluteSize");
  return column.map((value, row) => (row === j ? absoluteSize : value && (absoluteSize * value) / column[j]));
}

export function readImpulseOptions(options: ImpulseOptions, setting: Setting): ResponseRequest {
  requireOptions(options, [...IMPULSE_OPTION_NAMES, "initial"], "irf");
  const {
    periods = ANALYSIS_DEFAULTS.irf,
    replications = ANALYSIS_DEFAULTS.replic,
    seed = ANALYSIS_DEFAULTS.seed,
  } = options;
  return {
    periods: requireInteger(periods, "periods"),
    replications: requireInteger(replications, "replications", 1),
    drop: requireInteger(options.drop ?? (options.initial ? 0 : ANALYSIS_DEFAULTS.drop), "drop"),
    initial: readInitial(options.initial, setting),
    innovations: randomInnovations(setting.impulses, requireInteger(seed, "seed")),
  };
}

export function readMomentOptions(options: MomentOptions = {}, declared: readonly string[]): MomentRequest {
  requireOptions(
    options,
    ["hpFilter", "bandpass", "horizons", "lags", "variables", "pruning", "periods", "drop", "seed"],
    "moments",
  );
  const { hpFilter = 0, bandpass, horizons = [], lags = ANALYSIS_DEFAULTS.ar, variables = declared } = options;
  if (!Array.isArray(variables)) throw invalidArgument("variables", "a list of names", variables);
  if (!Array.isArray(horizons)) throw invalidArgument("horizons", "a list of periods", horizons);
  if (
    bandpass !== undefined &&
    !(
      bandpass?.length === 2 &&
      [0, 1].every((end) => typeof bandpass[end] === "number") &&
      bandpass[0] >= 2 &&
      bandpass[0] < bandpass[1]
    )
  ) {
    throw invalidArgument("bandpass", "two rising periods of at least 2", bandpass);
  }
  return {
    variables: variables.map((name) => indexOfName(declared, requireString(name, "Each of variables"), "variable")),
    lags: requireInteger(lags, "lags"),
    filter: soleFilter(requireNumber(hpFilter, "hpFilter", 0), bandpass ?? []),
    horizons: horizons.map((horizon) => requireInteger(horizon, "A horizon", 1)).sort((a, b) => a - b),
  };
}

export function readSeries(values: ArrayLike<number>, shock: string, most: number): Float64Array {
  if (typeof values !== "object" || typeof values?.length !== "number") {
    throw invalidArgument(`shocks.${shock}`, "a list of numbers", values);
  }
  if (values.length > most) {
    const message = `shocks.${shock} has ${values.length} values, but only ${most} periods are simulated.`;
    throw new SaddlepathError("invalid-argument", message);
  }
  return new Float64Array(values.length).map((_, t) =>
    Number.isFinite(values[t]) ? values[t] : requireNumber(values[t], `shocks.${shock}[${t}]`),
  );
}

export function readSimulationOptions(
  options: SimulationOptions,
  setting: Setting,
): SimulationRequest & { readonly initial: Float64Array } {
  requireOptions(options, ["periods", "drop", "seed", "shocks", "initial", "pruning"], "simulate");
  const {
    model: { shocks },
    impulses,
  } = setting;
  const { drop = options.shocks || shocks.length === 0 ? 0 : setting.burnIn, seed = ANALYSIS_DEFAULTS.seed } = options;
  const span = { periods: requireInteger(options.periods, "periods"), drop: requireInteger(drop, "drop") };
  const initial = readInitial(options.initial, setting);
  if (options.shocks === undefined) {
    return { ...span, initial, innovations: randomInnovations(impulses, requireInteger(seed, "seed")) };
  }
  if (options.seed !== undefined) {
    throw new SaddlepathError(
      "invalid-argument",
      "Give simulate a seed or shocks, not both: given shocks replace all draws.",
    );
  }
  const series = new Map<number, Float64Array>();
  for (const [place, values] of entriesOf(options.shocks, "shocks", shocks, "shock")) {
    series.set(place, readSeries(values, shocks[place], drop + span.periods));
  }
  return { ...span, initial, innovations: givenInnovations(series) };
}
