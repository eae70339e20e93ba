// Optimal policy without commitment. Today's planner takes later rules as given, so expectations are G·states, and
// what is left is a quadratic in y under linear constraints. Its answer is the next guess of the rule (Dennis, 2007).

import { pickRows } from "../analysis/linear-rule.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model, RuntimePart } from "../core/model.js";
import { short, unsignedZero } from "../core/names.js";
import type { Point } from "../core/point.js";
import { range } from "../linalg/dense-algebra.js";
import { Lu } from "../linalg/lu.js";
import { copyOf, dense, maxAbs, transpose, type Dense } from "../linalg/matrix.js";
import { Schur } from "../linalg/schur.js";
import { rowOf } from "../linalg/views.js";
import type { Discretion, FirstOrder } from "../perturbation/first-order.js";
import { LinearSystem, jacobianAt } from "../perturbation/linear-system.js";
import { LeastSquares } from "../steady/least-squares.js";
import { congruent, sumOfQuadratic } from "./discounted.js";
import { discountOf, expandObjective } from "./objective.js";
import { isLevel } from "./welfare.js";

/** Relative to the largest coefficient. Rounding may keep the steps above the first, so they may also stall below the second. */
const [CONVERGED, STALLED] = [1e-14, 1e-10];
const MOST_STEPS = 5000;
/** Where full steps swing, shorter ones may settle. */
const STEP_SHARES = [1, 0.5, 0.1];
const SINGULAR = 1e-14;

class Planning {
  isUnique = true;
  /** The weights on the states that all later losses amount to. */
  private later: Dense;
  private readonly lu: Lu;

  constructor(
    private readonly system: LinearSystem,
    private readonly weights: Dense,
    private readonly discount: number,
  ) {
    this.later = dense(system.states.length, system.states.length);
    this.lu = new Lu(weights.rows + system.current.rows);
  }

  /** The best rule for today, if g holds from tomorrow on. */
  replyTo(g: Dense): Dense {
    const { system, weights, discount } = this;
    const { states, inputs } = system;
    const [n, m] = [weights.rows, inputs.rows];
    const onStates = pickRows(g, range(0, n), 0, states.length);
    const exact = sumOfQuadratic(congruent(weights, onStates), pickRows(onStates, states), discount);
    // An explosive guess has no finite loss, so there the horizon grows by one period only.
    this.later = Number.isNaN(exact.data[0]) ? congruent(this.#withLater(), onStates) : exact;
    const [costs, constraints] = [this.#withLater(), system.expecting(onStates)];
    const size = maxAbs(costs.data) || 1;
    const conditions = dense(n + m, n + m);
    for (let i = 0; i < n; i++)
      conditions.data.set(
        rowOf(costs, i).map((cost) => cost / size),
        i * (n + m),
      );
    constraints.data.forEach((entry, k) => {
      const [row, column] = [n + Math.floor(k / n), k % n];
      conditions.data[row * (n + m) + column] = conditions.data[column * (n + m) + row] = entry;
    });
    const sides = dense(n + m, inputs.cols);
    sides.data.set(
      inputs.data.map((entry) => -entry),
      n * inputs.cols,
    );
    return pickRows(this.#solve(conditions, sides), range(0, n));
  }

  #withLater(): Dense {
    const { states } = this.system;
    const costs = copyOf(this.weights);
    this.later.data.forEach(
      (entry, k) =>
        (costs.data[states[Math.floor(k / states.length)] * costs.cols + states[k % states.length]] +=
          this.discount * entry),
    );
    return costs;
  }

  /** An instrument that acts with a lag does not matter until the horizon is long enough. */
  #solve(conditions: Dense, sides: Dense): Dense {
    if ((this.isUnique = this.lu.factor(conditions) && this.lu.isConditioned(SINGULAR)))
      return (this.lu.solve(sides), sides);
    const [shortest, columns] = [new LeastSquares(sides.rows), transpose(sides)];
    shortest.factor(conditions.data, new Float64Array(sides.rows).fill(1));
    for (let j = 0; j < columns.rows; j++) shortest.solveVector(rowOf(columns, j));
    return transpose(columns);
  }
}

/** The rule that is the best reply to itself, or else the size of the last step. */
function iterate(planning: Planning, g: Dense, share: number): Dense | number {
  let last = Infinity;
  for (let step = 0; step < MOST_STEPS && !Number.isNaN(last); step++) {
    const reply = planning.replyTo(g);
    const change = maxAbs(reply.data.map((entry, k) => entry - g.data[k])) / (maxAbs(reply.data) || 1);
    if (change <= CONVERGED || (change <= STALLED && change >= last)) return reply;
    reply.data.forEach((entry, k) => (g.data[k] += share * (entry - g.data[k])));
    last = change;
  }
  return last;
}

function findRule(system: LinearSystem, weights: Dense, discount: number): Dense {
  let firstChange: number | undefined;
  for (const share of STEP_SHARES) {
    const planning = new Planning(system, weights, discount);
    const found = iterate(planning, dense(weights.rows, system.inputs.cols), share);
    if (typeof found === "number") firstChange ??= found;
    else if (planning.isUnique) return found;
    else
      throw new SaddlepathError(
        "singular-model",
        "Under discretion, the objective and the equations do not settle every variable.",
        {
          hint: "Look for an instrument that moves nothing in the objective, or an equation that follows from the others.",
        },
      );
  }
  const evidence = Number.isNaN(firstChange)
    ? "it explodes"
    : `after ${MOST_STEPS} steps it still changes by ${short(firstChange!, 2)} of its size`;
  throw new SaddlepathError(
    "no-convergence",
    `The iteration for the rule under discretion does not converge: ${evidence}.`,
    {
      hint: "There may be no stable policy without commitment. Try a weight on the instrument, or less persistent shocks.",
    },
  );
}

function solveUnderDiscretion(model: Model, point: Point, criterium: number): FirstOrder {
  const objective = expandObjective(model, point);
  if (!isLevel(objective)) {
    const sloped = model.variables.filter((_, i) => objective.slope[i] !== 0);
    throw new SaddlepathError(
      "unsupported",
      `The problem is not linear-quadratic around its steady state: the objective has a slope in ${sloped.join(", ")} there.`,
      {
        hint: "Discretion needs a loss in deviations from the steady state, with no constant target beside it.",
      },
    );
  }
  const rows = model.dynamic.sparsity.flatMap(({ length }, row) => (length > 0 ? [row] : []));
  const system = new LinearSystem(model, jacobianAt(model, point), rows);
  const { states } = system;
  const g = findRule(system, objective.curvature, discountOf(model, point.p));
  const schur = new Schur(states.length);
  schur.decompose(pickRows(g, states, 0, states.length));
  const roots = Float64Array.from(
    states.flatMap((_, j) => [schur.re[j], schur.im[j]]),
    unsignedZero,
  );
  const largest = Math.max(0, ...states.map((_, j) => Math.hypot(schur.re[j], schur.im[j])));
  if (!(largest < criterium))
    throw new SaddlepathError(
      "no-stable-solution",
      `The rule under discretion has a root of modulus ${short(largest, 7)}, and those from ${criterium} count as explosive.`,
      {
        hint: "Look for a variable that grows whatever the instruments do. An estimation with a unit root needs diffuse_filter.",
      },
    );
  g.data.set(g.data.map(unsignedZero));
  return {
    determinacy: { verdict: "determinate", explosiveRoots: 0, forwardVariables: 0 },
    roots: () => roots,
    rule: { steadyState: point.y.slice(), states, g, units: point.y.map(() => 1), criterium },
  };
}

/** Generated modules under discretion hand this to the runtime, so that no other app carries its code. */
export const discretion: RuntimePart = solveUnderDiscretion satisfies Discretion;
