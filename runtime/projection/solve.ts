import { ANALYSIS_DEFAULTS } from "../analysis/defaults.js";
import { invalidArgument, requireInteger, requireNumber } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import { byName } from "../core/names.js";
import { optionsOf } from "../core/options.js";
import type { Rule } from "../core/results.js";
import { allVariables } from "../core/variables.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { equationsOf } from "../perturbation/saved.js";
import type { ModelState } from "../state/state.js";
import { errorMeter, measureErrors } from "./accuracy.js";
import { upTo, type Basis } from "./basis.js";
import { checkOnPath } from "./check.js";
import { economyOf, readDomain, type Domain, type Economy } from "./economy.js";
import { basisOf, coarserBasis, readGrid, requireFeasible, type GridOptions } from "./grid.js";
import { ProjectionLaw } from "./law.js";
import { NodeNewton } from "./node-newton.js";
import { NodeSystem } from "./node-system.js";
import { defaultRule, quadratureFor, quadratureSize, sourcesOfRisk, type QuadratureRule } from "./quadrature.js";
import { levelsOfRule, type PolicyLevels } from "./rule-policy.js";
import { SAVED_FORMAT, SAVED_VERSION, readSaved, type SavedProjection } from "./saved.js";
import { TimeIteration, type IterationSettings, type Work } from "./time-iteration.js";

/** A solution by perturbation, or by projection. */
export type AnySolution = { readonly rule: Rule } | { toJSON(): SavedProjection };

export interface Scheme extends GridOptions {
  /** Gauss–Hermite nodes for each shock, or "monomial". By default 9, 7 and 5 for up to three shocks, then monomial. */
  readonly quadrature?: QuadratureRule;
  /** By state. Others take the start's interval, or the steady state ± 3 first-order standard deviations. */
  readonly domain?: Partial<Domain>;
  /** Iteration ends when no value on the grid changes by more, relative to its steady state; 1e-9 by default. */
  readonly tolerance?: number;
  /** The same for Newton's steps at a node; a tenth of `tolerance` by default. */
  readonly nodeTolerance?: number;
  /** 2,000 by default. */
  readonly maxIterations?: number;
  /** False for plain time iteration. */
  readonly accelerate?: boolean;
  /** The first guess at the policies; the first-order solution by default. */
  readonly start?: AnySolution | "steady-state";
}

const MOST_QUADRATURE_NODES = 50;
/** Above this mean error, in log10, a solution comes with a warning. */
const POOR_ACCURACY = -2;

export function readQuadrature(rule: QuadratureRule | undefined, { impulses }: Economy): QuadratureRule {
  if (rule === undefined) return defaultRule(sourcesOfRisk(impulses).length);
  if (rule === "monomial" || (Number.isInteger(rule) && rule >= 1 && rule <= MOST_QUADRATURE_NODES)) return rule;
  throw invalidArgument("quadrature", `"monomial", or a whole number from 1 to ${MOST_QUADRATURE_NODES}`, rule);
}

function readSettings({
  tolerance = 1e-9,
  nodeTolerance,
  maxIterations,
  accelerate = true,
}: Scheme): IterationSettings {
  if (typeof accelerate !== "boolean") throw invalidArgument("accelerate", "true or false", accelerate);
  return {
    tolerance: requireNumber(tolerance, "tolerance", Number.EPSILON),
    nodeTolerance: requireNumber(nodeTolerance ?? Math.max(tolerance / 10, 1e-13), "nodeTolerance", Number.EPSILON),
    maxIterations: requireInteger(maxIterations ?? 2000, "maxIterations", 1),
    accelerate,
  };
}

/** Any solution of the model as a function of the states, with its domain if it has one. */
export function readSolution(economy: Economy, solution: AnySolution): { levels: PolicyLevels; domain?: Domain } {
  const { model, states } = economy;
  if (typeof solution === "object" && solution !== null) {
    if ("rule" in solution && solution.rule?.variables?.join?.() === allVariables(model).join())
      return { levels: levelsOfRule(economy, solution.rule) };
    if ("toJSON" in solution && typeof solution.toJSON === "function") {
      const saved = readSaved(model, solution.toJSON());
      const names = saved.states.map(({ name }) => name);
      if (names.join() === states.map(({ name }) => name).join()) {
        const { levels } = new ProjectionLaw(saved, model.variables.length);
        return { levels, domain: byName(names, (j) => saved.domain[j]) };
      }
    }
  }
  throw invalidArgument("The solution", "one of this model, by perturbation or projection", solution);
}

function onGrid({ unknowns, point }: Economy, { grid }: Basis, levels: PolicyLevels): Dense {
  const [values, all] = [dense(grid.rows, unknowns.length), point.y.slice()];
  for (let node = 0; node < grid.rows; node++) {
    levels(grid.data.subarray(node * grid.cols, (node + 1) * grid.cols), all);
    for (let i = 0; i < unknowns.length; i++) values.data[node * values.cols + i] = all[unknowns[i]];
  }
  return values;
}

/** A better start, from a solve on a cheaper grid; or the same one, if that fails. */
function* improved(economy: Economy, iteration: TimeIteration, levels: PolicyLevels): Work<PolicyLevels> {
  const { basis } = iteration;
  try {
    const policy = basis.policy(basis.fit(yield* iteration.solve(onGrid(economy, basis, levels), true)));
    const values = new Float64Array(economy.unknowns.length);
    return (states, out) => {
      policy.evaluate(states, values);
      economy.unknowns.forEach((variable, i) => (out[variable] = values[i]));
    };
  } catch (error) {
    if (error instanceof SaddlepathError) return levels;
    throw error;
  }
}

export interface Projected {
  readonly law: ProjectionLaw;
  /** The Euler error at some states. */
  readonly meter: (states: Float64Array) => number;
}

/** Solves the model at the values in force. */
export function* solveProjection(state: ModelState, scheme: Scheme): Work<Projected> {
  const settings = readSettings(scheme);
  const economy = economyOf(state);
  const { model, point, states, unknowns, forecasts, impulses, linear } = economy;
  const grid = readGrid(
    scheme,
    states.map(({ name }) => name),
  );
  const quadrature = readQuadrature(scheme.quadrature, economy);
  requireFeasible(grid, {
    states: states.length,
    quadrature: quadratureSize(quadrature, sourcesOfRisk(impulses).length),
    forecasts: forecasts.length,
    entries: model.dynamic.sparsity.flat().length,
  });
  if (linear instanceof SaddlepathError && scheme.start === undefined) throw linear;
  const { start = { rule: linear as Rule } } = scheme;
  const given = start === "steady-state" ? undefined : readSolution(economy, start);
  const domain = readDomain(economy, scheme.domain, given?.domain);
  if (linear instanceof SaddlepathError)
    state.warn("not-determinate", `The global solution may not be unique or stable. At first order: ${linear.message}`);

  const basis = basisOf(grid, domain);
  const newton = new NodeNewton(new NodeSystem(economy, quadratureFor(quadrature, impulses)));
  const iteration = new TimeIteration(newton, basis, settings);
  const fromSteadyState = (): Work<Dense> =>
    iteration.solve(
      onGrid(economy, basis, (_, out) => out.set(point.y)),
      false,
    );
  let solved: Dense;
  try {
    const coarse = given && settings.accelerate && coarserBasis(grid, domain);
    const levels = coarse
      ? yield* improved(economy, new TimeIteration(newton, coarse, settings), given.levels)
      : given?.levels;
    solved = yield* levels ? iteration.solve(onGrid(economy, basis, levels), true) : fromSteadyState();
  } catch (error) {
    // On a wide domain a local solution can be infeasible at the edge, where the steady state's values are not.
    if (!given || !(error instanceof SaddlepathError) || !error.evidence.residuals) throw error;
    solved = yield* fromSteadyState();
  }

  const [n, q] = [point.y.length, point.x.length];
  const column = ({ rows, cols, data }: Dense, j: number): number[] => upTo(rows).map((node) => data[node * cols + j]);
  const saved: Omit<SavedProjection, "eulerErrors"> = {
    format: SAVED_FORMAT,
    formatVersion: SAVED_VERSION,
    model: model.name,
    variables: allVariables(model),
    shocks: model.shocks,
    parameters: byName(model.parameters, (i) => (Number.isFinite(point.p[i]) ? point.p[i] : null)),
    steadyState: [...point.y],
    sigma: upTo(q).map((i) => [...state.sigma.subarray(i * q, (i + 1) * q)]),
    equations: equationsOf(state.model),
    burnIn: optionsOf(ANALYSIS_DEFAULTS, state.options).burnIn,
    states,
    domain,
    grid,
    quadrature,
    values: upTo(n).map((i) => {
      const place = states.findIndex((own) => own.column === n + i);
      return place >= 0 ? column(basis.grid, place) : column(solved, unknowns.indexOf(i));
    }),
    iterations: iteration.iterations,
  };
  const eulerErrors = { mean: 0, max: 0 };
  const law = new ProjectionLaw({ ...saved, eulerErrors }, model.variables.length, basis);
  const meter = errorMeter(economy, quadrature, law.levels, iteration.forecastPolicy(solved));
  Object.assign(eulerErrors, measureErrors(meter, domain));
  if (eulerErrors.mean > POOR_ACCURACY) {
    state.warn("inaccurate", `Between the nodes, the mean Euler error is ${(10 ** eulerErrors.mean).toPrecision(2)}.`, {
      hint: "Use a finer grid, or a narrower domain.",
    });
  }
  checkOnPath(economy, law, quadrature, eulerErrors.mean > POOR_ACCURACY ? () => {} : state.warn);
  return { law, meter };
}
