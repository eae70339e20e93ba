import { clear, dense, type Dense } from "../linalg/matrix.js";
import { Qr } from "../linalg/qr.js";
import { CURRENT, LAG, LEAD, SHOCK, type Indices } from "./indices.js";

/** A pivot of R below this, in an equilibrated model, is rounding noise. */
const NEGLIGIBLE_PIVOT = 1e-13;

/**
 * The model without its static variables, as D·(y⁻, y⁺(+1)) = E·(y⁻(-1), y⁺): section 4.1 of the first-order paper.
 * The current value of a mixed variable counts with y⁻.
 */
export class ReducedModel {
  readonly size: number;
  readonly d: Dense;
  readonly e: Dense;
  /** Every equation, with the columns of the static variables, then those of D, then those of −E. */
  private readonly system: Dense;
  /** The place of each entry of the Jacobian in `system`, or -1. */
  private readonly slots: Int32Array;
  readonly #qr: Qr;

  constructor(private readonly indices: Indices) {
    const { statics, backward, forward, backwardPlace, forwardPlace, equation, part, subject } = indices;
    const size = (this.size = backward.length + forward.length);
    this.d = dense(size, size);
    this.e = dense(size, size);
    this.system = dense(indices.size, statics.length + 2 * size);
    this.#qr = new Qr(this.system.rows, this.system.cols);

    const [inD, inE] = [statics.length, statics.length + size];
    const column = (date: number, variable: number): number => {
      if (date === LAG) return inE + backwardPlace[variable];
      if (date === LEAD) return inD + backward.length + forwardPlace[variable];
      if (date === CURRENT && backwardPlace[variable] >= 0) return inD + backwardPlace[variable];
      return forwardPlace[variable] >= 0 ? inE + backward.length + forwardPlace[variable] : statics.indexOf(variable);
    };
    this.slots = equation.map((row, k) =>
      part[k] === SHOCK ? -1 : row * this.system.cols + column(part[k], subject[k]),
    );
  }

  /** Fills D and E from an equilibrated Jacobian. False if the columns of the static variables are dependent. */
  build(jacobian: Float64Array): boolean {
    const { size, slots, system } = this;
    const { statics, backward, forwardPlace } = this.indices;
    const { cols, data } = system;
    clear(data);
    for (let k = 0; k < slots.length; k++) if (slots[k] >= 0) data[slots[k]] = jacobian[k];
    this.#qr.triangularize(system, statics.length);
    for (let i = 0; i < statics.length; i++) if (Math.abs(data[i * cols + i]) < NEGLIGIBLE_PIVOT) return false;

    const d = clear(this.d.data);
    const e = clear(this.e.data);
    let row = 0;
    for (let i = statics.length; i < system.rows; i++, row += size) {
      const from = i * cols + statics.length;
      for (let j = 0; j < size; j++) {
        d[row + j] = data[from + j];
        e[row + j] = -data[from + size + j];
      }
    }
    // A mixed variable stands in both halves of the vector, and a row says that the two are equal.
    for (let place = 0; place < backward.length; place++) {
      const twin = forwardPlace[backward[place]];
      if (twin < 0) continue;
      d[row + place] = e[row + backward.length + twin] = 1;
      row += size;
    }
    return true;
  }
}
