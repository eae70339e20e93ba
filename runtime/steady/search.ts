import type { SteadyOptions } from "../core/calibration.js";
import { Block, wholeSystem } from "./block.js";
import { Iteration } from "./iteration.js";
import { otherStarts } from "./starts.js";
import type { Trial } from "./trial.js";

/** After this much arithmetic, about a second, a stage makes no new attempt. Counted, not timed, so that runs repeat. */
const WORK_LIMIT = 5e8;

/** Looks for a steady state by ever more costly means, those that stay nearest to the guess first. */
export class Search {
  private readonly blocks: readonly Block[];
  #whole: Block | undefined;
  readonly #iterations = new Map<number, Iteration>();
  #options: SteadyOptions = {};

  constructor(private readonly point: Trial) {
    this.blocks = point.model.static.sections.flatMap((section) =>
      section.blocks.map((block) => new Block(point, [section], block)),
    );
  }

  /**
   * Moves the point from `guess`, where it stands evaluated, to a steady state. If there is none to be found, returns
   * the block at fault, with earlier blocks solved and this one where the first attempt on it ended.
   */
  run(guess: Float64Array, options: SteadyOptions): Block | undefined {
    const { point, blocks } = this;
    this.#options = options;
    let next = 0;
    while (next < blocks.length && this.#solveFromGuess(blocks[next], guess)) next++;
    if (next === blocks.length) return undefined;

    // A block may have settled a free variable, or picked a root, in a way that a later block cannot live with.
    const whole = blocks.length > 1 ? (this.#whole ??= wholeSystem(point)) : undefined;
    let reached = point.y.slice();
    if (whole && this.#solveFromGuess(whole, guess) && this.#holdsByBlocks()) return undefined;

    point.y.set(reached);
    if (point.model.linear) return blocks[next];
    while (this.#solveFromOtherStarts(blocks[next], guess)) {
      do if (++next === blocks.length) return undefined;
      while (this.#solveFromGuess(blocks[next], guess));
      reached = point.y.slice();
    }
    if (whole && this.#solveFromOtherStarts(whole, guess) && this.#holdsByBlocks()) return undefined;
    point.y.set(reached);
    return blocks[next];
  }

  /** Whether the blocks up to `failed` can be solved, were `variable` held at 1 in place of what its equation gives. */
  isSolvableWithout(variable: number, failed: Block, guess: Float64Array): boolean {
    const { point, blocks } = this;
    const reached = point.y.slice();
    point.y[variable] = 1;
    const first = blocks.findIndex(({ variables }) => variables.includes(variable)) + 1;
    const isSolvable = blocks
      .slice(first, blocks.indexOf(failed) + 1)
      .every((block) => this.#solveFromGuess(block, guess) || this.#solveFromOtherStarts(block, guess));
    point.y.set(reached);
    return isSolvable;
  }

  /**
   * Whether each block, taken up from where it stands, is solved by itself. Among all equations at once, a value can pass
   * for settled that has run off, or that rests on another one's rounding error.
   */
  #holdsByBlocks(): boolean {
    return this.blocks.every((block) => {
      const iteration = this.#iterationFor(block);
      return iteration.run(block, iteration.methods[0], this.#options);
    });
  }

  #iterationFor({ size }: Block): Iteration {
    let iteration = this.#iterations.get(size);
    if (iteration === undefined) this.#iterations.set(size, (iteration = new Iteration(size)));
    return iteration;
  }

  /** Tries each method in turn. After a failure, the block is where the first one ended. */
  #solveFromGuess(block: Block, guess: Float64Array): boolean {
    const { y } = this.point;
    block.restore(guess);
    if (block.evaluate() === 0 && block.variables.every((variable) => Math.abs(y[variable]) <= 1)) return true;
    const iteration = this.#iterationFor(block);
    const limit = iteration.work + WORK_LIMIT;
    let firstEnd: Float64Array | undefined;
    for (const method of iteration.methods) {
      block.restore(guess);
      if (iteration.run(block, method, this.#options)) return true;
      firstEnd ??= y.slice();
      if (this.point.model.linear || iteration.work > limit) break;
    }
    y.set(firstEnd!);
    return false;
  }

  #solveFromOtherStarts(block: Block, guess: Float64Array): boolean {
    const iteration = this.#iterationFor(block);
    const limit = iteration.work + WORK_LIMIT;
    for (const start of otherStarts(Float64Array.from(block.variables, (variable) => guess[variable]))) {
      for (const method of iteration.methods) {
        block.write(start);
        if (iteration.run(block, method, this.#options)) return true;
        if (iteration.work > limit) return false;
      }
    }
    return false;
  }
}
