export { createSolver, type DeterminacyCheck, type Solver, type SolverOptions } from "./perturbation/solver.js";
export type { StateSpace } from "./perturbation/state-space.js";
export type { PerturbationSolution } from "./perturbation/solution.js";
export { loadSolution } from "./perturbation/load.js";
export type { SavedSolution } from "./perturbation/saved.js";
export type { ImpulseOptions, MomentOptions, SimulationOptions, Solution } from "./analysis/solution.js";
export { perfectForesight, type ForesightOptions, type ForesightResult } from "./foresight/perfect-foresight.js";
export { eulerErrors, loadProjection, project, projectAsync, type ProjectionScheme } from "./projection/project.js";
export type { PolicyAt, ProjectionSolution } from "./projection/solution.js";
export { useWebAssembly } from "./linalg/kernels.js";
export { SaddlepathError, type Diagnostic, type ErrorCode, type Evidence, type Root } from "./core/errors.js";
export type { Determinacy, Moments, Rule } from "./core/results.js";
export type { Results, Step } from "./commands/results.js";

// What generated code imports.
export * from "./core/functions.js";
export * from "./routines/index.js";
export * from "./state/routines.js";
export { createHigherSolver } from "./perturbation/higher/create.js";
export { horizonDoubling } from "./perturbation/horizon-doubling.js";
export { kinkWarner } from "./perturbation/kinks.js";
export { underCommitment } from "./policy/commitment.js";
export { discretion } from "./policy/discretion.js";
export { steadyBounds } from "./steady/bounded.js";
export type { DynamicModel, HigherDerivatives, Model, Planner, Regimes, StaticModel } from "./core/model.js";
export type { EstimationModel, ParameterDerivatives } from "./core/observation.js";
export type { Calibration } from "./core/calibration.js";
export type { Commands } from "./commands/commands.js";
