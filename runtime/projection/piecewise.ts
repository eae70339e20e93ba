import { copyOf, type Dense } from "../linalg/matrix.js";
import { productGrid, stretch, upTo, type Basis, type Interval, type Policy } from "./basis.js";

export interface PiecewiseGrid {
  readonly method: "piecewise";
  readonly nodes: readonly number[];
}

/** Multilinear in each cell. The cells at the edge go on beyond the domain. */
function interpolant(nodes: readonly number[], domain: readonly Interval[], { cols, data }: Dense): Policy {
  const d = nodes.length;
  const strides = nodes.map((_, j) => nodes.slice(j + 1).reduce((a, b) => a * b, cols));
  const scales = nodes.map((count, j) => (count - 1) / (domain[j][1] - domain[j][0]));
  const offsets = Int32Array.from(upTo(2 ** d), (corner) =>
    strides.reduce((sum, stride, j) => sum + ((corner >> j) & 1) * stride, 0),
  );
  const shares = new Float64Array(d);
  const corners = new Float64Array(2 ** d);

  /** The value in the cell that starts at `first`, or its slope in the state `along`. */
  function combine(first: number, along: number, out: Float64Array, at: number): void {
    corners[0] = 1;
    for (let j = 0; j < d; j++) {
      for (let corner = 0; corner < 1 << j; corner++) {
        corners[corner + (1 << j)] = corners[corner] * (j === along ? scales[j] : shares[j]);
        corners[corner] *= j === along ? -scales[j] : 1 - shares[j];
      }
    }
    for (let i = 0; i < cols; i++) {
      let sum = 0;
      for (let corner = 0; corner < corners.length; corner++)
        sum += corners[corner] * data[first + offsets[corner] + i];
      out[at + i] = sum;
    }
  }

  return {
    evaluate(states, values, slopes) {
      let first = 0;
      for (let j = 0; j < d; j++) {
        const position = (states[j] - domain[j][0]) * scales[j];
        const cell = Math.max(0, Math.min(nodes[j] - 2, Math.floor(position))) | 0;
        shares[j] = position - cell;
        first += cell * strides[j];
      }
      combine(first, -1, values, 0);
      if (slopes) for (let j = 0; j < d; j++) combine(first, j, slopes, j * cols);
    },
  };
}

export function piecewiseBasis({ nodes }: PiecewiseGrid, domain: readonly Interval[]): Basis {
  const axes = nodes.map((count, j) =>
    Float64Array.from(upTo(count), (i) => stretch((2 * i) / (count - 1) - 1, domain[j])),
  );
  return { grid: productGrid(axes), axes, fit: copyOf, policy: (weights) => interpolant(nodes, domain, weights) };
}
