import type { LinearRule } from "../analysis/linear-rule.js";
import type { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { unsignedZero } from "../core/names.js";
import type { Point } from "../core/point.js";
import type { Determinacy } from "../core/results.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { smallCopy, smallVector } from "../linalg/slab.js";
import { findDependence, findLoadings, isSingular } from "./dependence.js";
import { Equilibration } from "./equilibration.js";
import { blanchardKahn, inaccurate, notDifferentiable, singularModel, withForcedValue } from "./failures.js";
import { indicesOf, type Indices } from "./indices.js";
import { requireMemory } from "./memory.js";
import { RuleResidual } from "./residual.js";
import { listRoots } from "./roots.js";
import { SaddlePath } from "./saddle-path.js";
import { SUSPECT } from "./stage.js";
import { StagedSolver } from "./staged.js";

/** In equilibrated units. The staged route must do better, since the whole model is there to fall back on. */
const LARGEST_RESIDUAL = 1e-8;
const LARGEST_STAGED_RESIDUAL = 1e-11;

const BREAKDOWNS = {
  qz: "the QZ iteration did not converge",
  reordering: "its stable and explosive roots are too close to be told apart",
  refinement: "refining the rule failed",
};

/** What a solve found. It shares nothing with the solver. */
export interface FirstOrder {
  readonly determinacy: Determinacy;
  /** As `listRoots` reads them. A large model may find them only now, by solving again. */
  readonly roots: () => Float64Array;
  /** Present if the verdict is "determinate". */
  readonly rule?: LinearRule;
}

export type Discretion = (model: Model, point: Point, criterium: number) => FirstOrder;

export type Judge = (
  staged: StagedSolver,
  jacobian: Float64Array,
  units: Float64Array,
  criterium: number,
) => FirstOrder | undefined;

/** First order, with its workspace: stage by stage where that proves its answer, and otherwise by QZ on the whole model. */
export class FirstOrderSolver {
  readonly indices: Indices;
  private readonly z: Float64Array;
  readonly #steady: Float64Array;
  /** Equilibrated, once `linearize` has run. */
  private readonly jacobian: Float64Array;
  private readonly perUnit: Float64Array;
  readonly #equilibration: Equilibration;
  readonly #residual: RuleResidual;
  private readonly staged: StagedSolver | undefined;
  #whole: SaddlePath | undefined;

  constructor(private readonly model: Model) {
    requireMemory(model, 1);
    const indices = (this.indices = indicesOf(model));
    this.z = new Float64Array(3 * indices.size + indices.shockCount);
    this.#steady = this.z.subarray(2 * indices.size);
    this.jacobian = new Float64Array(indices.part.length);
    this.perUnit = new Float64Array(indices.backward.length + indices.shockCount);
    this.#equilibration = new Equilibration(indices);
    this.#residual = new RuleResidual(indices);
    this.staged = model.stages.length > 0 ? new StagedSolver(indices, model.stages) : undefined;
  }

  /**
   * Solves around a steady state; a root is stable below `criterium`. A failed Blanchard–Kahn condition is a verdict.
   * A model that is singular or not differentiable there is an error, and so is a rule that fails its equations.
   * Where the stages fail, `judge` may give the verdict in place of QZ on the whole model.
   */
  solve(point: Point, criterium: number, needsRoots = true, judge?: Judge): FirstOrder {
    const { jacobian, staged, model } = this;
    if (model.planner?.discretion) return (model.planner.discretion as Discretion)(model, point, criterium);
    const forwardVariables = this.indices.forward.length;
    this.#linearize(point);
    const g = staged?.solve(jacobian, this.#equilibration.units, criterium, needsRoots);
    if (!g || !(this.#residual.of(g, jacobian) <= LARGEST_STAGED_RESIDUAL))
      return (
        (staged && judge?.(staged, jacobian, this.#equilibration.units, criterium)) ??
        this.#solveWhole(point, criterium)
      );
    const known = staged!.roots();
    const roots = known ? () => known : this.#rootsLater(point, criterium);
    const determinacy = { verdict: "determinate", explosiveRoots: forwardVariables, forwardVariables } as const;
    return { determinacy, roots, rule: this.#inModelUnits(g, point, criterium) };
  }

  /** What went wrong in the last solve, whose verdict was not "determinate". */
  failure({ determinacy, roots }: FirstOrder): SaddlepathError {
    return blanchardKahn(this.model, determinacy, listRoots(roots()), (root) =>
      findLoadings(this.indices, this.jacobian, root),
    );
  }

  #rootsLater({ y, x, p }: Point, criterium: number): FirstOrder["roots"] {
    const point = { y: y.slice(), x: x.slice(), p: p.slice() };
    return () => this.solve(point, criterium).roots();
  }

  #linearize({ y, x, p }: Point): void {
    const { z, jacobian, model, indices } = this;
    for (let date = 0; date < 3; date++) z.set(y, date * y.length);
    z.set(x, 3 * y.length);
    model.dynamic.jacobian(z, p, this.#steady, jacobian);
    for (let k = 0; k < jacobian.length; k++) {
      if (!Number.isFinite(jacobian[k]))
        throw withForcedValue(notDifferentiable(model, indices, k, jacobian[k], z, p), model, { y, x, p }, [
          indices.equation[k],
        ]);
    }
    this.#equilibration.apply(jacobian);
  }

  #solveWhole(point: Point, criterium: number): FirstOrder {
    const whole = (this.#whole ??= new SaddlePath(this.indices));
    const verdict = whole.solve(this.jacobian, this.#equilibration.units, criterium);
    if (verdict === "singular") this.#failAsSingular(point);
    if (verdict === "qz" || verdict === "reordering" || verdict === "refinement")
      this.#failAsInaccurate(point, BREAKDOWNS[verdict]);
    const { g, lu } = whole.coefficients;
    const roots = whole.roots.slice();
    const found = {
      determinacy: { verdict, explosiveRoots: whole.explosiveRoots, forwardVariables: this.indices.forward.length },
      roots: () => roots,
    };
    // A singular model can pass both Blanchard–Kahn conditions by rounding, but then A is singular too.
    if (verdict !== "determinate" || lu.reciprocalCondition() < SUSPECT) this.#requireRegular(point);
    if (verdict !== "determinate") return found;
    const residual = this.#residual.of(g, this.jacobian);
    if (!(residual <= LARGEST_RESIDUAL))
      this.#failAsInaccurate(point, `the rule leaves a relative residual of ${residual.toPrecision(2)}`);
    return { ...found, rule: this.#inModelUnits(g, point, criterium) };
  }

  #inModelUnits({ rows, cols, data: scaled }: Dense, { y }: Point, criterium: number): LinearRule {
    const { units } = this.#equilibration;
    const { backward: states } = this.indices;
    const { perUnit } = this;
    const g = smallVector(rows * cols);
    for (let j = 0; j < cols; j++) perUnit[j] = j < states.length ? 1 / units[states[j]] : 1;
    for (let i = 0, k = 0; i < rows; i++)
      for (let j = 0; j < cols; j++, k++) g[k] = unsignedZero(scaled[k] * units[i] * perUnit[j]);
    return { steadyState: smallCopy(y), states, g: dense(rows, cols, g), units: smallCopy(units), criterium };
  }

  #requireRegular(point: Point): void {
    if (isSingular(this.indices, this.jacobian)) this.#failAsSingular(point);
  }

  #failAsSingular(point: Point): never {
    const dependence = findDependence(this.indices, this.jacobian);
    throw withForcedValue(singularModel(this.model, dependence), this.model, point, dependence.equations);
  }

  #failAsInaccurate(point: Point, reason: string): never {
    this.#requireRegular(point);
    throw inaccurate(reason);
  }
}
