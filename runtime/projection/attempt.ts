// One solve on one grid, and how good it is.

import { dense, type Dense } from "../linalg/matrix.js";
import { rowOf } from "../linalg/views.js";
import { errorMeter, type EulerErrors, hasKinks, measureErrors, type Meter, pointsIn } from "./accuracy.js";
import type { Basis } from "./basis.js";
import type { Economy, NodeModel } from "./economy.js";
import type { Effort, Work } from "./effort.js";
import { policyOf } from "./fitting.js";
import type { Frame } from "./frame.js";
import { basisOf, sizeOf, type Grid, type Sizes } from "./grid.js";
import { NodeNewton } from "./node-newton.js";
import { NodeSystem } from "./node-system.js";
import { spacedRows, visit, type Path } from "./path.js";
import { quadratureFor, quadratureSize, sourcesOfRisk, type QuadratureRule } from "./quadrature.js";
import type { PolicyLevels } from "./rule-policy.js";
import { TimeIteration, forecastPolicy, type IterationSettings } from "./time-iteration.js";

/** A problem and how it is to be solved. Continuation gives it an economy with smaller shocks. */
export interface Setup {
  readonly economy: Economy;
  readonly grid: Grid;
  readonly frame: Frame;
  readonly quadrature: QuadratureRule;
  readonly settings: IterationSettings;
  readonly effort: Effort;
}

export interface Solved extends Setup {
  readonly basis: Basis;
  /** A row of unknowns for each node. */
  readonly values: Dense;
  readonly levels: PolicyLevels;
}

export interface Measured extends Solved {
  readonly meter: Meter;
  readonly errors: EulerErrors;
  /** Absent without shocks, or without a stable steady state. */
  readonly path?: Path;
  readonly pathErrors?: EulerErrors;
}

export const sizesOf = ({
  economy: { states, impulses, forecasts, model },
  quadrature,
}: Pick<Setup, "economy" | "quadrature">): Sizes => ({
  states: states.length,
  quadrature: quadratureSize(quadrature, sourcesOfRisk(impulses).length),
  forecasts: forecasts.length,
  entries: model.dynamic.sparsity.flat().length,
});

/** Of evaluating one node without its Jacobian, and with it. The weights are measured ones. */
export function costsOf(setup: Pick<Setup, "economy" | "grid" | "quadrature">): [number, number] {
  const { states, quadrature, forecasts, entries } = sizesOf(setup);
  const { length: unknowns } = setup.economy.unknowns;
  const policy = sizeOf(setup.grid).terms * (2 + 0.7 * forecasts);
  const plain = quadrature * (policy + states * (15 + states) + 6 * entries) + 2 * unknowns ** 2 + 200;
  return [plain, plain + quadrature * (policy * states + entries * (12 + states)) + 1.5 * unknowns ** 3];
}

/** A solve with mixed steps takes about so many quick passes, and so many with Newton's method. */
const [QUICK_PASSES, FULL_PASSES] = [80, 4];

export function expectedCost(setup: Pick<Setup, "economy" | "grid" | "quadrature">): number {
  const [plain, full] = costsOf(setup);
  return (
    sizeOf(setup.grid).nodes *
    (QUICK_PASSES * (hasKinks(setup.economy.model) ? plain + full : plain) + FULL_PASSES * (full + 2 * plain))
  );
}

export function levelsOf(economy: NodeModel, basis: Basis, values: Dense): PolicyLevels {
  const { unknowns, states, point } = economy;
  const [policy, own] = [policyOf(economy, basis, values, unknowns), new Float64Array(unknowns.length)];
  return (at, out) => {
    policy.evaluate(at, own);
    for (let i = 0; i < own.length; i++) out[unknowns[i]] = own[i];
    for (let j = 0; j < states.length; j++)
      if (states[j].equation !== undefined) out[states[j].column - point.y.length] = at[j];
  };
}

/** `isNear` says that the start is itself a solution of some kind. */
export function* solveOn(setup: Setup, start: PolicyLevels, isNear: boolean): Work<Solved> {
  const { economy, grid, frame, quadrature, settings, effort } = setup;
  const { unknowns, point, impulses } = economy;
  const basis = basisOf(grid, frame);
  const [first, all] = [dense(basis.grid.rows, unknowns.length), point.y.slice()];
  for (let node = 0; node < first.rows; node++) {
    start(rowOf(basis.grid, node), all);
    for (let i = 0; i < unknowns.length; i++) first.data[node * first.cols + i] = all[unknowns[i]];
    if (node % 64 === 0 && effort.isDue) yield* effort.pause();
  }
  const newton = new NodeNewton(new NodeSystem(economy, quadratureFor(quadrature, impulses)));
  const values = yield* new TimeIteration(newton, basis, settings, effort, costsOf(setup)).solve(first, isNear);
  return { ...setup, basis, values, levels: levelsOf(economy, basis, values) };
}

export const POINTS = 500;
const PERIODS = 10_000;
/** A large model is measured at fewer points and over fewer periods, to cost about this much, but not below a tenth. */
const MEASURING = 1e9;

export function pathLength({ economy, grid }: Pick<Setup, "economy" | "grid">): number {
  return Math.round(
    Math.min(PERIODS, Math.max(PERIODS / 5, MEASURING / (sizeOf(grid).terms * (economy.unknowns.length + 2)))),
  );
}

export function* measure(solved: Solved, mostPoints = POINTS): Work<Measured> {
  const { economy, quadrature, frame, levels, basis, values, effort } = solved;
  const meter = errorMeter(economy, quadrature, levels, forecastPolicy(economy, basis, values));
  const [, cost] = costsOf({ ...solved, quadrature: quadrature === "monomial" ? quadrature : quadrature + 1 });
  const points = Math.round(Math.min(mostPoints, Math.max(POINTS / 10, MEASURING / cost)));
  const errors = yield* measureErrors(meter, pointsIn(frame, points), effort);
  effort.spent += points * cost;
  if (sourcesOfRisk(economy.impulses).length === 0 || economy.linear instanceof Error)
    return { ...solved, meter, errors, path: undefined, pathErrors: undefined };
  const path = yield* visit(economy, levels, pathLength(solved), effort, frame);
  effort.spent += points * cost + path.states.rows * sizeOf(solved.grid).terms * (economy.unknowns.length + 2);
  // A bound that binds once in a thousand periods would slip between evenly spaced points.
  const visited = [...spacedRows(path.states, points), ...(hasKinks(economy.model) ? [path.farthest] : [])];
  return { ...solved, meter, errors, path, pathErrors: yield* measureErrors(meter, visited, effort) };
}
