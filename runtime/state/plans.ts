// What blocks of a file declare for later commands of policy, and for simulations with surprises.

import type { Calibration } from "../core/calibration.js";
import type { Position } from "../core/model.js";

export interface RuleProblem {
  /** A pair of two different variables stands for their covariance, once. */
  readonly weights?: readonly (readonly [first: string, second: string, weight: number])[];
  readonly free?: readonly string[];
  readonly bounds?: readonly (readonly [name: string, lower: number, upper: number])[];
}

/** A change in what is expected of a shock, in some periods or, without them, for ever. */
export interface News {
  /** The period in which it becomes known. A surprise of OccBin's has none: each value comes unannounced. */
  readonly learntIn?: number;
  readonly shock: string;
  /** `scale` multiplies the terminal value, and `add` and `multiply` act on what was expected before. */
  readonly change: "set" | "add" | "multiply" | "scale";
  readonly periods?: readonly [from: number, to: number];
  /** One for all periods, or one each. */
  readonly values: readonly number[];
  readonly at?: Position;
}

export interface Plans extends RuleProblem {
  readonly news?: readonly News[];
  /** The news as it stood at the last setup command of each kind. */
  readonly occbin?: readonly News[];
  readonly expectationErrors?: readonly News[];
}

type Planning = { plans?: Plans };

/** Records what a simple rule is to minimize, and which parameters it may choose. */
export function planRule(state: Calibration, problem: RuleProblem): void {
  (state as Planning).plans = { ...(state as Planning).plans, ...problem };
}

/** Records shocks that come as a surprise, or that are learnt in a later period. */
export function addNews(state: Calibration, news: News): void {
  const { plans } = state as Planning;
  (state as Planning).plans = { ...plans, news: [...(plans?.news ?? []), news] };
}

/** `overwrite`: forgets the temporary shocks that are learnt in this period, or without one the surprises. */
export function forgetNews(state: Calibration, learntIn?: number): void {
  const { plans } = state as Planning;
  (state as Planning).plans = {
    ...plans,
    news: plans?.news?.filter((own) => own.learntIn !== learntIn || !own.periods),
  };
}

/** Carries out `occbin_setup`, or the set-up of a simulation with expectation errors. */
export function setUpSurprises(state: Calibration, kind: "occbin" | "expectationErrors"): void {
  const { plans } = state as Planning;
  const news = plans?.news?.filter(({ learntIn }) => (learntIn === undefined) === (kind === "occbin")) ?? [];
  (state as Planning).plans = { ...plans, [kind]: news };
}
