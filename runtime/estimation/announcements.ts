import { requireRoom } from "../analysis/series.js";
import type { Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Point } from "../core/point.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { rowOf } from "../linalg/views.js";
import { announcedPath } from "../perturbation/announced.js";
import type { Approximation } from "../perturbation/approximation.js";
import { loggedVariables } from "../perturbation/loglinear.js";
import type { ModelState } from "../state/state.js";

/** The deviations of the shocks of `varexo_det`, a row for each period up to the last with a value. */
export function announcements({ model, shockPaths, x }: ModelState, names: readonly string[], warn: Warn): Dense {
  const paths = shockPaths.filter(({ shock }) => names.includes(model.shocks[shock]));
  for (const { shock, at } of shockPaths.filter((path) => !paths.includes(path)))
    warn("path-ignored", `As in Dynare, the forecast takes no account of these values of ${model.shocks[shock]}.`, {
      at,
      hint: "Declare it with varexo_det, and its path is known in advance.",
    });
  const periods = Math.max(0, ...paths.map(({ to }) => to));
  requireRoom(model.equations.length * (model.timing.backward.length + 2), periods, "periods");
  const rows = dense(periods, x.length);
  for (const { shock, from, to, values, multiplies } of paths) {
    for (let period = Math.max(1, from); period <= to; period++) {
      const row = rowOf(rows, period - 1);
      row[shock] =
        values[values.length === 1 ? 0 : period - from] * (multiplies ? x[shock] + row[shock] : 1) - x[shock];
    }
  }
  return rows;
}

/** The deviations that follow from `before` and the announced shocks; under `loglinear`, those of the logarithms. */
export function expectedPath(
  {
    model,
    point,
    inLevels,
    isInLogs,
  }: { model: Model; point: Point; inLevels: Pick<Approximation, "linear" | "higher">; isInLogs: boolean },
  before: Float64Array,
  announced: Dense,
  periods: number,
): Dense {
  const units = loggedVariables(model).map((isLogged, i) => (isInLogs && isLogged ? point.y[i] : 1));
  const path = announcedPath(
    model,
    point,
    inLevels,
    before.map((value, i) => value * units[i]),
    announced,
    periods,
  );
  return { ...path, data: path.data.map((value, k) => value / units[k % path.cols]) };
}
