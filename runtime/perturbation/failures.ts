// The messages of a model that has no first-order solution.

import { SaddlepathError, type Root } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { byName, counted } from "../core/names.js";
import type { Point } from "../core/point.js";
import type { Determinacy } from "../core/results.js";
import { allVariables, unknownCount } from "../core/variables.js";
import { describeForced, findForced } from "../steady/forced.js";
import type { Dependence } from "./dependence.js";
import { SHOCK, type Indices } from "./indices.js";

const MOST_LISTED = 12;
const ROOTS_SHOWN = 4;

const rounded = (value: number): string => String(Number(value.toPrecision(7)));

function listed(items: readonly string[], most = MOST_LISTED): string {
  const more = items.length - most;
  return items.slice(0, most).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** A variable as its author knows it: an auxiliary one comes with what it stands for. */
function variableLabel({ variables, auxiliaries }: Model, index: number): string {
  if (index < variables.length) return variables[index];
  const { name, kind, definition } = auxiliaries[index - variables.length];
  return kind === "multiplier" ? name : `${name} = ${definition}`;
}

export function equationLabel({ equations }: Model, index: number): string {
  const { name, line } = equations[index];
  return `${index + 1} (${name === undefined ? "" : `${name}, `}line ${line})`;
}

function whyForward(model: Model, index: number): string {
  const { kind } = model.auxiliaries[index - model.variables.length];
  const reason =
    kind === "lead"
      ? "a lead of more than one period, or of a shock"
      : `the ${kind === "log" ? "logarithm" : "expectation"} that has a lead`;
  return `  ${variableLabel(model, index)} is auxiliary: it carries ${reason}, on line ${model.equations[index].line}.`;
}

const BLANCHARD_KAHN = {
  indeterminate: {
    code: "indeterminacy",
    finding: "The model has many stable solutions",
    hint: "Look for a policy rule that responds too weakly, or a predetermined variable written with a lead.",
  },
  unstable: {
    code: "no-stable-solution",
    finding: "The model has no stable solution",
    hint: "Look for a process with persistence above 1, or a stock that nothing brings back, and check the timing.",
  },
  "rank-failure": {
    code: "rank-condition",
    finding: "The rank condition fails",
    hint: "The counts agree, but the forward-looking variables cannot offset the explosive roots. One part of the model may be explosive and another indeterminate.",
  },
} as const;

/** For any verdict but "determinate". */
export function blanchardKahn(
  model: Model,
  determinacy: Determinacy,
  roots: readonly Root[],
  loadingsOf: (root: Root) => number[],
): SaddlepathError {
  const { verdict, explosiveRoots } = determinacy;
  const { code, finding, hint } = BLANCHARD_KAHN[verdict as keyof typeof BLANCHARD_KAHN];
  const { forward } = model.timing;
  const nearest = roots
    .filter(({ modulus, im }) => Number.isFinite(modulus) && im >= 0)
    .sort((a, b) => Math.abs(a.modulus - 1) - Math.abs(b.modulus - 1))
    .slice(0, ROOTS_SHOWN)
    .sort((a, b) => a.modulus - b.modulus);
  const names = allVariables(model);
  const lines = [
    `${finding}: ${counted(explosiveRoots, "explosive root")} for ${counted(forward.length, "forward-looking variable")}.`,
  ];
  if (forward.length > 0)
    lines.push(
      `Forward-looking: ${listed(
        forward.map((index) => names[index]),
        10 * MOST_LISTED,
      )}.`,
    );
  lines.push(
    ...forward
      .filter((index) => index >= unknownCount(model))
      .slice(0, MOST_LISTED)
      .map((index) => whyForward(model, index)),
  );
  if (nearest.length > 0) lines.push("The roots nearest to 1, and the variables that load on them:");
  for (const root of nearest) {
    const value =
      root.im === 0
        ? rounded(root.re)
        : `${rounded(root.re)} ± ${rounded(root.im)}i, of modulus ${rounded(root.modulus)}`;
    const side = roots.indexOf(root) < roots.length - explosiveRoots ? "stable" : "explosive";
    lines.push(
      `  ${value} (${side}): ${listed(
        loadingsOf(root).map((index) => variableLabel(model, index)),
        MOST_LISTED / 2,
      )}`,
    );
  }
  const evidence = { roots, explosiveRoots, forwardVariables: forward.map((index) => names[index]) };
  return new SaddlepathError(code, lines.join("\n"), { hint, evidence });
}

export function singularModel(model: Model, { equations, variables }: Dependence): SaddlepathError {
  const lines = ["The model is singular: near the steady state, its equations do not determine all its variables."];
  const labels = listed(equations.map((index) => equationLabel(model, index)));
  if (equations.length === 1) lines.push(`Equation ${labels} restricts no variable there.`);
  if (equations.length > 1) lines.push(`Equations ${labels} depend on each other.`);
  if (variables.length > 0) lines.push(`Left free: ${listed(variables.map((i) => variableLabel(model, i)))}.`);
  return new SaddlepathError("singular-model", lines.join("\n"), {
    at: model.equations[equations.at(-1) ?? -1],
    hint: "Look for an equation that follows from the others, as by Walras's law, or a coefficient that is zero.",
  });
}

/** For an entry of the Jacobian that is NaN or infinite. */
export function notDifferentiable(
  model: Model,
  { size, equation, part, subject }: Indices,
  entry: number,
  value: number,
  point: Float64Array,
  parameters: Float64Array,
): SaddlepathError {
  const steady = point.subarray(2 * size);
  const names = [...allVariables(model), ...model.shocks];
  const placeOf = (k: number): number => subject[k] + (part[k] === SHOCK ? size : 0);
  const row = equation[entry];
  const places = [...new Set([...equation.keys()].filter((k) => equation[k] === row).map(placeOf))];
  const auxiliary = model.auxiliaries[placeOf(entry) - model.variables.length];
  const variable = names[placeOf(entry)] + ["(-1)", "", "(+1)", ""][part[entry]];
  const meaning = auxiliary ? `, where ${auxiliary.name} = ${auxiliary.definition},` : "";
  const cause = model.explain?.("dynamic", row, { point, parameters, steady });
  const message =
    `The derivative of equation ${equationLabel(model, row)} with respect to ${variable}${meaning} is ${value} at the steady state.\n` +
    `There, ${listed(places.map((place) => `${names[place]} = ${rounded(steady[place])}`))}.` +
    (cause ? `\nThe cause is ${cause}.` : "");
  const values = byName(
    places.map((place) => names[place]),
    (index) => steady[places[index]],
  );
  return new SaddlepathError("not-differentiable", message, {
    at: model.equations[row],
    hint: "Look for a root, a power or a logarithm of something that is zero there, or a division by it.",
    evidence: { values },
  });
}

/** Puts first, where there is one, the steady-state value that has ruined the given equations. */
export function withForcedValue(
  error: SaddlepathError,
  model: Model,
  at: Point,
  equations: readonly number[],
): SaddlepathError {
  const [forced] = findForced(
    model,
    at,
    equations.filter((row) => row < unknownCount(model)),
  );
  if (!forced) return error;
  const { finding, hint } = describeForced(model, at.y, forced);
  const {
    code,
    message,
    evidence,
    diagnostics: [{ file, line, column }],
  } = error;
  const place = line === undefined ? model.equations[forced.equation] : { file, line, column };
  return new SaddlepathError(code, `${finding}\n${message}`, { at: place, hint, evidence });
}

export function inaccurate(reason: string): SaddlepathError {
  return new SaddlepathError("no-convergence", `The model cannot be solved accurately at first order: ${reason}.`, {
    hint: "It is close to singular, or to the edge of determinacy.",
  });
}

/** `method` names what needs the exact nonlinear model, such as "Order 2". */
export function requireAdditiveShocks({ stateSplit, equations }: Model, method: string): void {
  if (stateSplit?.nonAdditive === undefined) return;
  throw new SaddlepathError(
    "unsupported",
    `${method} needs states of the form x(+1) = h(x) + k*shock, with a constant k. This equation is not.`,
    {
      at: equations[stateSplit.nonAdditive],
      hint: "Take the logarithm as the state, or give the innovation a state of its own.",
    },
  );
}

/** Without the planner's choices, the equations are too few. */
export function refuseDiscretion({ planner }: Model, what: string): void {
  if (planner?.discretion)
    throw new SaddlepathError(
      "unsupported",
      `${what} does not apply under discretion, which only perturbation at order 1 solves.`,
      { hint: "Leave out --method and --order." },
    );
}
