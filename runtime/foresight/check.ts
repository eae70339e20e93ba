import { boundedResidual } from "../core/bounds.js";
import { ResidualCheck } from "../core/residual-check.js";
import type { StackedSystem } from "./stacked.js";

/** The first equation and solved period in which the system's path does not hold, as a place in its residuals; or −1. */
export function firstViolation(system: StackedSystem): number {
  const { model, n, p, steady, bounds, point } = system;
  const check = new ResidualCheck(point.length, n, (z, out) => {
    model.dynamic.residual(z, p, steady, out);
    for (const bound of bounds)
      out[bound.equation] = boundedResidual(bound, z[n + bound.variable], out[bound.equation]);
  });
  for (let t = 0; t < system.solvedPeriods; t++) {
    system.moveTo(t);
    const [equation] = check.violated(point, (row) => !system.isImposed(row, t));
    if (equation !== undefined) return t * n + equation;
  }
  return -1;
}
