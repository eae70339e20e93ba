import type { Position } from "../core/model.js";
import type { Levels } from "../core/point.js";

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
  /** The values that steady_state_model gave to parameters, and that are not in force. */
  readonly idleParameters?: readonly (readonly [parameter: number, value: number])[];
}

export type History = readonly (readonly [name: string, period: number, value: number])[];
