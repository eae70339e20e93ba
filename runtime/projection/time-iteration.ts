import { SaddlepathError } from "../core/errors.js";
import { copyOf, dense, type Dense } from "../linalg/matrix.js";
import { Anderson } from "./anderson.js";
import type { Basis, Policy } from "./basis.js";
import { failedNode, outOfIterations } from "./failures.js";
import type { NodeNewton } from "./node-newton.js";

export interface IterationSettings {
  readonly tolerance: number;
  readonly nodeTolerance: number;
  readonly maxIterations: number;
  readonly accelerate: boolean;
}

export interface ProjectionProgress {
  readonly iteration: number;
  /** The largest relative change in the last finished iteration. */
  readonly change: number;
  /** A guess at how much is done, from 0 to 1. */
  readonly share: number;
}

/** Yields now and then, so that whoever drives it can report, pause or stop. */
export type Work<Result> = Generator<ProjectionProgress, Result, void>;

const NODES_BETWEEN_YIELDS = 64;
const MEMORY = 20;
/** Far from the solution, mixing can head for a fixed point that plain iteration rejects: the explosive one. */
const MIX_BELOW = 1e-3;
/** A mixed step is undone if it multiplies the smallest change so far by more than this. */
const SETBACK = 30;
/** Mixed steps without a new smallest change, after which plain ones take over for a while. */
const PATIENCE = 2 * MEMORY;

/** Fits the policies, solves each node with them as tomorrow's, and repeats. Values have a row for each node. */
export class TimeIteration {
  iterations = 0;
  private change = 1;
  private readonly steady: Float64Array;
  private readonly units: Float64Array;

  constructor(
    private readonly newton: NodeNewton,
    readonly basis: Basis,
    private readonly settings: IterationSettings,
  ) {
    const { unknowns, point, units } = newton.system.economy;
    this.steady = Float64Array.from(unknowns, (variable) => point.y[variable]);
    this.units = Float64Array.from(unknowns, (variable) => units[variable]);
  }

  /** The unknowns at each node, converged. `isNear` says that the start is itself a solution of some kind. */
  *solve(start: Dense, isNear: boolean): Work<Dense> {
    const { tolerance, maxIterations, accelerate } = this.settings;
    const anderson = new Anderson(MEMORY);
    let values = start;
    let best = { values, change: Infinity, at: this.iterations };
    let [isMixed, plainSteps, pause] = [false, 0, 4];
    for (let count = 1; ; count++) {
      this.iterations++;
      const image = yield* this.sweep(values, isMixed);
      const failed = image instanceof SaddlepathError;
      if (failed && !isMixed) throw image;
      const { changes, largest, at } = this.compare(failed ? values : image, values);
      this.change = failed ? this.change : largest;
      if (!failed && largest <= tolerance) return image;
      if (count >= maxIterations)
        throw failed ? image : outOfIterations(this.newton.system, this.basis.grid, at, count, largest);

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
      changes[k] = (image.data[k] - values.data[k]) / this.units[k % image.cols];
      if (Math.abs(changes[k]) > Math.abs(changes[at])) at = k;
    }
    return { changes, largest: Math.abs(changes[at] ?? 0), at };
  }

  /** The fitted policies of the variables that appear with a lead. */
  forecastPolicy({ rows, cols, data }: Dense): Policy {
    const { unknowns, forecasts } = this.newton.system.economy;
    const picked = dense(rows, forecasts.length);
    forecasts.forEach((variable, i) => {
      const column = unknowns.indexOf(variable);
      for (let node = 0; node < rows; node++) picked.data[node * picked.cols + i] = data[node * cols + column];
    });
    return this.basis.policy(this.basis.fit(picked));
  }

  private *sweep(values: Dense, isMixed: boolean): Work<Dense | SaddlepathError> {
    const policy = this.forecastPolicy(values);
    const image = copyOf(values);
    const share = Math.max(0, Math.min(1, Math.log(this.change) / Math.log(this.settings.tolerance)));
    for (let first = 0; first < image.rows; first += NODES_BETWEEN_YIELDS) {
      yield { iteration: this.iterations, change: this.change, share };
      const node = this.solveNodes(image, policy, first, isMixed);
      if (node < 0) continue;
      const row = values.data.subarray(node * values.cols, (node + 1) * values.cols);
      this.newton.system.evaluate(row, policy, true);
      return failedNode(this.newton.system, this.basis.grid, node, this.iterations);
    }
    return image;
  }

  /** The first node that fails, or -1. A plain step also tries the last node's solution, and the steady state. */
  private solveNodes({ rows, cols, data }: Dense, policy: Policy, first: number, isMixed: boolean): number {
    const { newton, basis, steady } = this;
    const { nodeTolerance } = this.settings;
    const row = new Float64Array(cols);
    const solveFrom = (source: Float64Array, at: number): boolean => {
      for (let i = 0; i < cols; i++) row[i] = source[at + i];
      return newton.solve(row, policy, nodeTolerance);
    };
    for (let node = first; node < Math.min(rows, first + NODES_BETWEEN_YIELDS); node++) {
      newton.system.moveTo(basis.grid.data, node * basis.grid.cols);
      const isSolved =
        solveFrom(data, node * cols) ||
        (!isMixed && ((node > 0 && solveFrom(data, (node - 1) * cols)) || solveFrom(steady, 0)));
      if (!isSolved) return node;
      for (let i = 0; i < cols; i++) data[node * cols + i] = row[i];
    }
    return -1;
  }
}
