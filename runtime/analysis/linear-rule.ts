import { SaddlepathError } from "../core/errors.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { copyRow } from "../linalg/views.js";

/** y − ȳ = g·(s(-1) − s̄, u), where the states s are some of the variables y, and u are the innovations. */
export interface LinearRule {
  /** ȳ: declared variables, then auxiliary ones. */
  readonly steadyState: Float64Array;
  /** The index of each state among the variables. */
  readonly states: readonly number[];
  /** [g_y g_u]. */
  readonly g: Dense;
  /** For each variable, a unit in which the model is well scaled. */
  readonly units: Float64Array;
  /** The modulus below which roots were taken for stable. */
  readonly criterium: number;
}

/** A copy of the given rows, from column `first` to just before `end`. */
export function pickRows(matrix: Dense, rows: readonly number[], first = 0, end = matrix.cols): Dense {
  const picked = dense(rows.length, end - first);
  rows.forEach((row, i) => copyRow(picked.data, i * picked.cols, matrix.data, row * matrix.cols + first, picked.cols));
  return picked;
}

/** The given variables' rows of g_y and of g_u. */
export function responsesOf({ g, states }: LinearRule, variables: readonly number[]): [gy: Dense, gu: Dense] {
  return [pickRows(g, variables, 0, states.length), pickRows(g, variables, states.length)];
}

export function overflow(where: string): SaddlepathError {
  return new SaddlepathError("explosive-path", `The path outgrows the range of numbers in ${where}.`, {
    hint: "A root above 1 counts as stable under this qz_criterium, or the shocks or the start are far too large.",
  });
}
