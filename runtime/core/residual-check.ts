/** An input may be off by this share of itself: well above what any solver accepts, and below what a paper prints. */
const RELATIVE_MOVE = 1e-7;
/** And by this much, since an input near 0 inherits the rounding of constants, as in exp(x) − 1. */
const ABSOLUTE_MOVE = 1e-9;
/** Terms can cancel along one direction, and a move can leave an equation's domain; not along so many. */
const DIRECTIONS = 12;
/** Twice the move must have this much more effect. Across a pole or from a root's zero it has not, and proves nothing. */
const PROPORTIONAL = 1.5;

/**
 * The last check of a solver's answer. A residual is accepted if a tiny move of the equation's own inputs changes it by
 * as much. This takes residuals alone: no derivative, weight or tolerance of the iteration that found the answer.
 */
export class ResidualCheck {
  /** At the point last checked. */
  readonly residuals: Float64Array;
  private readonly moved: Float64Array;
  private readonly near: Float64Array;
  private readonly far: Float64Array;
  private readonly isOpen: Uint8Array;
  readonly #directions: Float64Array[] = [];

  constructor(
    inputs: number,
    equations: number,
    private readonly evaluate: (inputs: Float64Array, out: Float64Array) => void,
  ) {
    this.moved = new Float64Array(inputs);
    this.residuals = new Float64Array(equations);
    this.near = new Float64Array(equations);
    this.far = new Float64Array(equations);
    this.isOpen = new Uint8Array(equations);
  }

  /** The equations that do not hold at these inputs. Those that `isExempt` are not judged. */
  violated(inputs: Float64Array, isExempt?: (equation: number) => boolean): number[] {
    const { residuals, near, far, isOpen } = this;
    this.evaluate(inputs, residuals);
    let open = 0;
    for (let i = 0; i < isOpen.length; i++) open += isOpen[i] = Number(residuals[i] !== 0 && !isExempt?.(i));
    for (let direction = 0; direction < DIRECTIONS && open > 0; direction++) {
      this.#evaluateAlong(inputs, direction, 1, near);
      this.#evaluateAlong(inputs, direction, 2, far);
      for (let i = 0; i < isOpen.length; i++) {
        const effect = Math.abs(near[i] - residuals[i]);
        const isExplained = Math.abs(residuals[i]) <= effect && effect < Infinity;
        if (!isOpen[i] || !isExplained || !(Math.abs(far[i] - residuals[i]) >= PROPORTIONAL * effect)) continue;
        isOpen[i] = 0;
        open--;
      }
    }
    return open === 0 ? [] : [...isOpen.keys()].filter((i) => isOpen[i]);
  }

  /** Every other direction is relative alone, for inputs that are far smaller than the absolute move. */
  #evaluateAlong(inputs: Float64Array, direction: number, length: number, out: Float64Array): void {
    const { moved } = this;
    const shares = (this.#directions[direction] ??= moved.map((_, k) => {
      const wave = Math.sin((k + 1) ** 2 + 2.3 * direction * (k + 1));
      return wave + Math.sign(wave) / 2;
    }));
    const floor = direction % 2 === 0 ? ABSOLUTE_MOVE : 0;
    for (let k = 0; k < moved.length; k++)
      moved[k] = inputs[k] + length * shares[k] * (RELATIVE_MOVE * Math.abs(inputs[k]) + floor);
    this.evaluate(moved, out);
  }
}
