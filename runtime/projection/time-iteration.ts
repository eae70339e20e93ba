import { SaddlepathError } from "../core/errors.js";
import { copyOf, dense, type Dense } from "../linalg/matrix.js";
import { rowOf } from "../linalg/views.js";
import { Anderson } from "./anderson.js";
import type { Basis, Policy } from "./basis.js";
import type { NodeModel } from "./economy.js";
import type { Effort, Work } from "./effort.js";
import { failedNode, outOfIterations } from "./failures.js";
import { policyOf } from "./fitting.js";
import type { NodeNewton } from "./node-newton.js";

export interface IterationSettings {
  readonly tolerance: number;
  readonly nodeTolerance: number;
  readonly maxIterations: number;
  readonly accelerate: boolean;
}

const MEMORY = 80;
/** Far from the solution, mixing can head for a fixed point that plain iteration rejects: the explosive one. */
const MIX_BELOW = 1e-3;
/** A mixed step is undone if it multiplies the smallest change so far by more than this. */
const SETBACK = 30;
/** Mixed steps without a new smallest change, after which plain ones take over for a while. */
const PATIENCE = 40;
/** The nodes' Jacobians serve until a value has moved by this much since they were taken. */
const STALE = 0.05;
/** About 160 MB. */
const MOST_KEPT = 2e7;

/** The fitted policies of the variables that appear with a lead. */
export const forecastPolicy = (economy: NodeModel, basis: Basis, values: Dense): Policy =>
  policyOf(economy, basis, values, economy.forecasts);

/**
 * Fits the policies, solves each node with them as tomorrow's, and repeats. Values have a row for each node.
 * While steps are mixed, a node takes only one step with its kept Jacobian, which has the same fixed point.
 */
export class TimeIteration {
  iterations = 0;
  private change = 1;
  private readonly steady: Float64Array;
  /** 0 for a variable in logarithms, which is its own unit. */
  private readonly units: Float64Array;
  /** Absent where a kink can make a kept Jacobian that of the wrong side. */
  private readonly inverses: Float64Array | undefined;
  private keptAt: Dense | undefined;

  /** `costs` are those of evaluating a node without its Jacobian, and with it. */
  constructor(
    private readonly newton: NodeNewton,
    readonly basis: Basis,
    private readonly settings: IterationSettings,
    private readonly effort: Effort,
    private readonly costs: readonly [number, number],
  ) {
    const { unknowns, point, units, model, logarithms } = newton.system.economy;
    this.steady = Float64Array.from(unknowns, (variable) => point.y[variable]);
    this.units = Float64Array.from(unknowns, (variable) => (logarithms?.includes(variable) ? 0 : units[variable]));
    const size = basis.grid.rows * unknowns.length ** 2;
    const isSmooth = !model.dynamic.complementarity && !model.dynamic.kinks && model.contract > 1;
    if (settings.accelerate && isSmooth && size <= MOST_KEPT) this.inverses = new Float64Array(size);
  }

  /** The unknowns at each node, converged. `isNear` says that the start is itself a solution of some kind. */
  *solve(start: Dense, isNear: boolean): Work<Dense> {
    const { tolerance, maxIterations, accelerate } = this.settings;
    const anderson = new Anderson(MEMORY);
    let values = start;
    let best = { values, change: Infinity, at: 0 };
    let [isMixed, plainSteps, pause] = [false, 0, 4];
    for (;;) {
      this.iterations++;
      const image = yield* this.sweep(values, isMixed);
      const failed = image instanceof SaddlepathError;
      if (failed && !isMixed) throw image;
      const { changes, largest, at } = this.compare(failed ? values : image, values);
      this.change = failed ? this.change : largest;
      if (!failed && largest <= tolerance) return image;
      if (this.iterations >= maxIterations || this.effort.spent > this.effort.limit)
        throw failed ? image : outOfIterations(this.newton.system, this.basis.grid, at, this.iterations, largest);

      if (failed || (isMixed && (largest > SETBACK * best.change || this.iterations > best.at + PATIENCE))) {
        anderson.forget();
        [values, isMixed, plainSteps] = [best.values, false, (pause *= 2)];
        continue;
      }
      if (!isMixed || largest < best.change) best = { values: image, change: largest, at: this.iterations };
      isMixed = accelerate && plainSteps-- <= 0 && (isMixed || isNear || largest < MIX_BELOW);
      values = isMixed ? dense(image.rows, image.cols, anderson.next(image.data, changes)) : image;
    }
  }

  private compare(image: Dense, values: Dense): { changes: Float64Array; largest: number; at: number } {
    const changes = new Float64Array(image.data.length);
    let at = 0;
    for (let k = 0; k < changes.length; k++) {
      changes[k] = (image.data[k] - values.data[k]) / (this.units[k % image.cols] || image.data[k]);
      if (Math.abs(changes[k]) > Math.abs(changes[at])) at = k;
    }
    return { changes, largest: Math.abs(changes[at] ?? 0), at };
  }

  private *sweep(values: Dense, isMixed: boolean): Work<Dense | SaddlepathError> {
    const { newton, basis, effort, inverses, keptAt, costs } = this;
    const { system } = newton;
    const [policy, image] = [forecastPolicy(system.economy, basis, values), copyOf(values)];
    const isQuick = isMixed && keptAt !== undefined && this.compare(values, keptAt).largest < STALE;
    const share = Math.max(0, Math.min(1, Math.log(this.change) / Math.log(this.settings.tolerance)));
    effort.progress = { iteration: effort.progress.iteration + 1, change: this.change, share };
    yield* effort.pause();
    if (!isQuick) this.keptAt = undefined;
    for (let node = 0; node < image.rows; node++) {
      if (node % 4 === 3 && effort.isDue) yield* effort.pause();
      system.moveTo(basis.grid.data, node * basis.grid.cols);
      const at = node * image.cols ** 2;
      const isSolved = isQuick
        ? newton.stepWith(inverses!, at, rowOf(image, node), policy)
        : this.solveNode(image, node, policy, isMixed);
      effort.spent += costs[0] * system.evaluations[0] + costs[1] * system.evaluations[1];
      system.evaluations.fill(0);
      if (isSolved && !isQuick && inverses) newton.invertInto(inverses, at);
      if (isSolved) continue;
      system.evaluate(rowOf(values, node), policy, true);
      return failedNode(system, basis.grid, node, this.iterations);
    }
    if (!isQuick && inverses) this.keptAt = image;
    return image;
  }

  /** A plain step also tries the last node's solution, and the steady state. */
  private solveNode(image: Dense, node: number, policy: Policy, isMixed: boolean): boolean {
    const row = rowOf(image, node);
    const solveFrom = (start: Float64Array): boolean => (
      row.set(start),
      this.newton.solve(row, policy, this.settings.nodeTolerance)
    );
    return solveFrom(row) || (!isMixed && ((node > 0 && solveFrom(rowOf(image, node - 1))) || solveFrom(this.steady)));
  }
}
