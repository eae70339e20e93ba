import type { History } from "../analysis/history.js";
import type { Position } from "../model.js";

/** Values of the variables, auxiliary ones included, and of the shocks. */
export interface Levels {
  readonly y: Float64Array;
  readonly x: Float64Array;
}

/** A shock's values from period `from` to `to`: one for all of them, or one each. */
export interface ShockPath {
  readonly shock: number;
  readonly from: number;
  readonly to: number;
  readonly values: ArrayLike<number>;
  /** The values multiply what the shock would otherwise be. */
  readonly multiplies: boolean;
  readonly at?: Position;
}

/** What a perfect-foresight simulation takes as given. */
export interface Scenario {
  readonly periods: number;
  /** For period 0 and all before it, except where `history` says otherwise. */
  readonly initial: Levels;
  readonly history: History;
  /** For the periods after the last; also the shocks' values in between, and the first guess. */
  readonly terminal: Levels;
  readonly shockPaths: readonly ShockPath[];
}
