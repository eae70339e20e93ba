import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Levels } from "../core/point.js";
import type { Scenario } from "../state/scenario.js";
import type { Data } from "./homotopy.js";

/** The periods that the data has rows for. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** The same levels in every period. */
export function constantData({ y, x }: Levels, { first, last }: Span): Data {
  const rows = last - first + 1;
  const data = { y: new Float64Array(rows * y.length), x: new Float64Array(rows * x.length) };
  for (let row = 0; row < rows; row++) {
    data.y.set(y, row * y.length);
    data.x.set(x, row * x.length);
  }
  return data;
}

/** The scenario's initial and terminal values, its shocks, and the first guess. No equation reads past `lastRead`. */
export function scenarioData({ variables, shocks }: Model, scenario: Scenario, span: Span, lastRead: number): Data {
  const { initial, history, terminal, shockPaths, periods } = scenario;
  const [n, q] = [terminal.y.length, terminal.x.length];
  const { y, x } = constantData(terminal, span);
  const before = constantData(initial, { first: span.first, last: 0 });
  y.set(before.y);
  x.set(before.x);
  for (const [name, period, value] of history) {
    if (period < span.first) continue;
    if (shocks.includes(name)) x[(period - span.first) * q + shocks.indexOf(name)] = value;
    else y[(period - span.first) * n + variables.indexOf(name)] = value;
  }
  for (const { shock, from, to, values, multiplies, at } of shockPaths) {
    if (to > lastRead) {
      const message = `${shocks[shock]} has a value in period ${to}, but the simulation ends in period ${periods}.`;
      throw new SaddlepathError("invalid-value", message, { at, hint: "Simulate more periods." });
    }
    for (let period = from; period <= to; period++) {
      const place = (period - span.first) * q + shock;
      x[place] = values[values.length === 1 ? 0 : period - from] * (multiplies ? x[place] : 1);
    }
  }
  return { y, x };
}
