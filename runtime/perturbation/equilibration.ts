import { SHOCK, type Indices } from "./indices.js";

const MOST_SWEEPS = 100;
/** The first stage ends once no factor moves by this many bits, and the second once none moves by this ratio. */
const SETTLED_BITS = 0.5;
const SETTLED_RATIO = 1.25;

const nearestPowerOfTwo = (value: number): number => {
  const exponent = Math.max(-500, Math.min(500, Math.round(Math.log2(value))));
  return POWERS_OF_TWO[exponent + 500];
};
const POWERS_OF_TWO = Float64Array.from({ length: 1001 }, (_, index) => 2 ** (index - 500));

/**
 * Chooses units for equations and variables in which the Jacobian's entries are near 1, so that a threshold means the
 * same whatever units the author chose. All dates of a variable share a unit, which leaves the roots as they are.
 * Factors are powers of two, so scaling does not round.
 */
export class Equilibration {
  /** Equation i is multiplied by `rows[i]`. */
  readonly rows: Float64Array;
  /** Variable j is measured in multiples of `units[j]`. */
  readonly units: Float64Array;

  // The nonzero derivatives with respect to variables.
  private count = 0;
  private readonly equation: Int32Array;
  private readonly variable: Int32Array;
  private readonly magnitude: Float64Array;
  private readonly bits: Float64Array;

  private readonly sums: Float64Array;
  private readonly terms: Int32Array;

  constructor(private readonly indices: Indices) {
    const { size, part } = indices;
    this.rows = new Float64Array(size);
    this.units = new Float64Array(size);
    this.equation = new Int32Array(part.length);
    this.variable = new Int32Array(part.length);
    this.magnitude = new Float64Array(part.length);
    this.bits = new Float64Array(part.length);
    this.sums = new Float64Array(size);
    this.terms = new Int32Array(size);
  }

  /** Scales a finite Jacobian in place. Shocks keep their units. */
  apply(jacobian: Float64Array): void {
    const { rows, units } = this;
    const { size, equation, part, subject } = this.indices;
    this.gather(jacobian);

    // Least squares on the logarithms undoes any change of units, but gives too much say to negligible entries.
    rows.fill(0);
    units.fill(0);
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      this.centerLogarithms(rows, this.equation, units, this.variable);
      if (this.centerLogarithms(units, this.variable, rows, this.equation) < SETTLED_BITS) break;
    }
    for (let i = 0; i < size; i++) units[i] = Math.exp(Math.LN2 * units[i]);

    // Sinkhorn's iteration, toward row and column sums of 1, takes that say away again.
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      this.normalizeSums(rows, this.equation, units, this.variable);
      if (this.normalizeSums(units, this.variable, rows, this.equation) < SETTLED_RATIO) break;
    }

    for (let i = 0; i < size; i++) {
      rows[i] = nearestPowerOfTwo(rows[i]);
      units[i] = nearestPowerOfTwo(units[i]);
    }
    for (let k = 0; k < jacobian.length; k++) {
      jacobian[k] *= part[k] === SHOCK ? rows[equation[k]] : rows[equation[k]] * units[subject[k]];
    }
  }

  private gather(jacobian: Float64Array): void {
    const { equation, part, subject } = this.indices;
    let count = 0;
    for (let k = 0; k < jacobian.length; k++) {
      if (part[k] === SHOCK || jacobian[k] === 0) continue;
      this.equation[count] = equation[k];
      this.variable[count] = subject[k];
      this.magnitude[count] = Math.abs(jacobian[k]);
      this.bits[count++] = Math.log2(Math.abs(jacobian[k]));
    }
    this.count = count;
  }

  /** Sets the exponents of one side so that each line's logarithms have mean 0. Returns the largest move. */
  private centerLogarithms(own: Float64Array, ownOf: Int32Array, other: Float64Array, otherOf: Int32Array): number {
    const { sums, terms, bits, count } = this;
    sums.fill(0);
    terms.fill(0);
    for (let k = 0; k < count; k++) {
      sums[ownOf[k]] += bits[k] + other[otherOf[k]];
      terms[ownOf[k]]++;
    }
    let move = 0;
    for (let i = 0; i < own.length; i++) {
      const exponent = terms[i] === 0 ? 0 : -sums[i] / terms[i];
      move = Math.max(move, Math.abs(exponent - own[i]));
      own[i] = exponent;
    }
    return move;
  }

  /** Sets the factors of one side so that each line's magnitudes sum to 1. Returns the largest ratio of change. */
  private normalizeSums(own: Float64Array, ownOf: Int32Array, other: Float64Array, otherOf: Int32Array): number {
    const { sums, magnitude, count } = this;
    sums.fill(0);
    for (let k = 0; k < count; k++) sums[ownOf[k]] += magnitude[k] * other[otherOf[k]];
    let move = 1;
    for (let i = 0; i < own.length; i++) {
      const factor = sums[i] === 0 ? 1 : 1 / sums[i];
      move = Math.max(move, factor / own[i], own[i] / factor);
      own[i] = factor;
    }
    return move;
  }
}
