import type { Model, Sparsity } from "../core/model.js";
import { unknownCount } from "../core/variables.js";

/**
 * The periods that a simulation from 1 to `periods` involves. Declared variables are unknown in those periods alone.
 * An auxiliary variable is also unknown wherever it is needed outside them, and follows its own equation there: so long
 * leads and lags see exactly the given initial and terminal values.
 */
export class Horizon {
  /** The first and the last period in which the equations read a declared variable or a shock. */
  readonly first: number;
  readonly last: number;
  /** The first and the last period that has an unknown. */
  readonly firstSolved: number;
  readonly lastSolved: number;
  /** The auxiliary variables that are unknown in each period outside the simulation. */
  private readonly outside = new Map<number, Set<number>>();

  constructor(
    model: Model,
    incidence: Sparsity,
    readonly periods: number,
  ) {
    const n = model.equations.length;
    const declared = unknownCount(model);
    const { backward, forward } = model.timing;
    let [first, last] = [backward.length > 0 ? 0 : 1, forward.length > 0 ? periods + 1 : periods];
    const pending = [1, periods].flatMap((period) => model.equations.map((_, row) => ({ row, period })));
    // An expectation formed before period 1 did not know of the shocks, and a state's next value is itself a state.
    const isGiven = (variable: number, period: number): boolean => {
      const { kind } = model.auxiliaries[variable - model.variables.length];
      return kind === "next" || kind === "change" || (kind === "expectation" && period < 1);
    };
    const need = (variable: number, period: number): void => {
      if (variable < declared) [first, last] = [Math.min(first, period), Math.max(last, period)];
      else if (!this.isUnknown(variable, period) && !isGiven(variable, period)) {
        this.outside.set(period, (this.outside.get(period) ?? new Set<number>()).add(variable));
        pending.push({ row: variable, period });
      }
    };
    for (const { row, period } of pending) {
      for (const column of incidence[row]) {
        if (column < 3 * n) need(column % n, period + Math.floor(column / n) - 1);
        else [first, last] = [Math.min(first, period), Math.max(last, period)];
      }
    }
    this.first = first;
    this.last = last;
    this.firstSolved = Math.min(1, ...this.outside.keys());
    this.lastSolved = Math.max(periods, ...this.outside.keys());
  }

  isInside(period: number): boolean {
    return period >= 1 && period <= this.periods;
  }

  isUnknown(variable: number, period: number): boolean {
    return this.isInside(period) || (this.outside.get(period)?.has(variable) ?? false);
  }
}
