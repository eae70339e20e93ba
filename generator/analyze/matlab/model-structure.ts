// Dynare's `M_`, as MATLAB code sees it. Auxiliary variables are no part of it.

import type { ResultPath } from "../../../runtime/core/calibration.js";
import {
  EMPTY,
  Mistake,
  asStrings,
  columnVector,
  scalar,
  stringList,
  structOf,
  type CellArray,
  type Matrix,
  type Value,
} from "../../matlab/values.js";
import type { Context } from "../../symbolic/context.js";
import type { Expr, SymbolKind } from "../../symbolic/expr.js";

export const symbolsNamed = ({ graph }: Context, kind: SymbolKind, names: readonly string[]): Matrix =>
  columnVector(names.map((name) => graph.symbol(kind, name)));

/** A number that a command has left. */
export const resultAt = ({ graph }: Context, ...path: ResultPath): Expr => graph.symbol("result", JSON.stringify(path));

const nameList = (names: readonly string[]): CellArray => ({ ...stringList(names), ofNames: true });

/** The fields that only the declarations settle. */
export function declaredField({ names }: Context, field: string): Value | undefined {
  const lists: Readonly<Record<string, readonly string[]>> = {
    endo: names.variables,
    exo: names.shocks,
    param: names.parameters,
  };
  const [, group, part] = /^(?:orig_)?(endo|exo|param)_(names|nbr|names_long|names_tex)$/.exec(field) ?? [];
  if (part === "nbr") return scalar(lists[group].length);
  const label = (name: string): string | undefined =>
    part === "names" ? name : names.labels.get(name)?.[part === "names_long" ? "longName" : "texName"];
  if (part) return nameList(lists[group].map((name) => label(name) ?? name));
  return field === "exo_det_nbr" ? scalar(0) : field === "aux_vars" ? EMPTY : undefined;
}

export function parameterPlace({ names }: Context, name: Value | undefined): number {
  const place = names.parameters.indexOf(asStrings(name)[0].trim());
  if (place >= 0) return place;
  throw new Mistake(`a use of the parameter ${asStrings(name)[0]}, which is not declared`);
}

/** Dynare's defaults for the options that steady-state files hand to their solvers. */
const SOLVER_OPTIONS: Readonly<Record<string, Value>> = {
  solve_tolf: scalar(Number.EPSILON ** (1 / 3)),
  solve_tolx: scalar(Number.EPSILON ** (2 / 3)),
  steady: structOf({ maxit: scalar(50) }),
  dynatol: structOf({ f: scalar(1e-5), x: scalar(1e-5) }),
  debug: scalar(0),
  TeX: scalar(0),
};

export const solverOption = (field: string): Value | undefined =>
  Object.hasOwn(SOLVER_OPTIONS, field) ? SOLVER_OPTIONS[field] : undefined;
