// The numbers of an exported file, by the names that its templates declare.

import type { Solved } from "../../runtime/analysis/base-solution.js";
import { initialPlaces } from "../../runtime/analysis/initial.js";
import { projectAt, type ProjectionRequest } from "../../runtime/commands/projection.js";
import type { Model } from "../../runtime/core/model.js";
import { byName } from "../../runtime/core/names.js";
import { allVariables } from "../../runtime/core/variables.js";
import { transpose } from "../../runtime/linalg/matrix.js";
import { listRows } from "../../runtime/linalg/views.js";
import { Perturber } from "../../runtime/perturbation/perturb.js";
import { ruleTable } from "../../runtime/perturbation/rule-table.js";
import { weightsOf } from "../../runtime/projection/fitting.js";
import type { Follower } from "../../runtime/projection/followers.js";
import { Placer } from "../../runtime/projection/frame.js";
import { solvedBy } from "../../runtime/projection/solution.js";
import { describeProjection } from "../../runtime/report/present/projection.js";
import type { ModelState } from "../../runtime/state/state.js";
import type { AnalyzedModel } from "../analyze/model.js";
import { DYNAMIC_VECTORS } from "../emit/dynamic-module.js";
import { inColumnOrder } from "../emit/equation-groups.js";
import { dynamicLayout } from "../emit/layout.js";
import { ModuleSource } from "../emit/module-source.js";
import { addNumericFunction } from "../emit/numeric-function.js";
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
  const solved = new Perturber(model, Number(state.options.order ?? 1)).solve(state);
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

/** A follower's residual and slope as a function's text; nothing if that needs more than one plain function. */
function followerCode(analyzed: AnalyzedModel, [equation, variable]: Follower): string | undefined {
  const { residual, description } = analyzed.equations[equation];
  const [module, layout] = [new ModuleSource("follower"), dynamicLayout(analyzed)];
  const own = inColumnOrder(analyzed.gradientOf(residual), layout, "point").find(
    ({ column }) => column === analyzed.equations.length + variable,
  );
  const outputs = [residual, own?.value ?? residual].map((value, index) => ({
    place: { vector: "out", index },
    value,
  }));
  addNumericFunction(module, {
    name: "follower",
    doc: "",
    vectors: DYNAMIC_VECTORS,
    layout,
    groups: [{ heading: [description.text], outputs }],
  });
  const [{ parameters, body }, ...more] = module.functions;
  return more.length > 0 || module.imports.size > 0
    ? undefined
    : `(${parameters.map(({ name }) => name).join(", ")}) => {\n${body}\n}`;
}

export function byProjection(state: ModelState, request: ProjectionRequest, analyzed: AnalyzedModel): ExportedSolution {
  const law = projectAt(state, request, (follower) => followerCode(analyzed, follower) === undefined);
  const { grid, iterations, eulerErrors, pathErrors, steadyState, followers = [], hasSteadyState } = law.saved;
  const { point, unknowns, logarithms = [] } = law.economy;
  const n = steadyState.length;
  const {
    axes: { centre, inLogs },
    toOwn,
  } = new Placer(law.saved);
  const INPUTS = law.inputs.map(({ name, column, constant, lags, loadings, inLogs }) => ({
    name,
    column,
    constant,
    lags,
    loadings,
    inLogs,
  }));
  const AXES = listRows(transpose(toOwn));
  const weights = weightsOf(law.economy, law.basis, law.valuesOf(unknowns), unknowns);
  const TERMS = (): object[] =>
    listRows(weights).map((coefficients, t) => ({ degrees: law.basis.terms![t], coefficients }));
  const FOLLOWERS = followers.map((follower) => ({
    place: n + follower[1],
    equation: new Code(followerCode(analyzed, follower)!),
  }));
  const data = modelData(state.model, solvedBy(law), false);
  return {
    method: describeProjection({ scheme: grid, gridSize: law.basis.grid.rows, iterations, eulerErrors, pathErrors }),
    parts: [
      ["model", hasSteadyState ? data : { ...data, steadyState: byName(state.model.variables, () => NaN) }],
      [
        "states",
        {
          INPUTS,
          CENTRE: centre,
          AXES,
          PLACED_IN_LOGS: centre.map((_, j) => inLogs?.[j] ?? false),
          UNKNOWNS: unknowns,
          FITTED_IN_LOGS: logarithms,
        },
      ],
      grid.method === "piecewise"
        ? ["piecewise", { NODES: grid.nodes, VALUES: listRows(transpose(weights)) }]
        : ["polynomial", { TERMS: TERMS() }],
      followers.length > 0
        ? ["followers", { FOLLOWERS, PARAMETERS: [...point.p], STEADY: [...point.y, ...point.x] }]
        : ["no-followers", {}],
      ["projection", {}],
    ],
  };
}
