/**
 * What a period starts from: the states of the policies, and then what only followers read. Each is constant +
 * Σ weight·(last period's variable) + Σ loading·innovation, in logarithms if `inLogs`. `column` is its place among
 * last period's ALL, this period's, next period's, and the shocks.
 */
export declare const INPUTS: readonly {
  name: string;
  column: number;
  constant: number;
  lags: readonly (readonly [variable: number, weight: number])[];
  loadings: readonly (readonly [shock: number, loading: number])[];
  inLogs: boolean;
}[];

/** The middle of the domain. Each axis times the states' distances from it is a coordinate, from −1 to 1 in the domain. */
export declare const CENTRE: readonly number[];
export declare const AXES: readonly (readonly number[])[];
/** For each state, whether those two take its logarithm. */
export declare const PLACED_IN_LOGS: readonly boolean[];
/** The places in ALL that the policies give, and those of them that they give in logarithms. */
export declare const UNKNOWNS: readonly number[];
export declare const FITTED_IN_LOGS: readonly number[];
