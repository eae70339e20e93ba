import { SaddlepathError } from "../core/errors.js";
import { byName } from "../core/names.js";
import { finish } from "../core/progress.js";
import type { Paths } from "../core/results.js";
import { Perturber } from "../perturbation/perturb.js";
import { ruleTable } from "../perturbation/rule-table.js";
import type { EulerErrors } from "../projection/accuracy.js";
import { stretch, upTo } from "../projection/basis.js";
import type { Domain } from "../projection/economy.js";
import type { Grid } from "../projection/grid.js";
import { MOMENT_SAMPLE } from "../projection/law.js";
import type { QuadratureRule } from "../projection/quadrature.js";
import { policyAt, solvedBy, steadyStates, type PolicyAt } from "../projection/solution.js";
import { solveProjection, type Projected, type Scheme } from "../projection/solve.js";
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

export function projectAt(state: ModelState, { scheme, startOrder = 1 }: ProjectionRequest): Projected {
  const { model } = state;
  state.setOptions({ drAlgo: 0 });
  const start = startOrder > 1 && { rule: ruleTable(model, new Perturber(model, startOrder).solve(state).dynamics) };
  return finish(solveProjection(state, { ...scheme, ...(start && { start }) }), ({ iteration, share }) =>
    state.progress?.(`Projection, iteration ${iteration}`, share),
  );
}

function sliceAlong({ law, meter }: Projected, j: number): PolicySlice {
  const { states, domain } = law.saved;
  const { name } = states[j];
  const levels = Float64Array.from(upTo(SLICE_POINTS), (k) => stretch((2 * k) / (SLICE_POINTS - 1) - 1, domain[j]));
  const policies = Array.from(levels, (level) => policyAt(law, { [name]: level }));
  const curves = (part: "jumps" | "nextStates"): PolicySlice["jumps"] => {
    const names = Object.keys(policies[0][part]);
    return byName(names, (i) => Float64Array.from(policies, (policy) => policy[part][names[i]]));
  };
  const eulerErrors = levels.map((level) => Math.log10(meter(steadyStates(law.saved).with(j, level))));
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
  if (options.loglinear)
    throw new SaddlepathError("unsupported", "loglinear is for perturbation at order 1, not for projection.");
  const chosen = selectVariables(state, variables);
  const projected = projectAt(state, request);
  const { law } = projected;
  const { states, domain, grid, quadrature, iterations, eulerErrors } = law.saved;
  const names = states.map(({ name }) => name);
  const solved = solvedBy(law);
  const step: Writable<ProjectionStep> = {
    command: "projection",
    ...describeSolved(state, solved),
    scheme: { ...grid, quadrature },
    domain: byName(names, (j) => domain[j]),
    gridSize: law.basis.grid.rows,
    iterations,
    eulerErrors,
    policyAt: request.at.map((at) => policyAt(law, at)),
    slices: byName(names, (j) => sliceAlong(projected, j)),
  };
  for (const { states: at } of step.policyAt) {
    const outside = names.filter((name, j) => at[name] < domain[j][0] || at[name] > domain[j][1]);
    if (outside.length > 0) {
      const place = outside.map((name) => `${name} = ${at[name]}`).join(", ");
      state.warn("outside-domain", `At ${place}, outside the domain, the policies are extrapolated.`);
    }
  }
  const needsSample = options.periods === 0 && options.moments && solved.impulses.data.some(Boolean);
  try {
    law.watching(state.warn, () => {
      if (needsSample) {
        const [paths] = simulateSeries(state, solved, options.drop + MOMENT_SAMPLE.periods, 1);
        [step.moments, step.seed] = [reportedMoments(state, solved, chosen, paths), options.seed];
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
