import { shockFactor } from "../analysis/shock-factor.js";
import type { Model } from "../core/model.js";
import { OF_OTHER_EQUATIONS, ofAnotherModel, openSaved } from "../core/saved.js";
import { equationsOf, namesOf } from "../perturbation/saved.js";
import type { EulerErrors } from "./accuracy.js";
import type { Interval } from "./basis.js";
import { unitOf, unknownsBeside, type NodeModel } from "./economy.js";
import type { Follower } from "./followers.js";
import type { Axes } from "./frame.js";
import { readGrid, sizeOf, type Grid } from "./grid.js";
import type { QuadratureRule } from "./quadrature.js";
import type { State } from "./states.js";

export const SAVED_FORMAT = "saddlepath-projection";
export const SAVED_VERSION = 2;

/** A global solution as plain data. Lists by variable have the auxiliary variables last. Version 2 added the optional fields. */
export interface SavedProjection {
  readonly format: typeof SAVED_FORMAT;
  readonly formatVersion: number;
  readonly model: string;
  readonly variables: readonly string[];
  readonly shocks: readonly string[];
  /** Release 0.1.0 did not save them. */
  readonly equations?: string;
  /** Null for a parameter that has no value, and that no equation reads. */
  readonly parameters: Readonly<Record<string, number | null>>;
  readonly steadyState: readonly number[];
  /** The covariance matrix of the shocks. */
  readonly sigma: readonly (readonly number[])[];
  readonly burnIn: number;
  readonly states: readonly State[];
  readonly followers?: readonly Follower[];
  readonly carried?: readonly State[];
  /** The levels of the shocks, and what each variable's errors are relative to. */
  readonly shockLevels?: readonly number[];
  readonly units?: readonly number[];
  /** The variables that are fitted in logarithms. */
  readonly logarithms?: readonly number[];
  /** The variables with a unit root at first order, which have no moments. */
  readonly drifting?: readonly number[];
  /** If false, `steadyState` only has the values in the middle of the domain. */
  readonly hasSteadyState?: boolean;
  readonly domain: readonly Interval[];
  readonly axes?: Axes;
  readonly grid: Grid;
  readonly quadrature: QuadratureRule;
  /** For each variable, its value at each node. A follower's is null where it has none. */
  readonly values: readonly (readonly (number | null)[])[];
  readonly iterations: number;
  readonly eulerErrors: EulerErrors;
  readonly pathErrors?: EulerErrors;
}

const isNumbers = (list: unknown, length: number): boolean =>
  Array.isArray(list) && list.length === length && list.every(Number.isFinite);

const isTable = (rows: unknown, count: number, length: number): boolean =>
  Array.isArray(rows) && rows.length === count && rows.every((row) => isNumbers(row, length));

function isWhole(saved: SavedProjection): boolean {
  const { states, variables, shocks, followers = [], carried = [], axes, shockLevels, units } = saved;
  const values = saved.values.map((row, i) =>
    followers.some(([, own]) => own === i) ? row.map((value) => value ?? 0) : row,
  );
  const isLinks = (links: State["lags"], count: number): boolean =>
    isTable(links, links.length, 2) && links.every(([index]) => index >= 0 && index < count);
  const grid = readGrid(
    saved.grid,
    states.map(({ name }) => name),
  );
  return (
    isNumbers(saved.steadyState, variables.length) &&
    isTable(saved.sigma, shocks.length, shocks.length) &&
    isTable(saved.domain, states.length, 2) &&
    isTable(values, variables.length, sizeOf(grid).nodes) &&
    isLinks(followers, variables.length) &&
    followers.every(([, variable]) => variable in variables) &&
    (!axes || (isNumbers(axes.centre, states.length) && isTable(axes.spans, states.length, states.length))) &&
    (!shockLevels || isNumbers(shockLevels, shocks.length)) &&
    (saved.logarithms ?? []).every((variable) => values[variable].every((value) => value! > 0)) &&
    (!units || isNumbers(units, variables.length)) &&
    isNumbers([saved.burnIn, saved.iterations, saved.eulerErrors.mean, saved.eulerErrors.max], 4) &&
    [...states, ...carried].every(
      ({ column, constant, lags, loadings }) =>
        isNumbers([column, constant], 2) && isLinks(lags, variables.length) && isLinks(loadings, shocks.length),
    )
  );
}

/** Checks that the JSON text, or its parsed value, is a whole solution of this model. */
export function readSaved(model: Model, json: unknown): SavedProjection {
  const format = { format: SAVED_FORMAT, version: SAVED_VERSION, title: "a saved projection" };
  return openSaved(json, format, (saved: SavedProjection, refuse) => {
    const names = [saved.variables, saved.shocks, Object.keys(saved.parameters)];
    if (JSON.stringify(names) !== JSON.stringify(namesOf(model))) throw refuse(ofAnotherModel(saved.model));
    if (saved.equations !== undefined && saved.equations !== equationsOf(model)) throw refuse(OF_OTHER_EQUATIONS);
    return isWhole(saved) ? saved : undefined;
  });
}

export const parametersOf = ({ parameters }: SavedProjection): Float64Array =>
  Float64Array.from(Object.values(parameters), (value) => value ?? NaN);

export function nodeModelOf(model: Model, saved: SavedProjection): NodeModel {
  const { states, followers = [], steadyState, shocks, sigma, shockLevels, units } = saved;
  const levelOf = (j: number): number =>
    shockLevels?.[j] ?? states.find(({ column }) => column === 3 * steadyState.length + j)?.constant ?? 0;
  return {
    ...{ model, states, followers, logarithms: saved.logarithms, ...unknownsBeside(model, states, followers) },
    point: { y: Float64Array.from(steadyState), x: Float64Array.from(shocks.keys(), levelOf), p: parametersOf(saved) },
    impulses: shockFactor(shocks, Float64Array.from(sigma.flat()), undefined),
    units: Float64Array.from(units ?? steadyState.map((level) => unitOf(level, 0))),
  };
}
