import { randomInnovations } from "../analysis/innovations.js";
import { boundedResidual, boundsOf } from "../core/bounds.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import { incidenceOf } from "../core/incidence.js";
import { short } from "../core/names.js";
import { steadyPoint } from "../core/point.js";
import { copyOf, dense, maxAbs } from "../linalg/matrix.js";
import { addScaled, rowOf } from "../linalg/views.js";
import { equationLabel } from "../perturbation/failures.js";
import type { Effort, Work } from "./effort.js";
import { sizeOf } from "./grid.js";
import type { ProjectionLaw } from "./law.js";
import { quadratureFor } from "./quadrature.js";

const PERIODS = 300;
/** A large model is checked over fewer periods, in about a second. */
const MOST_WORK = 1e9;
/** The largest mean residual, as a share of its equation's terms, that passes without a word. */
const LARGEST_ERROR = 0.02;
/** Below this, a term is the rounding or the tolerance of a variable that stays at 0. */
const NEGLIGIBLE = 1e-6;

/**
 * For each equation: its mean expected residual over a simulated path, as a share of its terms. This is the model's own
 * residual at the path's own lags and shocks, so it knows nothing of states, grids or units. Nothing if the path explodes.
 */
function* errorsOnPath(law: ProjectionLaw, effort: Effort): Work<Float64Array | undefined> {
  const {
    economy: { model, point, impulses },
    saved: { quadrature: rule },
  } = law;
  const [n, q] = [point.y.length, point.x.length];
  const { innovations, weights } = quadratureFor(rule === "monomial" ? rule : rule + 1, impulses);
  const z = steadyPoint(point);
  const steady = z.slice(2 * n);
  const [today, tomorrow] = [1, 2].map((date) => dense(n, 1, z.subarray(date * n, (date + 1) * n)));
  const [errors, terms, expected, residuals] = [0, 1, 2, 3].map(() => new Float64Array(n));
  const jacobian = new Float64Array(model.dynamic.sparsity.flat().length);
  const periods = Math.ceil(Math.min(PERIODS, MOST_WORK / (weights.length * sizeOf(law.saved.grid).terms * n)));
  const start = law.stateAt(point.y);
  const [state, draws, bounds] = [dense(start.length, 1, start), dense(periods, q), boundsOf(model, point.p, true)];
  randomInnovations(impulses, 0)(draws);
  for (let t = 0; t < periods; t++) {
    z.copyWithin(0, n, 2 * n);
    point.x.forEach((level, j) => (z[3 * n + j] = level + draws.data[t * q + j]));
    if (!law.step(state, dense(q, 1, rowOf(draws, t)), today)) return undefined;
    if (effort.isDue) yield* effort.pause();
    expected.fill(0);
    weights.forEach((weight, node) => {
      law.step(copyOf(state), dense(q, 1, rowOf(innovations, node)), tomorrow, false);
      model.dynamic.residual(z, point.p, steady, residuals);
      addScaled(expected, 0, weight, residuals);
    });
    for (const bound of bounds)
      expected[bound.equation] = boundedResidual(bound, z[n + bound.variable], expected[bound.equation]);
    model.dynamic.jacobian(z, point.p, steady, jacobian);
    let entry = 0;
    model.dynamic.sparsity.forEach((columns, row) => {
      const size = columns.reduce(
        (sum, column) => sum + Math.abs(jacobian[entry++]) * (Math.abs(z[column]) + NEGLIGIBLE),
        0,
      );
      // Outside the domain a policy may leave an equation undefined, and a simulation says so itself.
      if (!Number.isFinite(size + expected[row])) return;
      errors[row] += Math.abs(expected[row]);
      terms[row] += size;
    });
  }
  return errors.map((error, row) => error && error / terms[row]);
}

/** The last check of a global solution. Policies are continuous, so an equation whose jump they miss is refused. */
export function* checkOnPath(law: ProjectionLaw, effort: Effort, warn: Warn): Work<void> {
  const { model, point } = law.economy;
  const errors = yield* errorsOnPath(law, effort);
  if (!errors || maxAbs(errors) <= LARGEST_ERROR) return;
  const incidence = incidenceOf(model, point.p);
  const miss = (row: number): string =>
    `On a simulated path, the policies miss equation ${equationLabel(model, row)} by ${short(100 * errors[row], 2)}% of its terms.`;
  const jumping = errors.findIndex(
    (error, row) => error > LARGEST_ERROR && incidence[row].length > model.dynamic.sparsity[row].length,
  );
  if (jumping >= 0) {
    throw new SaddlepathError(
      "unsupported",
      `This equation jumps where the economy goes, and projection's policies cannot.\n${miss(jumping)}`,
      {
        at: model.equations[jumping],
        hint: "Replace the comparison, sign or floor by a steep smooth function, such as normcdf; or simulate under perfect foresight.",
      },
    );
  }
  const worst = errors.indexOf(maxAbs(errors));
  warn("inaccurate", miss(worst), {
    at: model.equations[worst],
    hint: "Use a finer grid, or a domain that fits the path.",
  });
}
