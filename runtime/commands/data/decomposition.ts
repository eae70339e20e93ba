import { rowAt } from "../../core/dates.js";
import { SaddlepathError } from "../../core/errors.js";
import type { Decomposition, ShockGroups } from "../../estimation/reading.js";
import type { Sample } from "../../estimation/sample.js";
import type { Listed, Run } from "../run.js";
import { memoryOf } from "./memory.js";
import type { SmoothingRequest } from "./smoother.js";

export interface DecompositionStep extends Decomposition {
  readonly command: "shock_decomposition";
  /** The same by the groups of `use_shock_groups`. Shocks in no group are "Others". */
  readonly groups?: Decomposition["contributions"];
}

export interface Viewed {
  readonly firstPeriod: number;
  readonly dates?: readonly string[];
  /** How the command's options transformed the series, in words. */
  readonly view: readonly string[];
}

export interface InitialConditionsStep extends Viewed {
  readonly command: "initial_condition_decomposition";
  /** Variable → variable → what the second one's value in the first period adds to the first. */
  readonly contributions: Decomposition["contributions"];
}

export interface DecompositionPlot extends Decomposition, Viewed {
  readonly command: "plot_shock_decomposition";
}

export interface ViewRequest extends Listed {
  readonly diff?: boolean;
  readonly flip?: boolean;
  readonly yearOnYear?: boolean;
  readonly from?: number | string;
  readonly to?: number | string;
}

export function runShockDecomposition(
  run: Run,
  request: SmoothingRequest & { readonly groups?: ShockGroups; readonly fromSecond?: boolean },
): void {
  const { groups, fromSecond = false } = request;
  const memory = memoryOf(run);
  const reading = memory.read(request, request.parameterSet ?? memory.lastSet ?? "calibration");
  memory.decomposed = [reading, fromSecond];
  const by = (own: ShockGroups | undefined): Decomposition => reading.decomposition(own, fromSecond);
  run.give(
    { command: "shock_decomposition", ...by(undefined), ...(groups && { groups: by(groups).contributions }) },
    request.names,
  );
}

const QUARTERS = 4;

const mapped = <From, To>(record: Readonly<Record<string, From>>, map: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));

/** How a series of the sample is shown, and what to say of that. */
function viewOfSample(
  { periods, dates }: Sample,
  { diff, flip, yearOnYear, from = 1, to = periods }: ViewRequest,
): [(values: Float64Array) => Float64Array, Viewed] {
  const first = Math.max(1, rowAt(from, dates, "plot_init_date"));
  const last = Math.min(periods, rowAt(to, dates, "plot_end_date"));
  if (first > last)
    throw new SaddlepathError(
      "invalid-value",
      "No period of the sample lies between plot_init_date and plot_end_date.",
    );
  const shown = (values: Float64Array): Float64Array => {
    const changes = values.map((value, t) => (flip ? -1 : 1) * (diff ? value - values[t - 1] : value));
    const sumAt = (t: number): number =>
      t < QUARTERS - 1 ? NaN : changes.subarray(t - QUARTERS + 1, t + 1).reduce((a, b) => a + b);
    return (yearOnYear ? changes.map((_, t) => sumAt(t)) : changes).slice(first - 1, last);
  };
  const view = [diff && "first differences", yearOnYear && "sums of four periods", flip && "sign reversed"].filter(
    (word) => typeof word === "string",
  );
  return [shown, { dates: dates?.slice(first - 1, last), firstPeriod: first, view }];
}

export function runPlotDecomposition(run: Run, request: ViewRequest & { readonly groups?: ShockGroups }): void {
  const [reading, fromSecond] = memoryOf(run).decomposed ?? [];
  if (!reading) throw new SaddlepathError("invalid-value", "shock_decomposition must come before its plot.");
  const { contributions, initial } = reading.decomposition(request.groups, fromSecond);
  const [shown, viewed] = viewOfSample(reading.sample, request);
  const parts = { contributions: mapped(contributions, (own) => mapped(own, shown)), initial: mapped(initial, shown) };
  run.give({ command: "plot_shock_decomposition", ...parts, ...viewed }, request.names);
}

export function runInitialConditions(run: Run, request: SmoothingRequest & ViewRequest): void {
  const memory = memoryOf(run);
  const reading = memory.reading ?? memory.read(request, "calibration");
  const [shown, viewed] = viewOfSample(reading.sample, request);
  const contributions = mapped(reading.initialConditions(), (own) => mapped(own, shown));
  run.give({ command: "initial_condition_decomposition", contributions, ...viewed }, request.names);
}
