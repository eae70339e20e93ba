import { boundedResidual, boundsOf, type Bound, type SteadyBounds } from "../core/bounds.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model, RuntimePart, StaticFunction } from "../core/model.js";
import { short } from "../core/names.js";
import type { Point } from "../core/point.js";
import { staticResiduals } from "./residuals.js";

/** A value this near to its bound is at it, and a residual this small is rounding. */
const ROUNDING = 1e-9;

/** The same model, with each bounded long-run equation replaced by its complementarity condition, all in one block. */
function withBounds(model: Model, bounds: readonly Bound[]): Model {
  const { sparsity: plain, sections } = model.static;
  const sparsity = plain.map((columns, row) => {
    const bounded = bounds.filter(({ equation }) => equation === row).map(({ variable }) => variable);
    return [...new Set([...columns, ...bounded])].sort((a, b) => a - b);
  });
  const plainJacobian = new Float64Array(plain.flat().length);

  const residual: StaticFunction = (y, x, p, out) => {
    for (const section of sections) section.residual(y, x, p, out);
    for (const bound of bounds) out[bound.equation] = boundedResidual(bound, y[bound.variable], out[bound.equation]);
  };
  const jacobian: StaticFunction = (y, x, p, out) => {
    for (const section of sections) section.jacobian(y, x, p, plainJacobian);
    const residuals = staticResiduals(model, y, x, p);
    let [from, to] = [0, 0];
    sparsity.forEach((columns, row) => {
      const bound = bounds.find(({ equation }) => equation === row);
      const binds = bound && boundedResidual(bound, y[bound.variable], residuals[row]) !== residuals[row];
      for (const column of columns) {
        const slope = plain[row].includes(column) ? plainJacobian[from++] : 0;
        out[to++] = binds ? Number(column === bound.variable) : slope;
      }
    });
  };
  const all = [...plain.keys()];
  const blocks = [{ equations: all, variables: all }];
  return { ...model, static: { ...model.static, sparsity, sections: [{ blocks, residual, jacobian }] } };
}

function warnIfBroken(model: Model, { y, p }: Point, warn: Warn): void {
  for (const { equation, variable, lower, upper } of boundsOf(model, p, true)) {
    const nearest = Math.max(lower, Math.min(upper, y[variable]));
    if (Math.abs(y[variable] - nearest) <= ROUNDING * (1 + Math.abs(nearest))) continue;
    const message = `The steady state has ${model.variables[variable]} = ${short(y[variable])}, beyond its bound of ${short(nearest)}.`;
    warn("bound-ignored", message, {
      at: model.equations[equation],
      hint: "steady(solve_algo=10) finds a steady state that keeps to the bounds.",
    });
  }
}

function requireSlack(model: Model, { y, x, p }: Point): void {
  const residuals = staticResiduals(model, y, x, p);
  for (const { equation, variable, lower, upper } of boundsOf(model, p, true)) {
    const end = [lower, upper].find((bound) => Math.abs(y[variable] - bound) <= ROUNDING);
    if (end === undefined || Math.abs(residuals[equation]) <= ROUNDING) continue;
    const name = model.variables[variable];
    const message = `${name} is at its bound in the steady state, so this equation does not hold there, and cannot be perturbed.`;
    throw new SaddlepathError("unsupported", message, {
      at: model.equations[equation],
      hint: `To perturb with the bound binding, replace the equation by ${name} = ${end}.`,
    });
  }
}

/** Generated modules with bounds hand this to the runtime, so that no other app carries its code. */
export const steadyBounds: RuntimePart = {
  imposedOn: (model, p) => withBounds(model, boundsOf(model, p, true)),
  warnIfBroken,
  requireSlack,
} satisfies SteadyBounds;
