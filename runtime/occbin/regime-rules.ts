// The rule of each period, for a sequence of regimes that ends in the baseline. All regimes are linearized at the
// baseline's steady state, and a period's rule follows from the next one's (Guerrieri and Iacoviello, 2015).

import type { LinearRule } from "../analysis/linear-rule.js";
import type { Model } from "../core/model.js";
import type { Point } from "../core/point.js";
import { Lu } from "../linalg/lu.js";
import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import { smallCopy, smallVector } from "../linalg/slab.js";
import { LinearSystem, jacobianAt } from "../perturbation/linear-system.js";

/** A character for each constraint: "1" if it binds. */
export type Regime = string;

/** y = g·(states(-1), shocks) + constants, in deviations. It depends only on the regimes from this period on. */
export interface PeriodRule {
  readonly g: Dense;
  readonly constants: Float64Array;
  /** The rules of the period before, by its regime. */
  readonly before: Map<Regime, PeriodRule | undefined>;
}

/** About 200 MB of kept rules. */
const MOST_NUMBERS = 2.5e7;
/** With rows and columns scaled. */
const SINGULAR = 1e-14;

export class RegimeRules {
  readonly baseline: PeriodRule;
  readonly slack: Regime;
  private readonly systems = new Map<Regime, LinearSystem>();
  private readonly lu: Lu;
  private kept = 0;

  constructor(
    private readonly model: Model,
    private readonly point: Point,
    { g }: LinearRule,
  ) {
    this.slack = "0".repeat(model.regimes!.constraints.length);
    this.baseline = { g, constants: new Float64Array(g.rows), before: new Map() };
    this.lu = new Lu(g.rows);
  }

  /** Undefined if the equations do not determine that period. */
  before(next: PeriodRule, regime: Regime): PeriodRule | undefined {
    if (next === this.baseline && regime === this.slack) return next;
    if (!next.before.has(regime)) {
      if ((this.kept += next.g.data.length) > MOST_NUMBERS) {
        this.baseline.before.clear();
        this.kept = 0;
      }
      next.before.set(regime, this.#solve(this.#systemOf(regime), next));
    }
    return next.before.get(regime);
  }

  #solve(system: LinearSystem, next: PeriodRule): PeriodRule | undefined {
    const { lu } = this;
    const slopes = system.expecting(next.g);
    const n = slopes.rows;
    const sizes = smallVector(n);
    for (let k = 0; k < n * n; k++) sizes[k % n] = Math.max(sizes[k % n], Math.abs(slopes.data[k]));
    for (let k = 0; k < n * n; k++) slopes.data[k] /= sizes[k % n];
    if (!lu.factor(slopes) || !lu.isConditioned(SINGULAR)) return undefined;
    const g = dense(n, next.g.cols, smallCopy(system.inputs.data));
    const constants = applyTo(smallVector(n), system.leads, next.constants);
    for (let i = 0; i < n; i++) constants[i] += system.constants[i];
    lu.solve(g);
    lu.solveVector(constants);
    for (let i = 0, k = 0; i < n; i++) {
      constants[i] /= -sizes[i];
      for (let j = 0; j < g.cols; j++) g.data[k++] /= -sizes[i];
    }
    return maxAbs(g.data) + maxAbs(constants) < Infinity ? { g, constants, before: new Map() } : undefined;
  }

  #systemOf(regime: Regime): LinearSystem {
    const { model, point, systems } = this;
    if (!systems.has(regime)) {
      const p = point.p.slice();
      model.regimes!.constraints.forEach((constraint, k) => (p[constraint.switch] = Number(regime[k])));
      systems.set(regime, new LinearSystem(model, jacobianAt(model, { ...point, p })));
    }
    return systems.get(regime)!;
  }
}
