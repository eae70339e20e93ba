import { NormalGenerator } from "../../runtime/analysis/normal-generator.js";
import { ALL, BURN_IN, IMPULSES, IS_LINEAR, PLACES, shocks, variables, type Shock, type Variable } from "./model.js";
import { advance, stateAfter } from "./perturbation.js";

export type Paths = Record<Variable, Float64Array>;
/** Levels before the first period; the steady state where none is given. */
export type Initial = Partial<Record<Variable | Shock | `aux_${string}` | `${Variable | Shock}(-${number})`, number>>;

const levels = new Float64Array(ALL.length);
const innovations = new Float64Array(shocks.length);
let excursions = { periods: 0, outside: 0, farthest: 0 };

function placeOf(names: readonly string[], name: string): number {
  if (names.includes(name)) return names.indexOf(name);
  throw new RangeError(`There is no "${name}" among: ${names.join(", ")}.`);
}

function requireCounts(counts: Record<string, number>, unknown: object): void {
  for (const name of Object.keys(unknown)) throw new RangeError(`There is no option "${name}".`);
  for (const [name, count] of Object.entries(counts))
    if (!Number.isSafeInteger(count) || count < 0) throw new RangeError(`${name} must be a whole number, 0 or more.`);
}

function move(state: Float64Array): void {
  const distance = advance(state, innovations, levels);
  excursions.periods++;
  if (distance > 1) excursions.outside++;
  excursions.farthest = Math.max(excursions.farthest, distance);
  for (let i = 0; i < levels.length; i++) {
    if (!(Math.abs(levels[i]) <= 1e12 * (1 + Math.abs(ALL[i][1]))))
      throw new RangeError(`${ALL[i][0]} is ${levels[i]}: the path explodes, or an input is not a number.`);
  }
}

function warn(message: string): void {
  (globalThis as { console?: { warn(message: string): void } }).console?.warn(message);
}

/** Leaving the domain matters in this share of the periods, or at this distance. */
const [OFTEN, FAR] = [0.05, 1.5];

function warnIfOutside(): void {
  const { periods, outside, farthest } = excursions;
  if (outside > OFTEN * periods || farthest > FAR)
    warn(`The policies were extrapolated beyond their domain in ${outside} periods.`);
}

function drawInnovations(generator: NormalGenerator): void {
  generator.fill(innovations);
  for (let i = shocks.length - 1; i >= 0; i--) {
    innovations[i] *= IMPULSES[i][i];
    for (let j = 0; j < i; j++) innovations[i] += IMPULSES[i][j] * innovations[j];
  }
}

const named = (paths: Float64Array[]): Paths =>
  Object.fromEntries(variables.map((name, i) => [name, paths[i]])) as Paths;

/** A new state for `step`. */
export function initialState(initial: Initial = {}): Float64Array {
  const start = Float64Array.from(ALL, ([, level]) => level);
  const names = PLACES.map(([name]) => name);
  for (const [given, level] of Object.entries<number | undefined>(initial)) {
    if (level === undefined) continue;
    placeOf(names, given);
    for (const [name, place, inLogs] of PLACES) if (name === given) start[place] = inLogs ? Math.log(level) : level;
  }
  return stateAfter(start);
}

/**
 * One period: moves `state` on, and returns the variables' levels. Shocks are in their own units, and 0 if not given.
 * Pass the last result as `out`, and nothing is allocated.
 */
export function step(
  state: Float64Array,
  given: Partial<Record<Shock, number>> = {},
  out = {} as Record<Variable, number>,
): Record<Variable, number> {
  innovations.fill(0);
  for (const name in given) innovations[placeOf(shocks, name)] = given[name as Shock] ?? 0;
  move(state);
  for (let i = 0; i < variables.length; i++) out[variables[i]] = levels[i];
  return out;
}

export interface SimulationOptions {
  periods: number;
  /** Periods simulated before those, and thrown away. */
  drop?: number;
  /** The same seed gives the same draws. */
  seed?: number;
  /** Innovations to use instead of draws; 0 where none is given. */
  shocks?: Partial<Record<Shock, ArrayLike<number>>>;
  initial?: Initial;
}

/** Paths in levels. */
export function simulate(options: SimulationOptions): Paths {
  const {
    periods,
    shocks: given,
    drop = given || !shocks.length ? 0 : BURN_IN,
    seed = 0,
    initial,
    ...unknown
  } = options;
  requireCounts({ periods, drop, seed }, unknown);
  const series = Object.entries<ArrayLike<number> | undefined>(given ?? {});
  const [state, generator] = [initialState(initial), new NormalGenerator(seed)];
  const paths = variables.map(() => new Float64Array(periods));
  innovations.fill(0);
  excursions = { periods: 0, outside: 0, farthest: 0 };
  for (let t = 0; t < drop + periods; t++) {
    if (!given) drawInnovations(generator);
    for (const [name, values] of series) innovations[placeOf(shocks, name)] = values?.[t] ?? 0;
    move(state);
    if (t >= drop) paths.forEach((path, i) => (path[t - drop] = levels[i]));
  }
  warnIfOutside();
  return named(paths);
}

export interface ImpulseOptions {
  /** 40 by default. */
  periods?: number;
  /** In standard deviations, and of either sign; 1 by default. */
  size?: number;
  /** In place of `size`: the impulse in the shock's own units, whatever its variance. */
  absoluteSize?: number;
  /** A nonlinear response is the mean over this many runs, each with `drop` random periods from `initial` first. */
  replications?: number;
  drop?: number;
  initial?: Initial;
  seed?: number;
}

/** Runs take their draws in groups of this size, as saddlepath's runtime does. */
const GROUP = 64;

/** What an impulse adds to each variable, from the period of impact. */
export function irf(shock: Shock, options: ImpulseOptions = {}): Paths {
  const {
    periods = 40,
    size = 1,
    absoluteSize,
    replications = 50,
    initial,
    drop = initial ? 0 : 100,
    seed = 0,
    ...unknown
  } = options;
  requireCounts({ periods, "replications - 1": replications - 1, drop, seed }, unknown);
  const [column, generator] = [placeOf(shocks, shock), new NormalGenerator(seed)];
  const deviation = IMPULSES[column][column];
  const impulse = IMPULSES.map((row, i) =>
    absoluteSize === undefined
      ? size * row[column]
      : absoluteSize * (i === column ? 1 : row[column] && row[column] / deviation),
  );
  if (deviation === 0 && absoluteSize === undefined)
    warn(`${shock} has no variance of its own, so the response to it is 0. Give absoluteSize.`);
  const paths = variables.map(() => new Float64Array(periods));
  const runs = IS_LINEAR ? 1 : replications;
  excursions = { periods: 0, outside: 0, farthest: 0 };
  for (let done = 0; done < runs; done += GROUP) {
    const plain = Array.from({ length: Math.min(GROUP, runs - done) }, () => initialState(initial));
    const shocked = plain.map((state) => state.slice());
    for (let t = IS_LINEAR ? 0 : -drop; t < periods; t++) {
      plain.forEach((state, run) => {
        if (IS_LINEAR) innovations.fill(0);
        else drawInnovations(generator);
        move(state);
        if (t < 0) return shocked[run].set(state);
        const baseline = levels.slice();
        if (t === 0) impulse.forEach((value, i) => (innovations[i] += value));
        move(shocked[run]);
        paths.forEach((path, i) => (path[t] += (levels[i] - baseline[i]) / runs));
      });
    }
  }
  warnIfOutside();
  return named(paths);
}
