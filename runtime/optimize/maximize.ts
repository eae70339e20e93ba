import { NormalGenerator } from "../analysis/normal-generator.js";
import { Spectrum } from "./curvature.js";
import { evolve } from "./evolution.js";
import { FreeSpace } from "./free-space.js";
import { NEGLIGIBLE_GAIN, settle, type Settled } from "./newton.js";
import { clipped, reflected, type Candidate, type Objective, type Region } from "./objective.js";
import { quasiNewton } from "./quasi-newton.js";

/** Quasi-Newton steps need only come near enough for Newton's. */
const ROUGH_TOLERANCE = 1e-6;
/** A start on a bound is moved inward by this share of its scale. */
const MARGIN = 1e-3;
/** Other starts lie about so many scales from the first. */
const SPREAD = 0.5;
const MOST_REDRAWS = 30;
const MOST_ROUNDS = 8;
/** A round that gains less has found all that there is along a cliff or a ridge. */
const ROUND_TOLERANCE = 1e-4;
/** Two climbs that end nearer to each other than this, in value, have found one peak. */
const SAME_PEAK = 0.05;
/** So many scales from the start, only rounding has ended the climb. */
const RUNAWAY = 1e10;
/** The search is the same whatever seed the draws have. */
const SEED = 1;

export interface Peak extends Settled {
  /** At an `edge` the slope is not 0, but a little way `beyond` lies a cliff or a corner. `rising` is no peak at all. */
  readonly kind: "smooth" | "edge" | "rising";
  readonly beyond?: Float64Array;
  /** Where the climb from the first start ended, if that is a lower peak. */
  readonly nearest?: Candidate;
}

export interface SearchOptions {
  /** More starts, beside those drawn around the first. */
  readonly starts?: readonly Float64Array[];
  readonly restarts: number;
  /** Hears of each better point that a climb ends at. */
  readonly onBetter?: (found: Candidate) => void;
}

function climb(objective: Objective, region: Region, start: Candidate): Candidate {
  const space = new FreeSpace(region, start.x);
  const inside: Objective = {
    value: objective.value,
    gradient: (x, out) =>
      clipped(x, region).every((value, k) => value === x[k]) ? objective.gradient(x, out) : -Infinity,
  };
  const { x, value } = quasiNewton(space.carry(inside, false), space.enter(start.x, MARGIN), ROUGH_TOLERANCE);
  return value > start.value ? { x: space.leave(x), value } : start;
}

function startNear(
  objective: Objective,
  region: Region,
  centre: Float64Array,
  random: NormalGenerator,
): Candidate | undefined {
  const draw = new Float64Array(centre.length);
  for (let attempt = 0; attempt < MOST_REDRAWS; attempt++) {
    random.fill(draw);
    const spread = SPREAD * (1 - attempt / MOST_REDRAWS);
    const x = clipped(
      reflected(
        centre.map((value, k) => value + spread * region.scales[k] * draw[k]),
        region,
      ),
      region,
    );
    const value = objective.value(x);
    if (value > -Infinity) return { x, value };
  }
  return undefined;
}

/** Where derivatives lead no further although the slope is not 0, a search without them takes over, and hands back. */
function finish(
  objective: Objective,
  region: Region,
  start: Candidate,
  random: NormalGenerator,
  { onBetter }: SearchOptions,
): Peak {
  let here = settle(objective, region, start);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (here.promise < NEGLIGIBLE_GAIN) return { ...here, kind: "smooth" };
    const { value, curvature } = here;
    onBetter?.(here);
    const evolved = evolve(
      objective,
      region,
      here,
      new Spectrum(curvature, region.scales).root(),
      random,
      ROUND_TOLERANCE / 10,
    );
    here = settle(objective, region, climb(objective, region, evolved));
    if (here.value - value > ROUND_TOLERANCE || here.promise < NEGLIGIBLE_GAIN) continue;
    const { x, step, promise } = here;
    const length = Math.min(1, Math.sqrt(ROUND_TOLERANCE / promise));
    return {
      ...here,
      kind: "edge",
      beyond: clipped(
        x.map((at, k) => at + length * step[k]),
        region,
      ),
    };
  }
  return { ...here, kind: here.promise < NEGLIGIBLE_GAIN ? "smooth" : "rising" };
}

/** A climb can leap to a peak's mirror image, as in σ·e. Of two that are as high, the one with the start's signs counts. */
function withSignsOf(start: Float64Array, objective: Objective, region: Region, found: Candidate): Candidate {
  const turned = [...start.keys()].filter((k) => start[k] * found.x[k] < 0);
  const groups = [...turned.flatMap((k, m) => turned.slice(m).map((other) => [k, other])), turned];
  return groups.reduce((best, group) => {
    const x = best.x.map((value, k) => (group.includes(k) && start[k] * value < 0 ? -value : value));
    if (x.every((value, k) => value === best.x[k]) || clipped(x, region).some((value, k) => value !== x[k]))
      return best;
    const value = objective.value(x);
    return value >= best.value - NEGLIGIBLE_GAIN ? { x, value } : best;
  }, found);
}

/** The highest peak that climbs from several starts reach. The first start must have a value. */
export function maximize(objective: Objective, region: Region, start: Float64Array, options: SearchOptions): Peak {
  const random = new NormalGenerator(SEED);
  const reach = (from: Candidate): Candidate => withSignsOf(start, objective, region, climb(objective, region, from));
  const first = reach({ x: start, value: objective.value(start) });
  let best = first;
  options.onBetter?.(first);
  const given = (options.starts ?? []).map((x) => ({ x, value: objective.value(x) }));
  const drawn = Array.from({ length: options.restarts }, () => startNear(objective, region, start, random));
  for (const other of [...given, ...drawn]) {
    const found = other && other.value > -Infinity ? reach(other) : best;
    if (found.value <= best.value + SAME_PEAK) continue;
    best = found;
    options.onBetter?.(best);
  }
  const peak = finish(objective, region, best, random, options);
  if (peak.x.some((value, k) => Math.abs(value - start[k]) > RUNAWAY * region.scales[k]))
    return { ...peak, kind: "rising" };
  if (best === first) return peak;
  const nearest = settle(objective, region, first);
  return nearest.promise < NEGLIGIBLE_GAIN && nearest.value < peak.value - SAME_PEAK ? { ...peak, nearest } : peak;
}
