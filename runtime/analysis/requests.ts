// Turns the options of a solution's methods into checked numbers and indices.

import { SaddlepathError } from "../errors.js";
import type { Dense } from "../linalg/matrix.js";
import type { StateSplit } from "../model.js";
import { indexOfName } from "../names.js";
import { DEFAULT_OPTIONS } from "../program/options.js";
import { invalidArgument, requireInteger, requireNumber, requireObject, requireOptions } from "./arguments.js";
import { chooseFilter } from "./filters.js";
import { givenInnovations, randomInnovations } from "./innovations.js";
import type { ResponseRequest } from "./mean-responses.js";
import type { MomentRequest } from "./moment-table.js";
import type { SimulationRequest } from "./simulation.js";
import type { ImpulseOptions, InitialLevels, MomentOptions, SimulationOptions } from "./solution.js";

/** What the options are read against. */
export interface Setting {
  /** Declared variables, then auxiliary ones. */
  readonly variables: readonly string[];
  readonly shocks: readonly string[];
  readonly steadyState: Float64Array;
  /** The Cholesky factor of the shocks' covariance matrix. */
  readonly impulses: Dense;
  readonly stateSplit?: StateSplit;
  readonly burnIn: number;
}

function readInitial(
  levels: InitialLevels<string> | undefined,
  { variables, steadyState, stateSplit }: Setting,
): Float64Array {
  const initial = steadyState.slice();
  const states = stateSplit?.states ?? [];
  const names = [...states.map(({ name }) => name), ...variables];
  for (const [place, level] of entriesOf(levels ?? {}, "initial", names, "variable")) {
    initial[states[place]?.carrier ?? place - states.length] = requireNumber(level, `initial.${names[place]}`);
  }
  return initial;
}

export function readPruning(pruning: unknown, fallback: boolean): boolean {
  if (pruning === undefined || typeof pruning === "boolean") return pruning ?? fallback;
  throw invalidArgument("pruning", "true or false", pruning);
}

export function readImpulseOptions(
  options: ImpulseOptions,
  setting: Setting,
): ResponseRequest & { readonly size: number } {
  requireOptions(options, ["periods", "size", "replications", "initial", "drop", "seed", "pruning"], "irf");
  const {
    periods = DEFAULT_OPTIONS.irf,
    size = 1,
    replications = DEFAULT_OPTIONS.replic,
    seed = DEFAULT_OPTIONS.seed,
  } = options;
  return {
    periods: requireInteger(periods, "periods"),
    size: requireNumber(size, "size"),
    replications: requireInteger(replications, "replications", 1),
    drop: requireInteger(options.drop ?? (options.initial ? 0 : DEFAULT_OPTIONS.drop), "drop"),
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
  const { hpFilter = 0, bandpass, horizons = [], lags = DEFAULT_OPTIONS.ar, variables = declared } = options;
  if (!Array.isArray(variables)) throw invalidArgument("variables", "a list of names", variables);
  if (!Array.isArray(horizons)) throw invalidArgument("horizons", "a list of periods", horizons);
  if (bandpass !== undefined && !(bandpass?.length === 2 && bandpass[0] >= 2 && bandpass[0] < bandpass[1])) {
    throw invalidArgument("bandpass", "two rising periods of at least 2", bandpass);
  }
  return {
    variables: variables.map((name) => indexOfName(declared, String(name), "variable")),
    lags: requireInteger(lags, "lags"),
    filter: chooseFilter({
      hpFilter: requireNumber(hpFilter, "hpFilter", 0),
      oneSidedHpFilter: 0,
      bandpass: bandpass ?? [],
    }),
    horizons: horizons.map((horizon) => requireInteger(horizon, "A horizon", 1)).sort((a, b) => a - b),
    filterGrid: DEFAULT_OPTIONS.filterGrid,
  };
}

/** Each entry that has a value, with the place of its name. */
export function entriesOf<Value>(
  record: Readonly<Partial<Record<string, Value>>>,
  option: string,
  names: readonly string[],
  kind: string,
): [place: number, value: Value][] {
  requireObject(record, option);
  return Object.entries(record).flatMap(([name, value]): [number, Value][] => {
    const place = indexOfName(names, name, kind);
    return value === undefined ? [] : [[place, value]];
  });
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
  const { shocks, impulses } = setting;
  const { drop = options.shocks || shocks.length === 0 ? 0 : setting.burnIn, seed = DEFAULT_OPTIONS.seed } = options;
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
