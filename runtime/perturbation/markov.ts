import type { Dynamics } from "../analysis/base-solution.js";
import { pickRows, type LinearRule } from "../analysis/linear-rule.js";
import { invalidArgument, requireNumber } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import { dense, identity, type Dense } from "../linalg/matrix.js";
import { multiply } from "../linalg/multiply.js";
import { LinearApproximation } from "./approximation.js";
import { Coefficients } from "./coefficients.js";
import { Coupling } from "./coupling.js";
import { SHOCK, indicesOf } from "./indices.js";

/** The caller's P_u, once it is known to be one. */
export function readPersistence(rows: readonly ArrayLike<number>[], shocks: number, order: number): Dense {
  if (order > 1)
    throw new SaddlepathError("unsupported", "persistence applies at order 1.", {
      hint: "Write the process as equations of the model.",
    });
  if (!Array.isArray(rows) || rows.length !== shocks || rows.some((row) => row?.length !== shocks)) {
    throw invalidArgument("persistence", `${shocks} rows of ${shocks} numbers`, rows);
  }
  return dense(
    shocks,
    shocks,
    new Float64Array(shocks ** 2).map((_, k) =>
      requireNumber(rows[Math.floor(k / shocks)][k % shocks], "Each entry of persistence"),
    ),
  );
}

/** The rule where u = P·u(-1) + ε. Only g_u changes: A·g_u + f₊·g⁺_u·P + f_u = 0. */
export function withPersistence(model: Model, { y, x, p }: Point, rule: LinearRule, persistence: Dense): LinearRule {
  const indices = indicesOf(model);
  const { size, shockCount, backward, forward } = indices;
  const point = steadyPoint({ y, x, p });
  const jacobian = new Float64Array(indices.part.length);
  model.dynamic.jacobian(point, p, point.subarray(2 * size), jacobian);
  const coefficients = new Coefficients(indices);
  const gu = dense(size, shockCount);
  jacobian.forEach(
    (value, k) =>
      indices.part[k] === SHOCK && (gu.data[indices.equation[k] * shockCount + indices.subject[k]] = -value),
  );
  const isFactored = coefficients.solve(jacobian, pickRows(rule.g, forward, 0, backward.length));
  if (
    !isFactored ||
    !new Coupling(indices, coefficients, dense(shockCount, shockCount), shockCount).solve(gu, persistence, jacobian)
  ) {
    throw new SaddlepathError(
      "no-stable-solution",
      "The shocks' process grows faster than the model discounts the future.",
    );
  }
  const g = pickRows(rule.g, [...y.keys()]);
  for (let i = 0; i < size; i++)
    g.data.set(gu.data.subarray(i * shockCount, (i + 1) * shockCount), i * g.cols + backward.length);
  return { ...rule, g };
}

/** The same economy with u among its variables and states, and ε for its shocks. */
function withProcess({ steadyState, states, g, units, criterium }: LinearRule, persistence: Dense): LinearRule {
  const [n, nb, q] = [g.rows, states.length, persistence.rows];
  const impact = dense(
    n + q,
    q,
    Float64Array.from([...pickRows(g, [...steadyState.keys()], nb).data, ...identity(q).data]),
  );
  const carried = multiply(impact, persistence);
  const all = dense(n + q, nb + 2 * q);
  for (let i = 0; i < n + q; i++) {
    all.data.set(g.data.subarray(i * g.cols, i * g.cols + nb), i * all.cols);
    [carried, impact].forEach((part, k) =>
      all.data.set(part.data.subarray(i * q, (i + 1) * q), i * all.cols + nb + k * q),
    );
  }
  const extended = (values: Float64Array, fill: number): Float64Array =>
    Float64Array.from({ length: n + q }, (_, i) => values[i] ?? fill);
  return {
    steadyState: extended(steadyState, 0),
    states: [...states, ...Array.from({ length: q }, (_, j) => n + j)],
    g: all,
    units: extended(units, 1),
    criterium,
  };
}

/** A first-order rule under Markov shocks. `linear` is in u; responses, paths and moments are in its innovations ε. */
export class MarkovApproximation extends LinearApproximation {
  readonly #inInnovations: LinearApproximation;

  constructor(
    linear: LinearRule,
    declared: number,
    readonly persistence: Dense,
  ) {
    super(linear, declared);
    this.#inInnovations = new LinearApproximation(withProcess(linear, persistence), declared);
  }

  override motion(initial: Float64Array): ReturnType<Dynamics["motion"]> {
    return this.#inInnovations.motion(this.#inInnovations.linear.steadyState.map((level, i) => initial[i] ?? level));
  }

  override responses(...request: Parameters<LinearApproximation["responses"]>): Float64Array[][] {
    return this.#inInnovations.responses(...request);
  }

  override moments(...request: Parameters<LinearApproximation["moments"]>): ReturnType<Dynamics["moments"]> {
    return this.#inInnovations.moments(...request);
  }
}
