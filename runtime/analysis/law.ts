import { SaddlepathError } from "../core/errors.js";
import { dense, type Dense } from "../linalg/matrix.js";
import type { Motion } from "./simulation.js";

/** A nonlinear law of motion. It moves many economies at once: in every matrix, each has a column. */
export interface Law {
  readonly variableCount: number;
  readonly shockCount: number;
  /** What to try when a path explodes. */
  readonly remedy: string;
  /** The state that follows these levels of all variables, auxiliary ones included. */
  stateAt(levels: Float64Array): Float64Array;
  /** Moves `states` on by one period and, if asked, writes that period's levels. False if a state has exploded. */
  step(states: Dense, shocks: Dense, levels?: Dense): boolean;
}

export function explosion(law: Law, where: string): SaddlepathError {
  return new SaddlepathError("explosive-path", `The simulated path explodes in ${where}.`, { hint: law.remedy });
}

/** One economy under a law. */
export class LawMotion implements Motion {
  readonly variableCount: number;
  readonly shockCount: number;
  private readonly state: Dense;
  private readonly shocks: Dense;
  private readonly levels: Dense;
  private period = 0;

  constructor(
    private readonly law: Law,
    initial: Float64Array,
  ) {
    [this.variableCount, this.shockCount] = [law.variableCount, law.shockCount];
    const state = law.stateAt(initial);
    this.state = dense(state.length, 1, state);
    this.shocks = dense(law.shockCount, 1);
    this.levels = dense(law.variableCount, 1);
  }

  advance(innovations: Dense, levels: Dense): void {
    const { shockCount, variableCount } = this;
    for (let t = 0; t < innovations.rows; t++) {
      this.period++;
      for (let j = 0; j < shockCount; j++) this.shocks.data[j] = innovations.data[t * shockCount + j];
      if (!this.law.step(this.state, this.shocks, this.levels)) throw explosion(this.law, `period ${this.period}`);
      for (let i = 0; i < variableCount; i++) levels.data[i * levels.cols + t] = this.levels.data[i];
    }
  }
}
