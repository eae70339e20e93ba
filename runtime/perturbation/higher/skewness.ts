import { invalidArgument, requireNumber } from "../../core/arguments.js";
import { SaddlepathError } from "../../core/errors.js";

/** The caller's matrix as E[u ⊗ u ⊗ u], once it is known to be one. */
export function readSkewness(rows: readonly ArrayLike<number>[], shocks: number): Float64Array {
  if (!Array.isArray(rows) || rows.length !== shocks || rows.some((row) => row?.length !== shocks ** 2)) {
    throw invalidArgument("skewness", `${shocks} rows of ${shocks ** 2} numbers`, rows);
  }
  const at = (i: number, j: number, k: number): number => requireNumber(rows[i][j * shocks + k], "Each third moment");
  return new Float64Array(shocks ** 3).map((_, place) => {
    const [i, j, k] = [Math.floor(place / shocks ** 2), Math.floor(place / shocks) % shocks, place % shocks];
    const moment = at(i, j, k);
    if ([at(j, i, k), at(i, k, j)].every((other) => Math.abs(other - moment) <= 1e-12 * Math.abs(moment)))
      return moment;
    throw new SaddlepathError(
      "invalid-argument",
      `The third moment of shocks ${i + 1}, ${j + 1} and ${k + 1} differs with their order.`,
    );
  });
}
