/**
 * The coordinates of the policies. Each is constant + Σ weight·(last period's variable) + Σ loading·innovation, in
 * logarithms if `inLogs`. `variable` is its place in ALL, if it is one of them.
 */
export declare const STATES: readonly {
  name: string;
  low: number;
  high: number;
  variable?: number;
  constant: number;
  lags: readonly (readonly [variable: number, weight: number])[];
  loadings: readonly (readonly [shock: number, loading: number])[];
  inLogs: boolean;
}[];
