import { steadyPoint } from "../core/point.js";
import type { Rule } from "../core/results.js";
import { Lu } from "../linalg/lu.js";
import { dense } from "../linalg/matrix.js";
import { multiplyTransposedInto } from "../linalg/multiply.js";
import type { Policy } from "./basis.js";
import type { Economy } from "./economy.js";
import { drift, linked, surprise, unlinked } from "./states.js";

/** All variables at some states. */
export type PolicyLevels = (states: Float64Array, out: Float64Array) => void;

/** Keeps the normal equations regular where two processes have the same inputs. */
const RIDGE = 1e-14;

/** A perturbation rule, unpruned, as a function of the states: at the smallest lags and shocks that lead to them. */
export function levelsOfRule({ model, point, states }: Economy, { variables, terms }: Rule): PolicyLevels {
  const n = variables.length;
  const steady = steadyPoint(point);
  const columnOf = new Map([
    ...variables.map((name, i) => [`${name}(-1)`, i] as const),
    ...model.shocks.map((name, j) => [name, 3 * n + j] as const),
  ]);
  const factors = terms.map(({ of }) => of.map((name) => columnOf.get(name)!));

  // Each process is moved by its lags if it can be, since the rule is then read without innovations.
  const isFree = ([column]: readonly [number, number]): boolean => !states.some((state) => state.column === column);
  const processes = states.filter(({ equation }) => equation !== undefined);
  const levers = processes.map(({ lags, loadings }) => {
    const free = lags.filter(isFree).filter(([, weight]) => weight !== 0);
    return free.length > 0 ? free : loadings.map(([shock, weight]) => [3 * n + shock, weight] as const).filter(isFree);
  });
  const effects = dense(processes.length, steady.length);
  levers.forEach((row, i) => row.forEach(([column, weight]) => (effects.data[i * effects.cols + column] = weight)));
  const normal = dense(processes.length, processes.length);
  multiplyTransposedInto(normal, effects, effects);
  for (let k = 0; k < normal.data.length; k += normal.cols + 1) normal.data[k] += RIDGE * normal.data[k] || 1;
  const lu = new Lu(processes.length);
  lu.factor(normal);

  const [z, gaps, innovations] = [steady.slice(), new Float64Array(processes.length), point.x.slice()];
  return (at, out) => {
    z.set(steady);
    states.forEach(({ column }, j) => (z[column] = at[j]));
    for (let j = 0; j < innovations.length; j++) innovations[j] = z[3 * n + j] - point.x[j];
    processes.forEach(
      (state, i) => (gaps[i] = linked(state, z[state.column]) - drift(state, z) - surprise(state, innovations)),
    );
    lu.solveVector(gaps);
    processes.forEach((state, i) => {
      for (const [column, weight] of levers[i]) {
        const move = weight * gaps[i];
        z[column] = column < n ? unlinked(state, linked(state, z[column]) + move) : z[column] + move;
      }
    });
    for (let i = 0; i < n; i++) out[i] = steady[i];
    terms.forEach(({ coefficients }, t) => {
      let product = 1;
      for (const column of factors[t]) product *= z[column] - steady[column];
      for (let i = 0; i < n; i++) out[i] += coefficients[i] * product;
    });
  };
}

const DIFFERENCE = 1e-6;

/** The variables that appear with a lead, with slopes by finite differences. */
export function forecastsOf({ forecasts, point }: Economy, levels: PolicyLevels): Policy {
  const all = point.y.slice();
  return {
    evaluate(states, values, slopes) {
      levels(states, all);
      forecasts.forEach((variable, i) => (values[i] = all[variable]));
      for (let j = 0; slopes && j < states.length; j++) {
        const [level, move] = [states[j], DIFFERENCE * (Math.abs(states[j]) + DIFFERENCE ** 0.5)];
        states[j] += move;
        levels(states, all);
        states[j] = level;
        forecasts.forEach((variable, i) => (slopes[j * forecasts.length + i] = (all[variable] - values[i]) / move));
      }
    },
  };
}
