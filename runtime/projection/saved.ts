import type { Model } from "../core/model.js";
import { OF_OTHER_EQUATIONS, ofAnotherModel, openSaved } from "../core/saved.js";
import { equationsOf, namesOf } from "../perturbation/saved.js";
import type { EulerErrors } from "./accuracy.js";
import type { Interval } from "./basis.js";
import { readGrid, sizeOf, type Grid } from "./grid.js";
import type { QuadratureRule } from "./quadrature.js";
import type { State } from "./states.js";

export const SAVED_FORMAT = "saddlepath-projection";
export const SAVED_VERSION = 1;

/** A global solution as plain data. Lists by variable have the auxiliary variables last. */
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
  readonly domain: readonly Interval[];
  readonly grid: Grid;
  readonly quadrature: QuadratureRule;
  /** For each variable, its value at each node. */
  readonly values: readonly (readonly number[])[];
  readonly iterations: number;
  readonly eulerErrors: EulerErrors;
}

const isNumbers = (list: unknown, length: number): boolean =>
  Array.isArray(list) && list.length === length && list.every(Number.isFinite);

const isTable = (rows: unknown, count: number, length: number): boolean =>
  Array.isArray(rows) && rows.length === count && rows.every((row) => isNumbers(row, length));

function isWhole(saved: SavedProjection): boolean {
  const { states, variables, shocks } = saved;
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
    isTable(saved.values, variables.length, sizeOf(grid).nodes) &&
    isNumbers([saved.burnIn, saved.iterations, saved.eulerErrors.mean, saved.eulerErrors.max], 4) &&
    states.every(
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
