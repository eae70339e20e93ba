import type { Solved } from "../analysis/base-solution.js";
import { ANALYSIS_DEFAULTS, type AnalysisOptions } from "../analysis/defaults.js";
import { shockFactor } from "../analysis/shock-factor.js";
import { steadyBoundsOf } from "../core/bounds.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Point } from "../core/point.js";
import type { Determinacy } from "../core/results.js";
import { unknownCount } from "../core/variables.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { smallCopy } from "../linalg/slab.js";
import type { ModelState } from "../state/state.js";
import { LinearApproximation, type Approximation } from "./approximation.js";
import { RuleCheck } from "./check.js";
import { requireAdditiveShocks } from "./failures.js";
import { FirstOrderSolver, type FirstOrder } from "./first-order.js";
import type { HigherSolver } from "./higher/solver.js";
import { MarkovApproximation, withPersistence } from "./markov.js";
import { requireMemory, requireOrder } from "./memory.js";
import { perturbationOptions } from "./options.js";

/** A solved model, in plain numbers. It shares nothing with the state or the solver that made it. */
export interface Perturbation extends Solved {
  readonly determinacy: Determinacy;
  readonly roots: FirstOrder["roots"];
  readonly dynamics: Approximation;
}

/** What the caller can say of the shocks, beyond the file. */
export interface ShockLaw {
  /** E[u ⊗ u ⊗ u]. */
  readonly thirdMoments?: Float64Array;
  /** P in u = P·u(-1) + ε. */
  readonly persistence?: Dense;
}

/** A model that is linear, whether or not it says so, has the same solution at every order. */
export function isLinear({ linear, higher }: Model): boolean {
  return linear || (higher?.derivatives[0].sparsity.every(({ length }) => length === 0) ?? false);
}

/** The steady state, once it is known that every equation holds there. */
export function pointToPerturb(state: ModelState): Point {
  const point = state.findSteadyState();
  steadyBoundsOf(state.model)?.requireSlack(state.model, point);
  return point;
}

function higherSolver(model: Model, order: number): HigherSolver | undefined {
  requireOrder(order);
  if (order > 1) requireAdditiveShocks(model, `Order ${order}`);
  if (order === 1 || isLinear(model)) return undefined;
  if (model.planner?.discretion) throw new SaddlepathError("unsupported", "Discretion is solved at order 1 only.");
  requireMemory(model, order);
  const compiled = 1 + (model.higher?.derivatives.length ?? 0);
  if (compiled >= order) return model.higher!.createSolver(model, order) as HigherSolver;
  throw new SaddlepathError(
    "invalid-argument",
    `This model was compiled to order ${compiled}, so it cannot be solved at order ${order}.`,
    {
      hint: `Build it with --order ${order}, or give loadModel { order: ${order} }.`,
    },
  );
}

/** Perturbation at one order, with its workspace. A model declared linear is solved at order 1. */
export class Perturber {
  readonly order: number;
  readonly firstOrder: FirstOrderSolver;
  readonly higher: HigherSolver | undefined;
  private readonly check: RuleCheck;

  /** `needsRoots` says that they will be asked for, so that a route that does without them would save nothing. */
  constructor(
    model: Model,
    order: number,
    private readonly needsRoots = false,
  ) {
    this.order = model.linear ? 1 : order;
    this.higher = higherSolver(model, this.order);
    this.firstOrder = new FirstOrderSolver(model);
    this.check = new RuleCheck(model);
  }

  /** Solves the model at the values in force, or throws. */
  solve(state: ModelState, { thirdMoments, persistence }: ShockLaw = {}): Perturbation {
    const { model, progress } = state;
    const options = perturbationOptions(state);
    const { higher, check } = this;
    let point = pointToPerturb(state);
    const impulses = shockFactor(model.shocks, state.sigma, state.sigmaAt);
    const sigma = dense(impulses.rows, impulses.rows, state.sigma);
    const solveAt = (at: Point): Required<FirstOrder> => {
      const first = this.firstOrder.solve(at, options.qzCriterium, this.needsRoots);
      if (first.rule === undefined) throw this.firstOrder.failure(first);
      return first as Required<FirstOrder>;
    };
    const isCentered = higher !== undefined && options.drAlgo === 1;
    if (isCentered) point = higher.riskyPoint(point, sigma, (at) => solveAt(at).rule);
    const { determinacy, roots, rule } = solveAt(point);
    check.requireFirstOrder(point, rule);
    const dynamics =
      higher?.solve(point, rule, { sigma, thirdMoments, isCentered, progress, check }) ??
      (persistence
        ? new MarkovApproximation(withPersistence(model, point, rule, persistence), model.variables.length, persistence)
        : new LinearApproximation(rule, unknownCount(model), this.order));
    return {
      parameters: smallCopy(state.p),
      determinacy,
      roots,
      steadyState: rule.steadyState,
      dynamics,
      impulses,
      sigma: smallCopy(state.sigma),
      pruning: options.pruning,
      burnIn: (state.options as Partial<AnalysisOptions>).burnIn ?? ANALYSIS_DEFAULTS.burnIn,
    };
  }
}
