import type { Solution } from "../analysis/solution.js";
import { invalidArgument, optionalFunction, requireModel, requireObject, requireOptions } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { finish } from "../core/progress.js";
import { warnerFor, type WarningOption } from "../core/warnings.js";
import { ModelState, type ParameterValues } from "../state/state.js";
import { STEADY_OPTION_NAMES, readSteadyOptions, type SteadyStateOptions } from "../state/steady-options.js";
import { errorMeter, measureErrors, pointsIn, type EulerErrors } from "./accuracy.js";
import { POINTS } from "./attempt.js";
import { Effort, type ProjectionProgress, type Work } from "./effort.js";
import { GRID_OPTION_NAMES } from "./grid.js";
import { ProjectionLaw } from "./law.js";
import { forecastsOf } from "./rule-policy.js";
import { readSaved } from "./saved.js";
import { economyFor, readFrame, readQuadrature, readSolution, type AnySolution, type Scheme } from "./scheme.js";
import { NamedProjection, type ProjectionSolution } from "./solution.js";
import { solveProjection } from "./solve.js";

/** The options of `project`. Only `method` is required. */
export interface ProjectionScheme<
  Variable extends string = string,
  Parameter extends string = string,
  Shock extends string = string,
>
  extends Scheme, SteadyStateOptions<Variable>, WarningOption {
  /** In place of the file's values. They are not taken from `start`. */
  readonly parameters?: ParameterValues<Parameter, Shock>;
  readonly onProgress?: (progress: ProjectionProgress) => void;
  /** An AbortSignal. The solve then fails with the code "cancelled". */
  readonly signal?: { readonly aborted: boolean };
}

const OPTION_NAMES = [
  ...[
    "method",
    "quadrature",
    "domain",
    "tolerance",
    "nodeTolerance",
    "maxIterations",
    "accelerate",
    "start",
    "accuracy",
  ],
  ...["parameters", "onProgress", "onWarning", "signal", ...GRID_OPTION_NAMES, ...STEADY_OPTION_NAMES],
];

/** How long `projectAsync` works before it lets other code run. */
const SLICE_MS = 20;

function* projecting<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  scheme: ProjectionScheme<Variable, Parameter, Shock>,
): Work<ProjectionSolution<Variable, Shock, Parameter>> {
  requireModel(model);
  requireOptions(scheme, OPTION_NAMES, "project");
  requireObject(scheme.parameters ?? {}, "parameters");
  if (scheme.signal && typeof scheme.signal.aborted !== "boolean")
    throw invalidArgument("signal", "an AbortSignal", scheme.signal);
  optionalFunction(scheme.onProgress, "onProgress");
  const state = new ModelState(model, warnerFor(scheme), readSteadyOptions(scheme, model));
  state.loadDefaults(scheme.parameters ?? {});
  const work = solveProjection(state, scheme);
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return new NamedProjection(model, step.value, state.warn);
    scheme.onProgress?.(step.value);
    yield step.value;
    if (scheme.signal?.aborted) throw new SaddlepathError("cancelled", "The projection was cancelled.");
  }
}

/** A global solution. */
export function project<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  scheme: ProjectionScheme<NoInfer<Variable>, NoInfer<Parameter>, NoInfer<Shock>>,
): ProjectionSolution<Variable, Shock, Parameter> {
  return finish(projecting(model, scheme));
}

/** As `project`, but it pauses often, so that a page stays alive and can cancel it. */
export async function projectAsync<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  scheme: ProjectionScheme<NoInfer<Variable>, NoInfer<Parameter>, NoInfer<Shock>>,
): Promise<ProjectionSolution<Variable, Shock, Parameter>> {
  const work = projecting(model, scheme);
  for (let step = work.next(), resumed = Date.now(); ; step = work.next()) {
    if (step.done) return step.value;
    if (Date.now() - resumed < SLICE_MS) continue;
    await new Promise((resume) => setTimeout(resume));
    resumed = Date.now();
  }
}

/** A solution from its JSON, as text or parsed. */
export function loadProjection<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  json: unknown,
  options: WarningOption = {},
): ProjectionSolution<Variable, Shock, Parameter> {
  requireModel(model);
  requireOptions(options, ["onWarning"], "loadProjection");
  const law = new ProjectionLaw(model, readSaved(model, json));
  return new NamedProjection(model, law, warnerFor(options));
}

/** The accuracy of any solution, at its own parameters. Give the same `domain` to compare two. */
export function eulerErrors(
  model: Model,
  solution: AnySolution & Pick<Solution, "parameters" | "steadyState"> & Partial<Pick<Solution, "shockCovariance">>,
  options: Pick<Scheme, "domain" | "quadrature"> = {},
): EulerErrors {
  requireModel(model);
  requireObject(solution, "The solution");
  if (!solution.parameters || !solution.steadyState)
    throw invalidArgument("The solution", "one from createSolver or project", solution);
  requireOptions(options, ["domain", "quadrature"], "eulerErrors");
  const computed = model.static.closedForm?.parameters.map((index) => model.parameters[index]) ?? [];
  const state = new ModelState(
    model,
    undefined,
    readSteadyOptions(
      { guess: Object.values(solution.steadyState).some(Number.isNaN) ? {} : solution.steadyState },
      model,
    ),
  );
  const given = Object.entries(solution.parameters).filter(
    ([name, value]) => !computed.includes(name) && !Number.isNaN(value),
  );
  state.loadDefaults(Object.fromEntries(given));
  const { shockCovariance } = solution;
  if (shockCovariance) state.sigma.set(model.shocks.flatMap((a) => model.shocks.map((b) => shockCovariance[a]?.[b])));
  const economy = economyFor(state, { ...options, start: solution });
  const { levels, frame } = readSolution(economy, solution);
  const meter = errorMeter(economy, readQuadrature(options.quadrature, economy), levels, forecastsOf(economy, levels));
  return finish(measureErrors(meter, pointsIn(readFrame(economy, options.domain, frame), POINTS), new Effort()));
}
