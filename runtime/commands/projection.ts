import { chooseFilter } from "../analysis/file-filters.js";
import { SaddlepathError } from "../core/errors.js";
import { byName } from "../core/names.js";
import { finish } from "../core/progress.js";
import type { Paths } from "../core/results.js";
import { Perturber } from "../perturbation/perturb.js";
import { ruleTable } from "../perturbation/rule-table.js";
import type { EulerErrors } from "../projection/accuracy.js";
import { stretch, upTo } from "../projection/basis.js";
import type { Domain } from "../projection/economy.js";
import type { Follower } from "../projection/followers.js";
import { Placer, type Axes } from "../projection/frame.js";
import type { Grid } from "../projection/grid.js";
import { reportedInLogarithms } from "../projection/in-logarithms.js";
import { MOMENT_SAMPLE, type ProjectionLaw, withoutDrifting } from "../projection/law.js";
import type { QuadratureRule } from "../projection/quadrature.js";
import type { Scheme } from "../projection/scheme.js";
import { policyAt, type PolicyAt, solvedBy, warnIfOutside } from "../projection/solution.js";
import { solveProjection } from "../projection/solve.js";
import { steadyInputs } from "../projection/states.js";
import type { ModelState } from "../state/state.js";
import { reportedMoments } from "./moments.js";
import { addOutcomes, describeSolved, type StochasticStep, type Writable } from "./outcomes.js";
import { selectVariables, simulateSeries } from "./simulations.js";
import { stochSimulOptions } from "./stoch-simul-options.js";

/** The policies, and their Euler errors in log10, along one state. The others are at the steady state. */
export interface PolicySlice {
  readonly levels: Float64Array;
  readonly jumps: Paths;
  readonly nextStates: Paths;
  readonly eulerErrors: Float64Array;
}

export interface ProjectionStep extends StochasticStep {
  readonly command: "projection";
  readonly scheme: Grid & { readonly quadrature: QuadratureRule };
  readonly domain: Domain;
  readonly gridSize: number;
  readonly iterations: number;
  readonly eulerErrors: EulerErrors;
  readonly pathErrors?: EulerErrors;
  readonly axes?: Axes;
  readonly followers: readonly string[];
  readonly policyAt: readonly PolicyAt[];
  /** By state. */
  readonly slices: Readonly<Record<string, PolicySlice>>;
}

/** What takes the place of perturbation in a run. */
export interface ProjectionRequest {
  readonly scheme: Scheme;
  /** The order of the perturbation to start from. */
  readonly startOrder?: number;
  /** States at which to give the policies. */
  readonly at: readonly Readonly<Record<string, number>>[];
}

/** What `stoch_simul` does in place of perturbation. It is handed in, so that other runs do not load its code. */
export type Projector = (
  state: ModelState,
  variables: readonly string[],
  report: (step: ProjectionStep) => void,
) => void;

const SLICE_POINTS = 61;
/** With more states, the slices would cost more than the solve. */
const MOST_SLICES = 12;

export function projectAt(
  state: ModelState,
  { scheme, startOrder = 1 }: ProjectionRequest,
  isKept?: (follower: Follower) => boolean,
): ProjectionLaw {
  const { model } = state;
  state.setOptions({ drAlgo: 0 });
  const start = startOrder > 1 && { rule: ruleTable(model, new Perturber(model, startOrder).solve(state).dynamics) };
  return finish(solveProjection(state, { ...scheme, ...(start && { start }) }, isKept), ({ iteration, share }) =>
    state.progress?.(`Projection, iteration ${iteration}`, share),
  );
}

/** A file often solves twice at the same values, with other options. */
const LAST_SOLVED = new WeakMap<ModelState, { readonly values: string; readonly law: ProjectionLaw }>();

function lawInForce(state: ModelState, request: ProjectionRequest): ProjectionLaw {
  const valuesNow = (): string => [state.p, state.x, state.y, state.sigma].join(";");
  if (LAST_SOLVED.get(state)?.values !== valuesNow()) {
    const law = projectAt(state, request);
    LAST_SOLVED.set(state, { values: valuesNow(), law });
  }
  return LAST_SOLVED.get(state)!.law;
}

/** In a turned frame, the line through its centre ends where it leaves the frame. */
function sliceAlong(law: ProjectionLaw, j: number): PolicySlice {
  const { states, domain, axes, steadyState } = law.saved;
  const names = states.map(({ name }) => name);
  const placer = new Placer(law.saved);
  const [through, ends] = axes ? [placer.middle, placer.endsAlong(j)] : [steadyInputs(states, steadyState), domain[j]];
  const levels = Float64Array.from(upTo(SLICE_POINTS), (k) => stretch((2 * k) / (SLICE_POINTS - 1) - 1, ends));
  const policies = Array.from(levels, (level) =>
    policyAt(
      law,
      byName(names, (m) => (m === j ? level : through[m])),
    ),
  );
  const curves = (part: "jumps" | "nextStates"): PolicySlice["jumps"] => {
    const shown = part === "jumps" ? Object.keys(policies[0].jumps) : names;
    return byName(shown, (i) => Float64Array.from(policies, (policy) => policy[part][shown[i]]));
  };
  const eulerErrors = levels.map((level) => Math.log10(law.meter(through.with(j, level))));
  return { levels, jumps: curves("jumps"), nextStates: curves("nextStates"), eulerErrors };
}

/** `stoch_simul` by projection. As there, `report` gets all that was computed, even if a later part then fails. */
export function projectionStep(
  state: ModelState,
  request: ProjectionRequest,
  variables: readonly string[],
  report: (step: ProjectionStep) => void,
): void {
  const options = stochSimulOptions(state);
  const chosen = selectVariables(state, variables);
  const law = lawInForce(state, request);
  const {
    states,
    domain,
    axes,
    grid,
    quadrature,
    iterations,
    eulerErrors,
    pathErrors,
    followers = [],
    hasSteadyState,
  } = law.saved;
  const names = states.map(({ name }) => name);
  const inLevels = solvedBy(law);
  const solved = options.loglinear ? reportedInLogarithms(law, inLevels) : inLevels;
  const step: Writable<ProjectionStep> = {
    command: "projection",
    ...describeSolved(
      state,
      hasSteadyState ? inLevels : { ...inLevels, steadyState: inLevels.steadyState.map(() => NaN) },
    ),
    ...(options.loglinear && { loglinear: true }),
    scheme: { ...grid, quadrature },
    domain: byName(names, (j) => domain[j]),
    gridSize: law.basis.grid.rows,
    iterations,
    eulerErrors,
    ...(pathErrors && { pathErrors }),
    ...(axes && { axes }),
    followers: followers.flatMap(([, variable]) => state.model.variables[variable] ?? []),
    policyAt: request.at.map((at) => policyAt(law, at)),
    slices: names.length > MOST_SLICES ? {} : byName(names, (j) => sliceAlong(law, j)),
  };
  for (const found of step.policyAt) warnIfOutside(law, found, state.warn);
  if (!hasSteadyState && options.periods === 0) {
    if (options.moments || options.irf > 0)
      state.warn("no-moments", "Without a steady state there are no moments and no impulse responses.", {
        hint: "--at gives the policies, and --periods simulates from the middle of the domain.",
      });
    return report(step);
  }
  const needsSample = options.periods === 0 && options.moments && solved.impulses.data.some(Boolean);
  try {
    law.watching(state.warn, () => {
      if (needsSample) {
        const [paths] = simulateSeries(state, solved, options.drop + MOMENT_SAMPLE.periods, 1);
        if (law.excursions.isMostlyOutside)
          throw new SaddlepathError(
            "explosive-path",
            "The economy spends most of its time outside the domain, so there are no moments and no impulse responses.",
          );
        const sample = chooseFilter(options) ? paths : withoutDrifting(law.saved, paths);
        [step.moments, step.seed] = [reportedMoments(state, solved, chosen, sample), options.seed];
      }
      addOutcomes(step, state, solved, chosen);
    });
  } catch (error) {
    // The policies stand even where a simulation that nobody asked for runs away from them.
    if (!(error instanceof SaddlepathError) || error.code !== "explosive-path" || options.periods > 0) throw error;
    state.warn("no-moments", error.message, { hint: law.remedy });
  } finally {
    report(step);
  }
}
