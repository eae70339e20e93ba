export interface OccbinOptions {
  readonly occbinPeriods: number;
  /** How far ahead the regimes are checked after each surprise, at least. */
  readonly checkAhead: number;
  readonly isCurbed: boolean;
}

export const OCCBIN_DEFAULTS: OccbinOptions = { occbinPeriods: 100, checkAhead: 200, isCurbed: false };
