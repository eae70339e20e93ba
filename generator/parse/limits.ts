/** Bounds on a model file, all far above real use. Past one, the error is `limit`. */
export const LIMITS = {
  /** Characters in one file, and in the text that its macros expand to. */
  fileSize: 10_000_000,
  /** Parentheses, calls and blocks inside one another. */
  nesting: 200,
  /** Files that include one another. */
  includeDepth: 50,
  /** Steps of the macro processor: operations, loop turns and elements made. */
  macroSteps: 3_000_000,
  /** Steps of MATLAB code: statements run and elements made. */
  matlabSteps: 2_000_000,
  /** MATLAB functions that call one another. */
  matlabCalls: 40,
  /** Elements of one MATLAB array, and of all arrays in a data file. */
  matlabElements: 2_000_000,
  /** Periods of one lead or lag. */
  leadOrLag: 1000,
  /** Auxiliary variables in all. */
  auxiliaries: 10_000,
  /** Derivatives of all orders, with symmetric ones counted apart. */
  derivatives: 1_000_000,
} as const;

/** A count with its thousands marked. */
export const figure = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
