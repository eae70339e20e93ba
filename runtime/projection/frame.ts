// Where the nodes lie: in a box of the states, or in one that is turned to fit the states that the economy visits.

import { inverseOf } from "../linalg/dense-algebra.js";
import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import { rowOf } from "../linalg/views.js";
import { stretch, type Basis, type Interval, type Policy } from "./basis.js";

/** The states are centre + Σ uₘ·spans[m], with each uₘ from −1 to 1. */
export interface Axes {
  readonly centre: readonly number[];
  readonly spans: readonly (readonly number[])[];
  /** The states for which that holds in logarithms. */
  readonly inLogs?: readonly boolean[];
}

export interface Frame {
  /** With axes, these are only how far the economy goes in each state. */
  readonly domain: readonly Interval[];
  readonly axes?: Axes;
}

export const axesOf = ({ domain, axes }: Frame): Axes =>
  axes ?? {
    centre: domain.map((interval) => stretch(0, interval)),
    spans: domain.map(([low, high], m) => domain.map((_, j) => (j === m ? (high - low) / 2 : 0))),
  };

/** Between the states and the frame's own coordinates u. */
export class Placer {
  readonly axes: Axes;
  /** ∂uₘ/∂stateⱼ is in row j. */
  readonly toOwn: Dense;
  private readonly own: Float64Array;
  private readonly offsets: Float64Array;

  constructor(frame: Frame) {
    const { centre, spans } = (this.axes = axesOf(frame));
    this.toOwn = inverseOf(dense(centre.length, centre.length, Float64Array.from(spans.flat())));
    [this.own, this.offsets] = [new Float64Array(centre.length), new Float64Array(centre.length)];
  }

  /** Valid until the next call. */
  place(states: Float64Array): Float64Array {
    const {
      own,
      offsets,
      axes: { centre, inLogs },
      toOwn: { data },
    } = this;
    const d = own.length;
    for (let j = 0; j < d; j++) offsets[j] = (inLogs?.[j] ? Math.log(states[j]) : states[j]) - centre[j];
    for (let m = 0; m < d; m++) {
      let sum = 0;
      for (let j = 0; j < d; j++) sum += offsets[j] * data[j * d + m];
      own[m] = sum;
    }
    return own;
  }

  /** Up to 1 inside the frame. */
  distance(states: Float64Array): number {
    return maxAbs(this.place(states));
  }

  statesAt(own: ArrayLike<number>): Float64Array {
    const { centre, spans, inLogs } = this.axes;
    const linear = Float64Array.from(centre, (level, j) =>
      spans.reduce((sum, span, m) => sum + own[m] * span[j], level),
    );
    return linear.map((value, j) => (inLogs?.[j] ? Math.exp(value) : value));
  }

  /** Where the line through the middle, along one state, leaves the frame. */
  endsAlong(j: number): Interval {
    const { centre, inLogs } = this.axes;
    const [low, high] = [-1, 1].map((side) => centre[j] + side / maxAbs(rowOf(this.toOwn, j)));
    return inLogs?.[j] ? [Math.exp(low), Math.exp(high)] : [low, high];
  }

  get middle(): Float64Array {
    return this.statesAt(this.own.map(() => 0));
  }
}

/** A basis on the cube from −1 to 1, moved into the frame. */
export function turned(basis: Basis, frame: Frame): Basis {
  const placer = new Placer(frame);
  const { rows, cols: d } = basis.grid;
  const grid = dense(rows, d);
  for (let node = 0; node < rows; node++) grid.data.set(placer.statesAt(rowOf(basis.grid, node)), node * d);
  function policy(weights: Dense): Policy {
    const [inner, own] = [basis.policy(weights), dense(d, weights.cols)];
    return {
      evaluate(states, values, slopes) {
        inner.evaluate(placer.place(states), values, slopes && own.data);
        if (!slopes) return;
        multiplyInto(dense(d, weights.cols, slopes), placer.toOwn, own);
        for (let j = 0; j < d; j++)
          if (placer.axes.inLogs?.[j]) for (let i = 0; i < own.cols; i++) slopes[j * own.cols + i] /= states[j];
      },
    };
  }
  return { grid, terms: basis.terms, fit: basis.fit, policy };
}

/** Whether the frame leaves out corners of its domain. One that only takes logarithms does not. */
export const isTurned = (axes: Axes | undefined): boolean =>
  axes?.spans.some((span, m) => span.some((entry, j) => j !== m && entry !== 0)) ?? false;
