import type { Dynamics } from "../analysis/base-solution.js";
import { randomInnovations } from "../analysis/innovations.js";
import { LawMotion, type Law } from "../analysis/law.js";
import { meanResponses } from "../analysis/mean-responses.js";
import { sampleMoments } from "../analysis/sample-moments.js";
import { simulatePaths } from "../analysis/simulation.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import { dense, transpose, type Dense } from "../linalg/matrix.js";
import type { Basis, Policy } from "./basis.js";
import { basisOf } from "./grid.js";
import type { SavedProjection } from "./saved.js";
import { drift, surprise, unlinked } from "./states.js";

const EXPLODED = 1e12;
/** The simulation behind moments, where none is asked for. */
export const MOMENT_SAMPLE = { periods: 20_000, drop: 1000 };

/** A global solution in motion. What it carries from one period to the next is each state's drift. */
export class ProjectionLaw implements Law {
  readonly remedy = "The path left the domain, where the policies only extrapolate. Widen the domain.";
  readonly shockCount: number;
  readonly basis: Basis;
  /** A row for each basis function, and a column for each variable. */
  readonly weights: Dense;
  private readonly policy: Policy;
  private readonly states: Float64Array;
  private readonly variables: Float64Array;
  private readonly innovations: Float64Array;
  /** Periods simulated since the last warning, and for each state those spent outside the domain. */
  private periods = 0;
  private readonly outside: Float64Array;

  constructor(
    readonly saved: SavedProjection,
    readonly variableCount: number,
    basis = basisOf(saved.grid, saved.domain),
  ) {
    const { values, states, shocks } = saved;
    this.basis = basis;
    this.shockCount = shocks.length;
    const byVariable = dense(values.length, basis.grid.rows);
    values.forEach((row, i) => byVariable.data.set(row, i * byVariable.cols));
    this.weights = basis.fit(transpose(byVariable));
    this.policy = basis.policy(this.weights);
    [this.states, this.outside] = [new Float64Array(states.length), new Float64Array(states.length)];
    [this.variables, this.innovations] = [new Float64Array(values.length), new Float64Array(shocks.length)];
  }

  /** All variables at some states. */
  readonly levels = (at: Float64Array, out: Float64Array): void => {
    const { states } = this.saved;
    this.policy.evaluate(at, out);
    for (let j = 0; j < states.length; j++)
      if (states[j].equation !== undefined) out[states[j].column - out.length] = at[j];
  };

  stateAt(levels: Float64Array): Float64Array {
    return Float64Array.from(this.saved.states, (state) => drift(state, levels));
  }

  step({ cols: runs, data: drifts }: Dense, shocks: Dense, levels?: Dense): boolean {
    const { states, domain } = this.saved;
    const { states: at, variables, innovations } = this;
    for (let run = 0; run < runs; run++) {
      this.periods++;
      for (let j = 0; j < innovations.length; j++) innovations[j] = shocks.data[j * runs + run];
      for (let j = 0; j < at.length; j++) {
        at[j] = unlinked(states[j], drifts[j * runs + run] + surprise(states[j], innovations));
        if (at[j] < domain[j][0] || at[j] > domain[j][1]) this.outside[j]++;
      }
      this.levels(at, variables);
      for (let i = 0; i < variables.length; i++)
        if (!(Math.abs(variables[i]) < EXPLODED * (1 + Math.abs(this.saved.steadyState[i])))) return false;
      for (let j = 0; j < at.length; j++) drifts[j * runs + run] = drift(states[j], variables);
      for (let i = 0; levels && i < levels.rows; i++) levels.data[i * runs + run] = variables[i];
    }
    return true;
  }

  /** Runs simulations, and then warns if they left the domain. */
  watching<Result>(warn: Warn, simulate: () => Result): Result {
    this.periods = 0;
    this.outside.fill(0);
    try {
      return simulate();
    } finally {
      const { states, domain } = this.saved;
      const short = (value: number, digits: number): number => Number(value.toPrecision(digits));
      const lines = states.flatMap(({ name }, j) =>
        this.outside[j] === 0
          ? []
          : `${name} is outside [${domain[j].map((end) => short(end, 4)).join(", ")}] in ${this.outside[j]} of ` +
            `${this.periods} periods (${short((100 * this.outside[j]) / this.periods, 2)}%)`,
      );
      this.outside.fill(0);
      if (lines.length > 0) {
        warn("outside-domain", `The simulation leaves the domain: ${lines.join("; ")}.`, {
          hint: "There the policies are extrapolated, and less accurate. If it is often, widen the domain.",
        });
      }
    }
  }

  get dynamics(): Dynamics {
    return {
      motion: (initial) => new LawMotion(this, initial),
      responses: (impulses, variables, request) =>
        meanResponses(this, impulses, request).map((paths) => variables.map((index) => paths[index])),
      moments: (factor, request) => {
        if (request.horizons.length > 0)
          throw new SaddlepathError("unsupported", "A global solution has no variance decomposition.");
        const motion = new LawMotion(this, Float64Array.from(this.saved.steadyState));
        const paths = simulatePaths(motion, { ...MOMENT_SAMPLE, innovations: randomInnovations(factor, 0) });
        return sampleMoments(
          request.variables.map((index) => paths[index]),
          request,
        );
      },
    };
  }
}
