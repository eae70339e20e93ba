// What every kind of solution offers, whatever method found it.

import type { Moments, Paths, Values } from "../core/results.js";

/**
 * Levels in period 0; the steady state where none is given. The period before it is `k(-1)`, and a shock that
 * the model reads with a lag goes by its own name.
 * In a SolveDSGE model, these are the states of period 1 before its innovations, such as `k` and `c(-1)`.
 */
export type InitialLevels<Variable extends string> = Readonly<
  Partial<Record<Variable | `aux_${string}` | `${Variable}(-${number})`, number>>
>;

interface PruningOption {
  /** Above first order: leave out products of higher terms, which can make a path explode. The file's choice by default. */
  readonly pruning?: boolean;
}

/** The response of a nonlinear solution depends on the state and on later shocks, so it is a mean over runs. */
export interface ImpulseOptions<Variable extends string = string> extends PruningOption {
  /** Runs; 50 by default. */
  readonly replications?: number;
  /** Where each run starts. */
  readonly initial?: InitialLevels<Variable>;
  /** Periods of each run before the impulse: 100 by default, and 0 if `initial` is given. */
  readonly drop?: number;
  readonly seed?: number;
  /** 40 by default. */
  readonly periods?: number;
  /** The impulse, in standard deviations and of either sign; 1 by default. */
  readonly size?: number;
  /** In place of `size`: the impulse in the shock's own units, whatever its variance. */
  readonly absoluteSize?: number;
}

/** The options of a solution's `simulate`. */
export interface SimulationOptions<
  Variable extends string = string,
  Shock extends string = string,
> extends PruningOption {
  /** The length of the paths returned. */
  readonly periods: number;
  /** Periods simulated before those, and thrown away: 1,000 by default for random draws in a SolveDSGE model, otherwise 0. */
  readonly drop?: number;
  /** The same seed gives the same draws; 0 by default. */
  readonly seed?: number;
  /**
   * Innovations to use instead of draws, in the shocks' own units, from the first period simulated.
   * They are 0 for a shock that is not named, and after the end of its list.
   */
  readonly shocks?: Readonly<Partial<Record<Shock, ArrayLike<number>>>>;
  readonly initial?: InitialLevels<Variable | Shock>;
}

/** The options of a solution's `moments`. */
export interface MomentOptions<Variable extends string = string> extends PruningOption {
  /** Take the moments of a simulation of this many periods, after `drop` (100 by default), from `seed`. */
  readonly periods?: number;
  readonly drop?: number;
  readonly seed?: number;
  /** λ of the Hodrick–Prescott filter; none by default. */
  readonly hpFilter?: number;
  /** The shortest and the longest cycle to keep, such as [6, 32]. */
  readonly bandpass?: readonly [number, number];
  /** Horizons of the conditional variance decomposition; none by default. */
  readonly horizons?: readonly number[];
  /** Lags of autocorrelation; 5 by default. */
  readonly lags?: number;
  /** All by default. */
  readonly variables?: readonly Variable[];
}

/** What every solution has, whether by perturbation or by projection. */
export interface Solution<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> {
  readonly steadyState: Values<Variable>;
  /** The values solved at, derived ones included. */
  readonly parameters: Values<Parameter>;
  readonly shockCovariance: Readonly<Record<Shock, Values<Shock>>>;
  /**
   * Deviations from the steady state, from the period of impact. The impulse is the shock's column of the lower
   * Cholesky factor of the covariance matrix, so it moves later shocks that are correlated with it. For a shock of zero
   * variance it is 0, with a warning, unless `absoluteSize` is given.
   */
  irf(shock: Shock, options?: ImpulseOptions<Variable>): Paths<Variable>;
  /**
   * The responses to a positive and to a negative impulse. For a nonlinear solution they are means over starting states
   * from long simulations, with common later shocks; 1,000 `replications` by default.
   */
  impulses(
    shock: Shock,
    options?: Omit<ImpulseOptions, "initial">,
  ): { readonly positive: Paths<Variable>; readonly negative: Paths<Variable> };
  /** Paths in levels. */
  simulate(options: SimulationOptions<Variable, Shock>): Paths<Variable>;
  /** Theoretical moments, unless `periods` is given. At order 3 they are those of the pruned system. */
  moments<Chosen extends Variable = Variable>(options?: MomentOptions<Chosen>): Moments<Chosen, Shock>;
}
