import type { Stage } from "../core/model.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import { addRow, copyRow } from "../linalg/views.js";
import { CURRENT, LAG, LEAD, type Indices } from "./indices.js";

/** What the stages build together, in equilibrated units. A column is a state or a shock of the whole model. */
export class SharedRule {
  readonly g: Dense;
  /** The rows of g for the states. */
  readonly next: Dense;
  /** g⁺_y·g⁻, a row for each forward variable: what is expected of it. */
  readonly #expected: Float64Array;

  constructor(readonly indices: Indices) {
    const { size, shockCount, backward, forward } = indices;
    const width = backward.length + shockCount;
    this.g = dense(size, width);
    this.next = dense(backward.length, width);
    this.#expected = new Float64Array(forward.length * width);
  }

  /** out[at…] += weight · the response of what the Jacobian's k-th entry multiplies. */
  addTerm(out: Float64Array, at: number, weight: number, k: number): void {
    const { part, subject, backward, backwardPlace, forwardPlace } = this.indices;
    const { cols: width, data } = this.g;
    if (part[k] === CURRENT) addRow(out, at, weight, data, subject[k] * width, width);
    else if (part[k] === LEAD) addRow(out, at, weight, this.#expected, forwardPlace[subject[k]] * width, width);
    else out[at + (part[k] === LAG ? backwardPlace[subject[k]] : backward.length + subject[k])] += weight;
  }

  /** Gives the step that follows once a stage's variables have their rows of g. Only later stages need their expectations. */
  publisher({ equations, variables }: Stage): () => void {
    const { equation, part, subject, backwardPlace, forwardPlace } = this.indices;
    const { cols: width, data: g } = this.g;
    const { next } = this;
    const readLater = subject.filter((_, k) => part[k] === LEAD && !equations.includes(equation[k]));
    const led = variables.filter((variable) => readLater.includes(variable));
    const [rule, expected] = [dense(led.length, next.rows), dense(led.length, width)];
    return () => {
      for (const variable of variables)
        if (backwardPlace[variable] >= 0)
          copyRow(next.data, backwardPlace[variable] * width, g, variable * width, width);
      if (led.length === 0) return;
      for (let i = 0; i < led.length; i++) copyRow(rule.data, i * next.rows, g, led[i] * width, next.rows);
      multiplyInto(expected, rule, next);
      for (let i = 0; i < led.length; i++)
        copyRow(this.#expected, forwardPlace[led[i]] * width, expected.data, i * width, width);
    };
  }
}
