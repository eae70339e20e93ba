import { SaddlepathError } from "../core/errors.js";
import { byName } from "../core/names.js";
import { allVariables } from "../core/variables.js";
import type { Dense } from "../linalg/matrix.js";
import { hasKinks } from "./accuracy.js";
import type { NodeModel } from "./economy.js";
import type { Grid } from "./grid.js";
import type { NodeSystem } from "./node-system.js";

const REMEDIES =
  "Try a narrower --domain, a lower degree or layer, or a start from a coarser solution. With a kink in the model, try --method piecewise.";

function describeNode({ economy }: NodeSystem, grid: Dense, node: number): [string, Record<string, number>] {
  const names = economy.states.map(({ name }) => name);
  const values = byName(names, (j) => grid.data[node * grid.cols + j]);
  const place = names.map((name) => `${name} = ${Number(values[name].toPrecision(5))}`).join(", ");
  return [`node ${node + 1} of ${grid.rows} (${place})`, values];
}

function describeEquation({ economy, equations }: NodeSystem, row: number): string {
  const { name, text } = economy.model.equations[equations[row]];
  return `equation ${equations[row] + 1}${name ? ` (${name})` : ""}: ${text}`;
}

/** The system must have been evaluated at the node, with its Jacobian. */
export function failedNode(system: NodeSystem, grid: Dense, node: number, iteration: number): SaddlepathError {
  const { residuals, jacobian, equations, economy } = system;
  const sizes = residuals.map((residual, row) => {
    const slopes = economy.unknowns.map((v, j) => Math.abs(jacobian.data[row * jacobian.cols + j]) * economy.units[v]);
    const size = Math.abs(residual) / Math.max(Number.MIN_VALUE, ...slopes);
    return Number.isNaN(size) ? Infinity : size;
  });
  const row = sizes.indexOf(Math.max(...sizes));
  const [place, values] = describeNode(system, grid, node);
  return new SaddlepathError(
    "no-convergence",
    `Projection found no solution at ${place}, in iteration ${iteration}.\n` +
      `The residual is ${residuals[row].toPrecision(3)} in ${describeEquation(system, row)}`,
    {
      at: economy.model.equations[equations[row]],
      hint: REMEDIES,
      evidence: { values, residuals: [{ equation: equations[row] + 1, residual: residuals[row] }] },
    },
  );
}

/** `entry` is the place of the largest change among all nodes' unknowns. */
export function outOfIterations(
  system: NodeSystem,
  grid: Dense,
  entry: number,
  iterations: number,
  change: number,
): SaddlepathError {
  const { model, unknowns, point } = system.economy;
  const variable = unknowns[entry % unknowns.length];
  const [place, values] = describeNode(system, grid, Math.floor(entry / unknowns.length));
  // Iteration acts through expectations, so the equation to look at is one with a lead.
  const n = point.y.length;
  const rowWith = (column: number): number =>
    system.equations.findIndex((equation) => model.dynamic.sparsity[equation].includes(column));
  const row = [variable, ...system.economy.forecasts].map((v) => rowWith(2 * n + v)).find((found) => found >= 0) ?? 0;
  return new SaddlepathError(
    "no-convergence",
    `Projection did not converge in ${iterations} iterations.\n` +
      `${allVariables(model)[variable]} still moves by ${change.toExponential(1)} at ${place}, through ${describeEquation(system, row)}`,
    { at: model.equations[system.equations[row]], hint: `Allow more iterations. ${REMEDIES}`, evidence: { values } },
  );
}

/** Piecewise linear policies need a full grid. */
const FEW_STATES = 4;

export const suitsPiecewise = ({ model, states }: NodeModel, { method }: Grid): boolean =>
  hasKinks(model) && method !== "piecewise" && states.length <= FEW_STATES;
