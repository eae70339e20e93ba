// How far a path is from solving its equations. Each equation is judged in each period by that period's own terms.

import type { StackedSystem } from "./stacked.js";

/** A residual within this share of its terms is solved. */
const SOLVED = 1e-12;
/** The rounding of a short sum, which no step can reduce. */
const ROUNDING = 8 * Number.EPSILON;
/** A constant has no slope, and so is missing from the terms of exp(x) − 1. Its rounding is worth a move this long. */
const HIDDEN_ROUNDING = 1e-14;
/** That holds only for an equation whose slopes keep this share of their size over a move of `NEARBY`: not for 1/c near 0. */
const STEADY_SLOPE = 0.999;
const NEARBY = 1e-10;
/** A slope this small beside the others of its equation may change as it likes. */
const MINOR_SLOPE = 1e-6;
/** A residual that one step has shrunk by this factor is not rounding, however small it is. */
const STILL_FALLING = 1e-6;
/** A number this small has lost its digits. */
const UNDERFLOW = 1e-290;

export interface Standing {
  /** The largest ratio of a residual to what it may be. The path is solved at 1 or less. */
  readonly excess: number;
  /** Whether some residual passes only as hidden rounding, and whether such a one is still falling. */
  readonly leansOnRounding: boolean;
  readonly isFalling: boolean;
}

/** The Euclidean norm of what rounding does not explain in the residuals in view. */
export function residualNorm({ residuals, terms, from, to, n }: StackedSystem): number {
  let squares = 0;
  for (let k = from * n; k < to * n; k++) squares += Math.max(0, Math.abs(residuals[k]) - ROUNDING * terms[k]) ** 2;
  return Math.sqrt(squares);
}

/** `Standing.excess`, by the terms last measured and with no regard for poles: a quick look, which proves nothing. */
export function roughExcess({ residuals, terms, slopes, from, to, n }: StackedSystem): number {
  let excess = 0;
  for (let k = from * n; k < to * n; k++) {
    const allowed = SOLVED * terms[k] + HIDDEN_ROUNDING * slopes[k] + UNDERFLOW;
    if (Math.abs(residuals[k]) > excess * allowed) excess = Math.abs(residuals[k]) / allowed;
  }
  return excess;
}

export class Accuracy {
  /** The Jacobian on either side of the period last measured. */
  private readonly sides: readonly Float64Array[];
  private readonly moved: Float64Array;
  private readonly moves: Float64Array;

  constructor(private readonly system: StackedSystem) {
    this.sides = [system.jacobian.slice(), system.jacobian.slice()];
    this.moved = system.point.slice();
    this.moves = system.point.map((_, k) => NEARBY * 2 ** Math.sin((k + 1) ** 2));
  }

  /** Measures the path in view, which must be evaluated. `before` are the residuals before the last step. */
  standing(before: Float64Array): Standing {
    const { system } = this;
    const { residuals, terms, slopes, n } = system;
    let [excess, leansOnRounding, isFalling] = [0, false, false];
    for (let t = system.from; t < system.to; t++) {
      system.measure(t);
      let sidesKnown = 0;
      for (let i = 0, k = t * n; i < n; i++, k++) {
        const size = Math.abs(residuals[k]);
        let allowed = SOLVED * terms[k] + UNDERFLOW;
        if (size > allowed) {
          while (sidesKnown < 2 && !this.keepsSlopes(i, slopes[k], sidesKnown)) this.differentiateBeside(sidesKnown++);
          if (this.keepsSlopes(i, slopes[k], sidesKnown)) allowed += HIDDEN_ROUNDING * slopes[k];
          leansOnRounding = true;
          isFalling ||= size < STILL_FALLING * Math.abs(before[k]);
        }
        excess = Math.max(excess, size / allowed);
      }
    }
    return { excess, leansOnRounding, isFalling };
  }

  private differentiateBeside(side: number): void {
    const { model, point, p, steady } = this.system;
    for (let k = 0; k < point.length; k++) this.moved[k] = point[k] + (side === 0 ? this.moves[k] : -this.moves[k]);
    model.dynamic.jacobian(this.moved, p, steady, this.sides[side]);
  }

  /** One side is enough for each slope, since a kink may lie on the other. */
  private keepsSlopes(equation: number, allSlopes: number, sidesKnown: number): boolean {
    const { jacobian, rowStart } = this.system;
    const [above, below] = this.sides;
    for (let k = rowStart[equation]; k < rowStart[equation + 1]; k++) {
      const least = STEADY_SLOPE * Math.abs(jacobian[k]);
      const isKept = (sidesKnown > 0 && Math.abs(above[k]) >= least) || (sidesKnown > 1 && Math.abs(below[k]) >= least);
      if (!isKept && least > MINOR_SLOPE * allSlopes) return false;
    }
    return true;
  }
}
