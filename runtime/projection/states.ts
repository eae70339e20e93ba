import type { Model, Sparsity } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import { allVariables } from "../core/variables.js";
import type { Follower } from "./followers.js";

/**
 * A coordinate of the grid, with its law: next period it is constant + Σ weight·variable + Σ loading·innovation,
 * in today's variables. If `inLogs`, that holds for the logarithms of it and of the variables.
 */
export interface State {
  readonly name: string;
  /** What it is in a point of the dynamic model: a lag, a shock, or a current variable whose equation is its law. */
  readonly column: number;
  readonly equation?: number;
  readonly constant: number;
  readonly lags: readonly (readonly [variable: number, weight: number])[];
  readonly loadings: readonly (readonly [shock: number, loading: number])[];
  readonly inLogs: boolean;
}

export const linked = ({ inLogs }: State, value: number): number => (inLogs ? Math.log(value) : value);
export const unlinked = ({ inLogs }: State, value: number): number => (inLogs ? Math.exp(value) : value);

/** The state's law before the innovations, in logarithms if `inLogs`. */
export function drift(state: State, variables: Float64Array): number {
  let sum = state.constant;
  for (let k = 0; k < state.lags.length; k++) sum += state.lags[k][1] * linked(state, variables[state.lags[k][0]]);
  return sum;
}

/** What the innovations from `at` on add to the drift. */
export function surprise({ loadings }: State, innovations: Float64Array, at = 0): number {
  let sum = 0;
  for (let k = 0; k < loadings.length; k++) sum += loadings[k][1] * innovations[at + loadings[k][0]];
  return sum;
}

/** Distances from the steady state at which a law is tried: far enough to meet any bound in its equation. */
const PROBES = [0.01, -0.3, 3, -3, 30, -30];

/** The equation as a law for its one current variable, if it is linear in levels or in logarithms. */
function lawOf(model: Model, point: Point, equation: number, slopes: Float64Array): State | undefined {
  const n = point.y.length;
  const columns = model.dynamic.sparsity[equation];
  const inner = columns.filter((column) => column >= n && column < 3 * n);
  if (inner.length !== 1 || inner[0] >= 2 * n) return undefined;
  const [column] = inner;
  const steady = steadyPoint(point);
  const own = slopes[columns.indexOf(column)];
  const inputs = columns.flatMap((input, k): [number, number][] =>
    input === column ? [] : [[input, -slopes[k] / own]],
  );

  function holds(state: State, distance: number): boolean {
    const [z, innovations, residuals] = [steady.slice(), new Float64Array(point.x.length), new Float64Array(n)];
    inputs.forEach(([input], k) => {
      const move = distance / (k + 1);
      if (input < n) z[input] = unlinked(state, linked(state, z[input]) + move);
      else z[input] += innovations[input - 3 * n] = move;
    });
    const value = drift(state, z) + surprise(state, innovations);
    // The residual changes sign around the law's value, whatever the equation's units.
    const [below, above] = [-1, 1].map((side) => {
      z[column] = unlinked(state, value + side * 1e-9 * (1 + Math.abs(value)));
      model.dynamic.residual(z, point.p, steady.subarray(2 * n), residuals);
      return residuals[equation];
    });
    return Math.sign(below) * Math.sign(above) < 0;
  }

  return [false, true]
    .map((inLogs): State => {
      const level = (at: number): number => (inLogs && at < 3 * n ? steady[at] : 1);
      const weights = inputs.map(([input, slope]) => [input, (slope * level(input)) / level(column)] as const);
      const state: State = {
        name: allVariables(model)[column - n],
        column,
        equation,
        constant: 0,
        lags: weights.filter(([input]) => input < n),
        loadings: weights.filter(([input]) => input >= n).map(([input, loading]) => [input - 3 * n, loading]),
        inLogs,
      };
      return { ...state, constant: linked(state, steady[column]) - drift(state, steady) };
    })
    .find((state) => PROBES.every((distance) => holds(state, distance)));
}

/**
 * The states of a model. In a SolveDSGE model they are those declared. Otherwise they are the lags and the shocks;
 * but an exogenous process, such as z = ρ·z(-1) + e, stands in for the lags and shocks that only it reads.
 * What only followers read is carried along a path, and is no state.
 */
export function findStates(
  model: Model,
  point: Point,
  incidence: Sparsity,
  followers: readonly Follower[],
): [states: State[], carried: State[]] {
  const { sparsity, complementarity } = model.dynamic;
  const n = point.y.length;
  const names = allVariables(model);
  const steady = steadyPoint(point);
  const jacobian = new Float64Array(sparsity.flat().length);
  model.dynamic.jacobian(steady, point.p, steady.subarray(2 * n), jacobian);
  let entry = 0;
  const slopes = sparsity.map(({ length }) => jacobian.subarray(entry, (entry += length)));
  const lawIn = (equation: number): State | undefined =>
    incidence[equation].length > sparsity[equation].length
      ? undefined
      : lawOf(model, point, equation, slopes[equation]);
  const plain = (column: number): State => ({
    name: column < n ? `${names[column]}(-1)` : model.shocks[column - 3 * n],
    column,
    constant: column < n ? 0 : steady[column],
    lags: column < n ? [[column, 1]] : [],
    loadings: column < n ? [] : [[column - 3 * n, 1]],
    inLogs: false,
  });

  if (model.stateSplit) {
    const declared = model.stateSplit.states.map(({ name, carrier, variable }) =>
      variable === undefined
        ? { ...plain(carrier), name }
        : lawIn(sparsity.findIndex((columns) => columns.includes(carrier)))!,
    );
    return [declared, []];
  }
  const inputsOf = (rows: readonly number[]): number[] =>
    [...new Set(rows.flatMap((row) => incidence[row]))]
      .filter((column) => column < n || column >= 3 * n)
      .sort((a, b) => a - b);
  const core = [...incidence.keys()].filter((row) => !followers.some(([equation]) => equation === row));
  const inputsBeside = (processes: readonly State[]): number[] =>
    inputsOf(core.filter((row) => !processes.some(({ equation }) => equation === row)));
  const bounded = new Set(complementarity?.conditions.map(({ equation }) => equation));
  let processes = sparsity.flatMap((columns, equation) =>
    columns.at(-1)! >= 3 * n && !bounded.has(equation) && core.includes(equation) ? (lawIn(equation) ?? []) : [],
  );
  for (const process of processes) {
    const others = processes.filter((other) => other !== process);
    if (inputsBeside(others).length <= inputsBeside(processes).length) processes = others;
  }
  const inputs = inputsBeside(processes).map(plain);
  const carried = inputsOf(followers.map(([equation]) => equation)).filter(
    (own) => !inputs.some(({ column }) => column === own),
  );
  return [
    [...inputs.filter(({ column }) => column < n), ...processes, ...inputs.filter(({ column }) => column >= n)],
    carried.map(plain),
  ];
}

export function steadyInputs(inputs: readonly State[], steadyState: ArrayLike<number>): Float64Array {
  const n = steadyState.length;
  return Float64Array.from(inputs, ({ column, constant }) => (column < 3 * n ? steadyState[column % n] : constant));
}
