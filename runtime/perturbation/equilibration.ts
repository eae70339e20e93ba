import { SHOCK, type Indices } from "./indices.js";

const MOST_SWEEPS = 100;
/** The first stage ends once no factor moves by this many bits, and the second once none moves by this ratio. */
const SETTLED_BITS = 0.5;
const SETTLED_RATIO = 1.25;
/** An entry this far below the largest of its row and of its column may be a zero that rounding has missed. */
const FAINT = 1e-6;

const POWERS_OF_TWO = Float64Array.from({ length: 1001 }, (_, index) => 2 ** (index - 500));

const nearestPowerOfTwo = (value: number): number => {
  const exponent = Math.max(-500, Math.min(500, Math.round(Math.log2(value))));
  return POWERS_OF_TWO[exponent + 500];
};

/** Whether a power of two, or 0, is the one that stands for this magnitude. */
const standsFor = (power: number, magnitude: number): boolean =>
  power === 0 ? magnitude === 0 : magnitude >= 0.7 * power && magnitude < 1.4 * power;

function powerFor(magnitude: number): number {
  if (magnitude === 0) return 0;
  const power = nearestPowerOfTwo(magnitude);
  return magnitude >= 1.4 * power ? 2 * power : power;
}

/**
 * Chooses units for equations and variables in which the Jacobian's entries are near 1, so that a threshold means the
 * same whatever units the author chose. All dates of a variable share a unit, which leaves the roots as they are.
 * Factors are powers of two, so scaling does not round. They depend only on the entries' nearest powers of two, so
 * after a small change of parameters they need not be chosen again.
 */
export class Equilibration {
  /** Equation i is multiplied by `rows[i]`. */
  readonly rows: Float64Array;
  /** Variable j is measured in multiples of `units[j]`. */
  readonly units: Float64Array;

  // The nonzero derivatives with respect to variables. The first `firmCount` are those that are not faint.
  private count = 0;
  private firmCount = 0;
  private readonly equation: Int32Array;
  private readonly variable: Int32Array;
  private readonly magnitude: Float64Array;
  private readonly bits: Float64Array;

  /** The rounded magnitudes from which the factors were chosen. */
  private readonly rounded: Float64Array;
  private readonly sums: Float64Array;
  private readonly terms: Int32Array;
  /** A forest over the equations, then the variables, whose trees are the groups that entries link. */
  private readonly parent: Int32Array;

  constructor(private readonly indices: Indices) {
    const { size, part } = indices;
    this.rows = new Float64Array(size);
    this.units = new Float64Array(size);
    this.equation = new Int32Array(part.length);
    this.variable = new Int32Array(part.length);
    this.magnitude = new Float64Array(part.length);
    this.bits = new Float64Array(part.length);
    this.rounded = new Float64Array(part.length).fill(NaN);
    this.sums = new Float64Array(size);
    this.terms = new Int32Array(size);
    this.parent = new Int32Array(2 * size);
  }

  /** Scales a finite Jacobian in place. Shocks keep their units. */
  apply(jacobian: Float64Array): void {
    const { rows, units, rounded } = this;
    const { equation, part, subject } = this.indices;
    let isStale = jacobian.length === 0;
    for (let k = 0; k < jacobian.length; k++) {
      if (standsFor(rounded[k], Math.abs(jacobian[k]))) continue;
      rounded[k] = powerFor(Math.abs(jacobian[k]));
      isStale = true;
    }
    if (isStale) this.#chooseFactors();
    for (let k = 0; k < jacobian.length; k++) {
      jacobian[k] *= part[k] === SHOCK ? rows[equation[k]] : rows[equation[k]] * units[subject[k]];
    }
  }

  #chooseFactors(): void {
    const { rows, units } = this;
    const { size } = this.indices;
    this.#gather(this.rounded);

    // Least squares on the logarithms undoes a change of units. Faint entries would drag true ones down with them.
    rows.fill(0);
    units.fill(0);
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      this.#centerLogarithms(rows, this.equation, units, this.variable);
      if (this.#centerLogarithms(units, this.variable, rows, this.equation) < SETTLED_BITS) break;
    }
    if (this.firmCount < this.count) this.#raiseFaintLinks();
    for (let i = 0; i < size; i++) units[i] = Math.exp(Math.LN2 * units[i]);

    // Sinkhorn's iteration, toward row and column sums of 1, leaves no entry large and no line small.
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      this.#normalizeSums(rows, this.equation, units, this.variable);
      if (this.#normalizeSums(units, this.variable, rows, this.equation) < SETTLED_RATIO) break;
    }

    for (let i = 0; i < size; i++) {
      rows[i] = nearestPowerOfTwo(rows[i]);
      units[i] = nearestPowerOfTwo(units[i]);
    }
  }

  #gather(jacobian: Float64Array): void {
    const { equation, part, subject } = this.indices;
    const rowLargest = this.rows.fill(0);
    const columnLargest = this.units.fill(0);
    this.count = 0;
    for (let k = 0; k < jacobian.length; k++) {
      if (part[k] === SHOCK || jacobian[k] === 0) continue;
      rowLargest[equation[k]] = Math.max(rowLargest[equation[k]], Math.abs(jacobian[k]));
      columnLargest[subject[k]] = Math.max(columnLargest[subject[k]], Math.abs(jacobian[k]));
      this.count++;
    }
    this.firmCount = 0;
    for (let k = 0, firstFaint = this.count; k < jacobian.length; k++) {
      if (part[k] === SHOCK || jacobian[k] === 0) continue;
      const magnitude = Math.abs(jacobian[k]);
      const faint = magnitude < FAINT * Math.min(rowLargest[equation[k]], columnLargest[subject[k]]);
      const place = faint ? --firstFaint : this.firmCount++;
      this.equation[place] = equation[k];
      this.variable[place] = subject[k];
      this.magnitude[place] = magnitude;
      this.bits[place] = Math.log2(magnitude);
    }
  }

  /** Where only faint entries link two groups, they are faint by a choice of units: brings the largest to 1. */
  #raiseFaintLinks(): void {
    const { rows, units, parent, equation, variable, bits } = this;
    const size = rows.length;
    for (let node = 0; node < parent.length; node++) parent[node] = node;
    for (let k = 0; k < this.firmCount; k++) parent[this.#groupOf(equation[k])] = this.#groupOf(size + variable[k]);
    for (;;) {
      let link = -1;
      let largest = -Infinity;
      for (let k = this.firmCount; k < this.count; k++) {
        const scaled = bits[k] + rows[equation[k]] + units[variable[k]];
        if (scaled <= largest || this.#groupOf(equation[k]) === this.#groupOf(size + variable[k])) continue;
        link = k;
        largest = scaled;
      }
      if (link < 0) return;
      const group = this.#groupOf(equation[link]);
      for (let i = 0; i < size; i++) {
        if (this.#groupOf(i) === group) rows[i] -= largest;
        if (this.#groupOf(size + i) === group) units[i] += largest;
      }
      parent[group] = this.#groupOf(size + variable[link]);
    }
  }

  #groupOf(node: number): number {
    const { parent } = this;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  }

  /** Sets the exponents of one side so that each line's logarithms have mean 0. Returns the largest move. */
  #centerLogarithms(own: Float64Array, ownOf: Int32Array, other: Float64Array, otherOf: Int32Array): number {
    const { sums, terms, bits, firmCount: count } = this;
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
  #normalizeSums(own: Float64Array, ownOf: Int32Array, other: Float64Array, otherOf: Int32Array): number {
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
