import type { SteadyOptions } from "../core/calibration.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Point } from "../core/point.js";
import { maxAbs } from "../linalg/matrix.js";
import { DEFAULT_TOLERANCE } from "../steady/accuracy.js";
import { Block as SteadyBlock } from "../steady/block.js";
import { SteadyCheck } from "../steady/check.js";
import { Iteration } from "../steady/iteration.js";
import { createSteadyStateSolver, type SteadyStateSolver } from "../steady/solver.js";
import { Trial } from "../steady/trial.js";

/** Newton's method from near the mode needs a handful of steps. A draw that needs more is far out in the tails. */
const MOST_STEPS = 30;
/** Small models cost little for each step, and a second method is worth its price. */
const METHODS_TRIED = 2;

/** The steady state for draw after draw. Each search starts from one anchor, so that no draw depends on the one before. */
export class SteadyFinder {
  readonly anchor: Float64Array;
  /** The parameters at which it is the steady state. */
  readonly anchorParameters: Float64Array;
  private readonly reached: Float64Array;
  private readonly between: Float64Array;
  private readonly trial: Trial;
  private readonly check: SteadyCheck;
  private readonly blocks: readonly (readonly [SteadyBlock, Iteration])[];
  private readonly bounded: SteadyOptions;
  private readonly quiet: SteadyStateSolver;

  constructor(
    private readonly model: Model,
    guess: Float64Array,
    private readonly options: SteadyOptions,
  ) {
    const trial = (this.trial = new Trial(model));
    const iterations = new Map<number, Iteration>();
    [this.anchor, this.reached] = [guess.slice(), guess.slice()];
    this.anchorParameters = new Float64Array(model.parameters.length).fill(NaN);
    this.between = this.anchorParameters.slice();
    this.check = new SteadyCheck(model);
    this.quiet = createSteadyStateSolver(model, () => {});
    this.bounded = { ...options, maxIterations: Math.min(MOST_STEPS, options.maxIterations ?? MOST_STEPS) };
    this.blocks = (model.static.closedForm ? [] : model.static.sections).flatMap((section) =>
      section.blocks.map((own) => {
        const block = new SteadyBlock(trial, [section], own);
        if (!iterations.has(block.size)) iterations.set(block.size, new Iteration(block.size));
        return [block, iterations.get(block.size)!] as const;
      }),
    );
  }

  /** The whole search, whose answer becomes the anchor. */
  find({ y, x, p }: Point, warn: Warn): void {
    y.set(this.anchor);
    createSteadyStateSolver(this.model, warn).solve(y, x, p, this.options);
    this.keep({ y, p });
  }

  /** A closed form may read the guess, so there that stays. */
  keep({ y, p }: Pick<Point, "y" | "p">): void {
    if (!this.model.static.closedForm) this.anchor.set(y);
    this.anchorParameters.set(p);
  }

  attempt(point: Point): boolean {
    try {
      return this.model.static.closedForm || (this.model.linear && this.options.noCheck)
        ? this.#given(point)
        : this.#approached(point);
    } catch (error) {
      if (!(error instanceof SaddlepathError)) throw error;
      return false;
    }
  }

  #given({ y, x, p }: Point): boolean {
    y.set(this.anchor);
    this.quiet.solve(y, x, p, this.options);
    return true;
  }

  /** At once, or else by way of the point halfway from the anchor's parameters. */
  #approached({ y, x, p }: Point): boolean {
    const { model, reached, between, anchorParameters, check, options } = this;
    reached.set(this.anchor);
    if (!this.#searched(x, p)) {
      for (let k = 0; k < p.length; k++) between[k] = (anchorParameters[k] + p[k]) / 2;
      if (model.linear || !this.#searched(x, between) || !this.#searched(x, p)) return false;
    }
    model.static.fillAuxiliaries?.(reached, x, p);
    y.set(reached);
    return options.noCheck || check.inconsistent(y, x, p, options.tolerance ?? DEFAULT_TOLERANCE).length === 0;
  }

  /** Moves `reached` to the steady state at p, or leaves it. */
  #searched(x: Float64Array, p: Float64Array): boolean {
    const { trial, reached, check, options } = this;
    trial.y.set(reached);
    [trial.x, trial.p] = [x, p];
    trial.evaluate();
    if (maxAbs(trial.residuals) !== 0) {
      for (const [block, iteration] of this.blocks) if (!this.#solves(block, iteration)) return false;
      if (check.violated(trial.y, x, p).some((row) => !(Math.abs(trial.residuals[row]) <= (options.tolerance ?? 0))))
        return false;
    }
    reached.set(trial.y);
    return true;
  }

  #solves(block: SteadyBlock, iteration: Iteration): boolean {
    if (block.evaluate() === 0) return true;
    for (let k = 0; k < (this.model.linear ? 1 : METHODS_TRIED); k++) {
      block.restore(this.reached);
      if (iteration.run(block, iteration.methods[k], this.bounded)) return true;
    }
    return false;
  }
}
