// The numbers of an exported file, by the names that its templates declare.

import type { Solved } from "../../runtime/analysis/base-solution.js";
import { initialPlaces } from "../../runtime/analysis/initial.js";
import { projectAt, type ProjectionRequest } from "../../runtime/commands/projection.js";
import type { Model } from "../../runtime/core/model.js";
import { byName } from "../../runtime/core/names.js";
import { allVariables } from "../../runtime/core/variables.js";
import { listRows } from "../../runtime/linalg/views.js";
import { perturbationOptions } from "../../runtime/perturbation/options.js";
import { Perturber } from "../../runtime/perturbation/perturb.js";
import { ruleTable } from "../../runtime/perturbation/rule-table.js";
import { solvedBy } from "../../runtime/projection/solution.js";
import { describeProjection } from "../../runtime/report/present/projection.js";
import type { ModelState } from "../../runtime/state/state.js";
import { Code, commentText, literal } from "../emit/text.js";

export interface ExportedSolution {
  /** How it was solved, in a sentence or three. */
  readonly method: string;
  /** Each template of the solution, with the values of its constants. */
  readonly parts: readonly (readonly [template: string, constants: Readonly<Record<string, unknown>>])[];
}

function modelData(model: Model, solved: Solved, isLinear: boolean): Record<string, unknown> {
  const { steadyState, parameters } = solved;
  const names = allVariables(model);
  return {
    variables: model.variables,
    shocks: model.shocks,
    parameters: byName(model.parameters, (i) => parameters[i]),
    steadyState: byName(model.variables, (i) => steadyState[i]),
    ALL: names.map((name, i) => [name, steadyState[i]]),
    PLACES: initialPlaces(model),
    IMPULSES: listRows(solved.impulses),
    BURN_IN: solved.burnIn,
    IS_LINEAR: isLinear,
  };
}

export function byPerturbation(state: ModelState): ExportedSolution {
  const { model } = state;
  const solved = new Perturber(model, perturbationOptions(state).order).solve(state);
  const { order, variables, terms } = ruleTable(model, solved.dynamics);
  const { linear, higher } = solved.dynamics;
  const inputs = [...linear.states.map((index) => `${variables[index]}(-1)`), ...model.shocks];
  const isPruned = higher !== undefined && solved.pruning;
  const TERMS = terms.map(({ of, risk = 0, coefficients }) => {
    const term = {
      of: of.map((name) => inputs.indexOf(name)),
      order: of.length + risk,
      coefficients: [...coefficients],
    };
    return new Code(`\n// ${commentText([...(risk ? ["risk"] : []), ...of].join(" * "))}\n${literal(term)}`);
  });
  return {
    method: `Perturbation at order ${order}${isPruned ? ", pruned" : ""}.`,
    parts: [
      ["model", modelData(model, solved, !higher)],
      ["perturbation", { LAGS: linear.states, PARTS: isPruned ? order : 1, TERMS }],
    ],
  };
}

export function byProjection(state: ModelState, request: ProjectionRequest): ExportedSolution {
  const { law } = projectAt(state, request);
  const { states, domain, grid, values, iterations, eulerErrors } = law.saved;
  const STATES = states.map(({ column, equation, name, ...rest }, j) => ({
    name,
    low: domain[j][0],
    high: domain[j][1],
    variable: equation === undefined ? undefined : column - values.length,
    ...rest,
  }));
  const TERMS = (): object[] =>
    listRows(law.weights).map((coefficients, t) => ({ degrees: law.basis.terms![t], coefficients }));
  return {
    method: describeProjection({ scheme: grid, gridSize: law.basis.grid.rows, iterations, eulerErrors }),
    parts: [
      ["model", modelData(state.model, solvedBy(law), false)],
      ["states", { STATES }],
      grid.method === "piecewise"
        ? ["piecewise", { NODES: grid.nodes, VALUES: values }]
        : ["polynomial", { TERMS: TERMS() }],
      ["projection", {}],
    ],
  };
}
