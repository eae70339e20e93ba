import { ANALYSIS_DEFAULTS } from "../analysis/defaults.js";
import { SaddlepathError } from "../core/errors.js";
import { byName, counted } from "../core/names.js";
import { optionsOf } from "../core/options.js";
import { allVariables } from "../core/variables.js";
import { rowOf } from "../linalg/views.js";
import { equationsOf } from "../perturbation/saved.js";
import type { ModelState } from "../state/state.js";
import { expectedCost, sizesOf, type Measured, type Setup } from "./attempt.js";
import { upTo } from "./basis.js";
import { checkOnPath } from "./check.js";
import { Effort, type Work } from "./effort.js";
import { solveGrowing } from "./finite-horizon.js";
import type { Follower } from "./followers.js";
import { Placer } from "./frame.js";
import { nextGrid, readGrid, requireFeasible, type Grid } from "./grid.js";
import { ProjectionLaw } from "./law.js";
import { USUAL_GOAL, refine, refuseWorthless, warnOfErrors } from "./refinement.js";
import { levelsOfRule, type PolicyLevels } from "./rule-policy.js";
import { SAVED_FORMAT, SAVED_VERSION, type SavedProjection } from "./saved.js";
import { economyFor, readFrame, readQuadrature, readSettings, readSolution, type Scheme } from "./scheme.js";
import { search } from "./search.js";
import { steadyInputs } from "./states.js";

/** What saddlepath's own choices may spend: about 20 seconds. A stated accuracy may take so many times as long. */
const [BUDGET, FOR_ACCURACY] = [1e10, 5];
/** The first grid is expected to take at most this share of it. */
const FIRST_SHARE = 0.25;

/** The default grid, or a coarser one where that is too dear. */
function affordable(setup: Pick<Setup, "economy" | "grid" | "quadrature">): Grid {
  if (expectedCost(setup) <= FIRST_SHARE * BUDGET) return setup.grid;
  const grid = nextGrid(setup.grid, -1);
  if (grid) return affordable({ ...setup, grid });
  if (expectedCost(setup) <= BUDGET) return setup.grid;
  const { states, quadrature } = sizesOf(setup);
  throw new SaddlepathError(
    "limit",
    `With ${counted(states, "state")} and ${counted(quadrature, "quadrature node")}, this model is too large for the method ${setup.grid.method}.`,
    {
      hint:
        setup.grid.method === "smolyak" ? "Leave out --method, and solve it by perturbation." : "Try --method smolyak.",
    },
  );
}

function lawOf(
  state: ModelState,
  { economy, grid, frame, quadrature, basis, values, levels, errors, pathErrors, effort }: Measured,
): ProjectionLaw {
  const { model, point, states, carried, followers, unknowns, units, hasSteadyState } = economy;
  const [n, q, steadyState] = [point.y.length, point.x.length, point.y.slice()];
  if (!hasSteadyState) levels(new Placer(frame).middle, steadyState);
  const nodes = upTo(basis.grid.rows);
  const columns = upTo(n).map((i): (number | null)[] => {
    const [place, own] = [states.findIndex(({ column }) => column === n + i), unknowns.indexOf(i)];
    return nodes.map((node) =>
      place >= 0
        ? basis.grid.data[node * states.length + place]
        : own >= 0
          ? values.data[node * values.cols + own]
          : null,
    );
  });
  const drifting = economy.linear instanceof Error ? [] : upTo(n).filter((i) => Number.isNaN(economy.deviations[i]));
  const saved: SavedProjection = {
    format: SAVED_FORMAT,
    formatVersion: SAVED_VERSION,
    model: model.name,
    variables: allVariables(model),
    shocks: model.shocks,
    parameters: byName(model.parameters, (i) => (Number.isFinite(point.p[i]) ? point.p[i] : null)),
    ...{ steadyState: [...steadyState], hasSteadyState, shockLevels: [...point.x], units: [...units] },
    sigma: upTo(q).map((i) => [...state.sigma.subarray(i * q, (i + 1) * q)]),
    equations: equationsOf(model),
    burnIn: optionsOf(ANALYSIS_DEFAULTS, state.options).burnIn,
    ...{ states, followers, carried, ...frame, grid, quadrature },
    ...(economy.logarithms?.length && { logarithms: economy.logarithms }),
    ...(drifting.length > 0 && { drifting }),
    values: columns,
    iterations: effort.progress.iteration,
    eulerErrors: errors,
    ...(pathErrors && { pathErrors }),
  };
  const law = new ProjectionLaw(model, saved, basis);
  const inputs = steadyInputs(law.inputs, steadyState);
  for (const node of followers.length > 0 ? nodes : []) {
    inputs.set(rowOf(basis.grid, node));
    const all = law.allAt(inputs);
    for (const [, variable] of followers)
      columns[variable][node] = Number.isFinite(all[variable]) ? all[variable] : null;
  }
  return law;
}

/** Solves the model at the values in force. `isKept` holds a variable in the grid's problem although it could follow. */
export function* solveProjection(
  state: ModelState,
  scheme: Scheme,
  isKept?: (follower: Follower) => boolean,
): Work<ProjectionLaw> {
  const { start, accuracy, degree, nodes, layer } = scheme;
  const [settings, economy, effort] = [readSettings(scheme), economyFor(state, scheme, isKept), new Effort()];
  const { linear, states, point, model } = economy;
  const quadrature = readQuadrature(scheme.quadrature, economy);
  const choosesGrid = [degree, nodes, layer, scheme.layerSum].every((size) => size === undefined);
  const asked = readGrid(
    scheme,
    states.map(({ name }) => name),
  );
  const grid = choosesGrid ? affordable({ economy, grid: asked, quadrature }) : asked;
  requireFeasible(grid, sizesOf({ economy, quadrature }));
  const given = start === undefined || start === "steady-state" ? undefined : readSolution(economy, start);
  const setup = { economy, grid, frame: readFrame(economy, scheme.domain, given?.frame), quadrature, settings, effort };
  const budget = BUDGET * (accuracy === undefined ? 1 : FOR_ACCURACY);
  if (choosesGrid && scheme.maxIterations === undefined && settings.accelerate) effort.limit = budget;

  let found: Measured;
  if (linear instanceof SaddlepathError) {
    if (linear.code === "indeterminacy" && start === undefined) throw linear;
    const own: PolicyLevels | undefined = given?.levels ?? (start && ((_, out) => out.set(point.y)));
    found = yield* solveGrowing(setup, own ? [[own, given !== undefined]] : []);
    state.warn(
      "not-determinate",
      `The global solution may not be unique or stable. ${economy.hasSteadyState ? "At first order: " : ""}${linear.message.split("\n")[0]}`,
    );
  } else {
    const firstOrder = levelsOfRule(economy, linear);
    found = yield* search(setup, {
      linear: firstOrder,
      *inspect(direct) {
        if (model.dynamic.incidence) yield* checkOnPath(lawOf(state, direct), effort, () => {});
      },
      start: start === "steady-state" ? undefined : (given?.levels ?? firstOrder),
      choosesDomain: Object.keys(scheme.domain ?? {}).length === 0 && !given?.frame,
      choosesGrid: effort.limit < Infinity,
      limitsIterations: scheme.maxIterations !== undefined || !settings.accelerate,
      turns: ![degree, nodes, layer].some(Array.isArray),
    });
  }
  const refines = choosesGrid || accuracy !== undefined;
  effort.limit = Math.min(effort.limit, effort.spent + budget);
  if (refines)
    found = yield* refine(
      found,
      accuracy === undefined ? USUAL_GOAL : { mean: accuracy, max: accuracy },
      scheme.quadrature === undefined,
    );
  if (choosesGrid) refuseWorthless(found);
  const law = lawOf(state, found);
  const hasWarned = warnOfErrors(found, accuracy, refines, state.warn);
  if (economy.hasSteadyState) yield* checkOnPath(law, effort, hasWarned ? () => {} : state.warn);
  return law;
}
