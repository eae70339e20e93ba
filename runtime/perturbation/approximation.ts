import type { Dynamics } from "../analysis/base-solution.js";
import { linearImpulseResponses } from "../analysis/impulse-responses.js";
import { LinearMotion } from "../analysis/linear-motion.js";
import type { LinearRule } from "../analysis/linear-rule.js";
import type { ResponseRequest } from "../analysis/mean-responses.js";
import type { MomentRequest, MomentTable } from "../analysis/moment-table.js";
import type { Motion } from "../analysis/simulation.js";
import { theoreticalMoments } from "../analysis/theoretical-moments.js";
import type { RuleTerm } from "../core/results.js";
import type { Dense } from "../linalg/matrix.js";
import type { HigherTerms } from "./higher/terms.js";

/** A perturbation rule of any order. */
export interface Approximation extends Dynamics {
  readonly order: number;
  readonly linear: LinearRule;
  readonly higher?: HigherTerms;
  /** P, where the shocks follow u = P·u(-1) + ε. */
  readonly persistence?: Dense;
  /** The terms after the linear ones, given the names of the states and shocks as factors. */
  higherTerms(factors: readonly string[]): RuleTerm[];
}

export class LinearApproximation implements Approximation {
  /** `order` is above 1 for a model whose higher derivatives are all zero. */
  constructor(
    readonly linear: LinearRule,
    private readonly declared: number,
    readonly order = 1,
  ) {}

  higherTerms(): RuleTerm[] {
    return [];
  }

  motion(initial: Float64Array): Motion {
    return new LinearMotion(this.linear, this.declared, initial);
  }

  responses(impulses: Dense, variables: readonly number[], { periods }: ResponseRequest): Float64Array[][] {
    return linearImpulseResponses(this.linear, impulses, variables, periods);
  }

  moments(factor: Dense, request: MomentRequest): MomentTable {
    return theoreticalMoments(this.linear, factor, request);
  }
}
