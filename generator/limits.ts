/** Bounds on a model file, all far above real use. Past one, the error is `limit`. */
export const LIMITS = {
  /** Parentheses and function calls inside one another. */
  nesting: 200,
  /** Periods of one lead or lag. */
  leadOrLag: 1000,
} as const;
