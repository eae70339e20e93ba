import { MOST_ITERATIONS, solveByParts, solveFrom, sweep } from "./by-parts.js";
import { firstViolation } from "./check.js";
import { noConvergence } from "./findings.js";
import { followHomotopy, type Data } from "./homotopy.js";
import type { Newton } from "./newton.js";
import { isRecursive, type Part } from "./parts.js";

/** How far a homotopy from one of the easy problems comes: 1 on success. */
function byHomotopy(newton: Newton, target: Data, easy: readonly Data[]): number {
  let reached = 0;
  for (const start of easy) {
    for (const kind of newton.system.reformulations) {
      newton.system.reformulation = kind;
      if ((reached = Math.max(reached, followHomotopy(newton, start, target))) === 1) return 1;
    }
    if (reached > 0) break;
  }
  return reached;
}

/**
 * Finds a path by ever more careful means, those that stay nearest to Dynare's first, and leaves the system evaluated
 * at it. No path counts that fails the last check. Throws if all means fail.
 */
export function searchPath(newton: Newton, parts: readonly Part[], target: Data, easy: () => Data[]): void {
  const { system } = newton;
  const restart = (): void => {
    system.y.set(target.y);
    system.x.set(target.x);
  };
  let reached = 0;
  const atOnce = (): boolean => solveFrom(newton, restart);
  const partByPart = (): boolean => {
    restart();
    if (!solveByParts(newton, parts)) return false;
    // Only the whole system can tell which values the equations leave free.
    system.evaluate();
    system.newtonStep(new Float64Array(system.residuals.length));
    return true;
  };
  const gradually = (): boolean => (reached = byHomotopy(newton, target, easy())) === 1;
  const isAllRecursive = parts.every(isRecursive);
  const means = isAllRecursive ? [partByPart, atOnce, gradually] : [atOnce, partByPart, gradually];
  if (means.some((solves) => solves() && firstViolation(system) < 0)) return;

  // Go back to where the failure is plainest: a recursive part's first period with no solution, or else the end of a line search.
  restart();
  newton.runaway = system.notDifferentiable = -1;
  const leading = isAllRecursive
    ? parts
    : parts.slice(
        0,
        parts.findIndex((part) => !isRecursive(part)),
      );
  if (leading.every((part) => sweep(newton, part, target.y))) {
    system.narrowTo();
    newton.run({ iterations: MOST_ITERATIONS, lineSearch: true });
  }
  throw noConvergence(system, reached < 1 ? reached : 0, newton.runaway);
}
