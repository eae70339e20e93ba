import type { Dynamics } from "../analysis/base-solution.js";
import { randomInnovations } from "../analysis/innovations.js";
import { LawMotion, type Law } from "../analysis/law.js";
import { meanResponses } from "../analysis/mean-responses.js";
import { sampleMoments } from "../analysis/sample-moments.js";
import { simulatePaths } from "../analysis/simulation.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { unknownCount } from "../core/variables.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { errorMeter, type Meter } from "./accuracy.js";
import { levelsOf } from "./attempt.js";
import type { Basis } from "./basis.js";
import type { NodeModel } from "./economy.js";
import { Excursions } from "./excursions.js";
import { Following } from "./following.js";
import { basisOf } from "./grid.js";
import type { PolicyLevels } from "./rule-policy.js";
import { nodeModelOf, type SavedProjection } from "./saved.js";
import { drift, surprise, unlinked, type State } from "./states.js";
import { forecastPolicy } from "./time-iteration.js";

const EXPLODED = 1e12;
/** The simulation behind moments, where none is asked for. */
export const MOMENT_SAMPLE = { periods: 20_000, drop: 1000 };

/** A global solution in motion. What it carries from one period to the next is each input's drift. */
export class ProjectionLaw implements Law {
  readonly remedy = "The path left the domain, where the policies only extrapolate. Widen the domain.";
  readonly variableCount: number;
  readonly shockCount: number;
  readonly economy: NodeModel;
  /** The states, and then what only followers read. */
  readonly inputs: readonly State[];
  /** All variables but the followers, at some states. */
  readonly levels: PolicyLevels;
  private readonly following: Following;
  readonly excursions: Excursions;
  private readonly at: Float64Array;
  private readonly states: Float64Array;
  private readonly variables: Float64Array;
  private readonly innovations: Float64Array;
  private knownMeter: Meter | undefined;

  constructor(
    model: Model,
    readonly saved: SavedProjection,
    readonly basis: Basis = basisOf(saved.grid, saved),
  ) {
    const { states, carried = [], steadyState } = saved;
    const economy = (this.economy = nodeModelOf(model, saved));
    [this.variableCount, this.shockCount] = [unknownCount(model), model.shocks.length];
    this.inputs = [...states, ...carried];
    this.levels = levelsOf(economy, basis, this.valuesOf(economy.unknowns));
    this.following = new Following(model, economy.point, economy.followers);
    this.excursions = new Excursions(saved);
    [this.at, this.innovations] = [new Float64Array(this.inputs.length), new Float64Array(this.shockCount)];
    [this.states, this.variables] = [this.at.subarray(0, states.length), Float64Array.from(steadyState)];
  }

  /** A row for each node, and a column for each of these variables. */
  valuesOf(variables: readonly number[]): Dense {
    const values = dense(this.basis.grid.rows, variables.length);
    variables.forEach((variable, i) =>
      this.saved.values[variable].forEach((value, node) => (values.data[node * values.cols + i] = value ?? NaN)),
    );
    return values;
  }

  /** The Euler error at some states. */
  get meter(): Meter {
    const { economy, basis, saved, levels } = this;
    return (this.knownMeter ??= errorMeter(
      economy,
      saved.quadrature,
      levels,
      forecastPolicy(economy, basis, this.valuesOf(economy.unknowns)),
    ));
  }

  /** All variables at these values of the inputs. Valid until the next call. */
  allAt(inputs: Float64Array, withFollowers = true): Float64Array {
    const {
      variables,
      following: { z },
    } = this;
    const { followers } = this.economy;
    this.at.set(inputs);
    this.levels(this.states, variables);
    if (!withFollowers || followers.length === 0) return variables;
    const n = variables.length;
    z.set(variables, n);
    for (let j = 0; j < inputs.length; j++) z[this.inputs[j].column] = inputs[j];
    this.following.solve();
    for (let k = 0; k < followers.length; k++) variables[followers[k][1]] = z[n + followers[k][1]];
    return variables;
  }

  stateAt(levels: Float64Array): Float64Array {
    return Float64Array.from(this.inputs, (input) => drift(input, levels));
  }

  step({ cols: runs, data: drifts }: Dense, shocks: Dense, levels?: Dense, withFollowers = true): boolean {
    const { inputs, at, innovations, excursions } = this;
    const { unknowns, followers, point } = this.economy;
    for (let run = 0; run < runs; run++) {
      for (let j = 0; j < innovations.length; j++) innovations[j] = shocks.data[j * runs + run];
      for (let j = 0; j < at.length; j++)
        at[j] = unlinked(inputs[j], drifts[j * runs + run] + surprise(inputs[j], innovations));
      excursions.note(this.states);
      const variables = this.allAt(at, withFollowers);
      for (let k = 0; k < unknowns.length; k++)
        if (!(Math.abs(variables[unknowns[k]]) < EXPLODED * (1 + Math.abs(point.y[unknowns[k]])))) return false;
      for (let k = 0; k < followers.length; k++)
        if (!Number.isFinite(variables[followers[k][1]])) excursions.noteUndefined(followers[k][1]);
      for (let j = 0; j < at.length; j++) drifts[j * runs + run] = drift(inputs[j], variables);
      for (let i = 0; levels && i < levels.rows; i++) levels.data[i * runs + run] = variables[i];
    }
    return true;
  }

  /** Runs simulations, and then warns if they went where the solution does not hold. */
  watching<Result>(warn: Warn, simulate: () => Result): Result {
    this.excursions.forget();
    try {
      return simulate();
    } finally {
      this.excursions.report(this.economy.model, (states) => this.meter(states), warn);
    }
  }
}

/** A sample of a variable with a unit root has moments, but the variable has none. */
export const withoutDrifting = ({ drifting = [] }: SavedProjection, paths: Float64Array[]): Float64Array[] =>
  paths.map((path, i) => (drifting.includes(i) ? path.map(() => NaN) : path));

export function dynamicsOf(law: Law, saved: SavedProjection, steadyState: Float64Array): Dynamics {
  return {
    motion: (initial) => new LawMotion(law, initial),
    responses: (impulses, variables, request) =>
      meanResponses(law, impulses, request).map((paths) => variables.map((index) => paths[index])),
    moments: (factor, request) => {
      if (request.horizons.length > 0)
        throw new SaddlepathError("unsupported", "A global solution has no variance decomposition.");
      const paths = simulatePaths(new LawMotion(law, steadyState), {
        ...MOMENT_SAMPLE,
        innovations: randomInnovations(factor, 0),
      });
      const sample = request.filter ? paths : withoutDrifting(saved, paths);
      return sampleMoments(
        request.variables.map((index) => sample[index]),
        request,
      );
    },
  };
}
