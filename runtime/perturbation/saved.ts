import type { Model } from "../core/model.js";
import type { Determinacy } from "../core/results.js";
import { allVariables } from "../core/variables.js";
import type { Perturbation } from "./perturb.js";

export const SAVED_SOLUTION_FORMAT = "saddlepath-perturbation";
export const SAVED_SOLUTION_VERSION = 1;

/** A perturbation as plain data. Its other fields are for `loadSolution`. */
export interface SavedSolution {
  readonly format: typeof SAVED_SOLUTION_FORMAT;
  readonly formatVersion: number;
  readonly model: string;
  readonly order: number;
  readonly determinacy: Determinacy;
  readonly [field: string]: unknown;
}

/** What a solution's rows and columns stand for. */
export const namesOf = (model: Model): (readonly string[])[] => [allVariables(model), model.shocks, model.parameters];

export const equationsOf = ({ equations }: Model): string =>
  equations.map(({ text }) => text.replace(/\s/g, "")).join(";");

/** Vectors become lists. A number that JSON lacks, such as an infinite root, is written as text. */
const plain = (_: string, value: unknown): unknown =>
  value instanceof Float64Array ? Array.from(value, (entry) => (Number.isFinite(entry) ? entry : `${entry}`)) : value;

export function saveSolution(model: Model, { dynamics, roots, ...rest }: Perturbation): SavedSolution {
  const { order, linear, higher, persistence } = dynamics;
  const header = { format: SAVED_SOLUTION_FORMAT, formatVersion: SAVED_SOLUTION_VERSION, model: model.name };
  const saved = {
    ...header,
    names: namesOf(model),
    equations: equationsOf(model),
    order,
    ...rest,
    roots: roots(),
    linear,
    higher,
    persistence,
  };
  return JSON.parse(JSON.stringify(saved, plain));
}
