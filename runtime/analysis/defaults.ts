/** What a file's commands and the API share. */
export interface AnalysisOptions {
  /** Periods of each impulse response; 0 for none. */
  readonly irf: number;
  /** Runs averaged in an impulse response above first order. */
  readonly replic: number;
  readonly drop: number;
  /** Periods that `simulate` in the API throws away first, unless it is told otherwise. */
  readonly burnIn: number;
  /** Lags of autocorrelation. */
  readonly ar: number;
  readonly seed: number;
}

export const ANALYSIS_DEFAULTS: AnalysisOptions = { irf: 40, replic: 50, drop: 100, burnIn: 0, ar: 5, seed: 0 };
