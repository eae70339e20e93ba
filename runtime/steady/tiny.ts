// Marginal utility can be 1e-20 and matter, and a variable that is 0 can come out as 1e-17. This tells them apart.

import type { Trial } from "./trial.js";

/** A value below this may be what rounding left of a 0. */
export const TINY = 1e-9;
/** An equation that is off by this share of its own terms does not hold. */
const OFF = 1e-6;

/** The equations that are off. Each comes with the size of its terms and of its residual. */
function offRows(trial: Trial): [row: number, size: number][] {
  const { residuals, jacobian, rowStart, columns, y } = trial;
  const found: [number, number][] = [];
  trial.differentiate(trial.model.static.sections);
  for (let row = 0; row < residuals.length; row++) {
    const residual = Math.abs(residuals[row]);
    if (residual === 0 || residual > TINY) continue;
    let size = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) size += Math.abs(jacobian[k] * y[columns[k]]) || 0;
    if (size > 0 && residual > OFF * size) found.push([row, size + residual]);
  }
  return found;
}

/**
 * The equations that hold only because their variables are tiny; none if they hold with those variables at 0.
 * It sets the units of the variables that cannot be 0. The trial must be evaluated, and is left so.
 */
export function findTinyMisses(trial: Trial): number[] {
  if (offRows(trial).length === 0) return [];
  const { y, units, jacobian, rowStart, columns } = trial;
  const given = y.slice();
  const atZero = new Set([...y.keys()].filter((j) => Math.abs(y[j]) < TINY));
  for (;;) {
    y.set(given.map((value, j) => (atZero.has(j) ? 0 : value)));
    trial.evaluate();
    const [off, before] = [offRows(trial), atZero.size];
    for (const [row, size] of off) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const unit = size / Math.abs(jacobian[k]);
        if (unit < TINY && atZero.delete(columns[k])) units[columns[k]] = unit;
      }
    }
    if (atZero.size < before) continue;
    y.set(given);
    trial.evaluate();
    return off.map(([row]) => row).filter((row) => trial.model.static.sparsity[row].some((j) => units[j] < 1));
  }
}
