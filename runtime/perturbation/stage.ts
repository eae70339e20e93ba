import type { Stage } from "../core/model.js";
import { unsignedZero } from "../core/names.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import { Schur } from "../linalg/schur.js";
import { addRow, viewOf } from "../linalg/views.js";
import { Coefficients } from "./coefficients.js";
import { Coupling } from "./coupling.js";
import { CURRENT, LAG, LEAD, type Indices } from "./indices.js";
import { SaddlePath } from "./saddle-path.js";
import { stageIndices, type StageIndices } from "./stage-indices.js";

/** What the stages build together, in equilibrated units. A column is a state or a shock of the whole model. */
export interface Shared {
  readonly g: Dense;
  /** g⁺_y·g⁻, a row for each forward variable: what is expected of it. */
  readonly expected: Dense;
  /** The rows of g for the states. */
  readonly next: Dense;
}

/** Room for the process of a stage's outside states, and for its powers. */
export interface Scratch {
  readonly process: Float64Array;
  readonly transition: Float64Array;
}

/** A reciprocal condition number below which the whole model decides. */
export const SUSPECT = 1e-10;

/** With this many states, and no more leads, doubling is faster than QZ. It serves a criterium this near to 1. */
const MANY_STATES = 50;
const NEAR_ONE = 1e-4;

/** Solves one stage, given the rule of all earlier ones. */
export class StageSolver {
  /** The roots that its own equations have, as `listRoots` reads them. */
  readonly roots: Float64Array;
  /** False after a solve that did not need them. */
  hasRoots = true;
  readonly ownLeads: number;
  private readonly indices: StageIndices;
  private readonly jacobian: Float64Array;
  private readonly units: Float64Array;
  /** Absent for a stage with no leads of its own variables, which needs no QZ. */
  private readonly saddlePath: SaddlePath | undefined;
  private readonly coefficients: Coefficients;
  private readonly coupling: Coupling;
  /** The columns that act from outside: the earlier states, then the shocks. */
  private readonly outside: Int32Array;
  /** Its rows of g in all columns, in the outside ones, and the earlier states' rows in the outside ones. */
  private readonly rows: Dense;
  private readonly response: Dense;
  private readonly process: Dense;
  private readonly cycles: readonly { readonly places: number[]; readonly matrix: Dense; readonly schur: Schur }[];
  private readonly led: readonly number[];
  private readonly ledRule: Dense;
  private readonly ledExpected: Dense;

  /** `outside` are the columns that reach it, in rising order. `scratch` serves all stages, so memory stays quadratic. */
  constructor(
    private readonly whole: Indices,
    private readonly stage: Stage,
    outside: readonly number[],
    scratch: Scratch,
  ) {
    const { own } = (this.indices = stageIndices(whole, stage));
    const states = whole.backward.length;
    const width = states + whole.shockCount;
    this.ownLeads = own.forward.length;
    this.jacobian = new Float64Array(own.part.length);
    this.units = new Float64Array(own.size);
    this.saddlePath = own.forward.length > 0 ? new SaddlePath(own) : undefined;
    this.coefficients = this.saddlePath?.coefficients ?? new Coefficients(own);
    this.roots = this.saddlePath?.roots ?? new Float64Array(2 * own.backward.length);
    this.outside = Int32Array.from(outside);
    const earlier = this.saddlePath ? outside.filter((column) => column < states).length : 0;
    this.coupling = new Coupling(own, this.coefficients, viewOf(scratch.transition, earlier, earlier), outside.length);
    this.rows = dense(own.size, width);
    this.response = dense(own.size, this.outside.length);
    this.process = viewOf(scratch.process, earlier, outside.length);
    this.cycles = stage.cycles.map((cycle) => ({
      places: cycle.map((variable) => own.backwardPlace[stage.variables.indexOf(variable)]),
      matrix: dense(cycle.length, cycle.length),
      schur: new Schur(cycle.length),
    }));
    this.led = stage.variables.filter((variable) => whole.forwardPlace[variable] >= 0);
    this.ledRule = dense(this.led.length, states);
    this.ledExpected = dense(this.led.length, width);
  }

  /** Adds its rows to `shared`. False unless the stage by itself is plainly determinate. */
  solve(jacobian: Float64Array, units: Float64Array, criterium: number, shared: Shared, needsRoots: boolean): boolean {
    const { ownEntries } = this.indices;
    const { variables } = this.stage;
    for (let k = 0; k < ownEntries.length; k++) this.jacobian[k] = jacobian[ownEntries[k]];
    for (let i = 0; i < variables.length; i++) this.units[i] = units[variables[i]];
    // No solve that breaks down leaves the last one's roots.
    this.roots.fill(NaN);
    this.hasRoots = needsRoots || !this.#solveWithoutRoots(criterium);
    const isDeterminate = this.saddlePath
      ? !this.hasRoots || this.saddlePath.solve(this.jacobian, this.units, criterium) === "determinate"
      : this.#solveBackward(criterium);
    if (!isDeterminate || !this.coefficients.lu.isConditioned(SUSPECT)) return false;
    this.#gatherOutside(jacobian, shared);
    if (!this.coupling.solve(this.response, this.process, this.jacobian)) return false;
    this.#publish(shared);
    return true;
  }

  #solveWithoutRoots(criterium: number): boolean {
    const states = this.indices.own.backward.length;
    const isWorthIt = states >= Math.max(MANY_STATES, this.ownLeads) && Math.abs(criterium - 1) < NEAR_ONE;
    return isWorthIt && this.saddlePath?.solveWithoutRoots(this.jacobian, this.units, criterium) === true;
  }

  /** Without leads the rule is a linear solve. It is triangular but for its cycles, so the roots stand on its diagonal. */
  #solveBackward(criterium: number): boolean {
    const { roots, coefficients } = this;
    const { backward } = this.indices.own;
    const states = backward.length;
    if (!coefficients.solve(this.jacobian, this.ledRule)) return false;
    const g = coefficients.g.data;
    roots.fill(0);
    for (let i = 0; i < states; i++) roots[2 * i] = unsignedZero(g[backward[i] * states + i]);
    for (const { places, matrix, schur } of this.cycles) {
      places.forEach((row, i) =>
        places.forEach((column, j) => (matrix.data[i * matrix.cols + j] = g[backward[row] * states + column])),
      );
      if (!schur.decompose(matrix)) return false;
      places.forEach((place, i) => roots.set([schur.re[i], schur.im[i]].map(unsignedZero), 2 * place));
    }
    for (let i = 0; i < roots.length; i += 2) if (!(roots[i] ** 2 + roots[i + 1] ** 2 < criterium ** 2)) return false;
    return true;
  }

  /** −B, the equations' response to the outside columns with the stage's own variables held still; and H. */
  #gatherOutside(jacobian: Float64Array, { g, expected, next }: Shared): void {
    const { equation, part, subject, backward, backwardPlace, forwardPlace } = this.whole;
    const { otherEntries, rowOf } = this.indices;
    const { outside, response, process } = this;
    const width = g.cols;
    const rows = this.rows.data.fill(0);
    for (let e = 0; e < otherEntries.length; e++) {
      const k = otherEntries[e];
      const row = rowOf[equation[k]] * width;
      if (part[k] === CURRENT) addRow(rows, row, -jacobian[k], g.data, subject[k] * width, width);
      else if (part[k] === LEAD)
        addRow(rows, row, -jacobian[k], expected.data, forwardPlace[subject[k]] * width, width);
      else rows[row + (part[k] === LAG ? backwardPlace[subject[k]] : backward.length + subject[k])] -= jacobian[k];
    }
    const count = outside.length;
    for (let i = 0; i < response.rows; i++)
      for (let j = 0; j < count; j++) response.data[i * count + j] = rows[i * width + outside[j]];
    for (let i = 0; i < process.rows; i++)
      for (let j = 0; j < count; j++) process.data[i * count + j] = next.data[outside[i] * width + outside[j]];
  }

  #publish({ g, expected, next }: Shared): void {
    const { backwardPlace, forwardPlace } = this.whole;
    const { variables } = this.stage;
    const { outside, led, ledRule, ledExpected } = this;
    const { backward } = this.indices.own;
    const [own, response] = [this.coefficients.g.data, this.response.data];
    const width = g.cols;
    for (let i = 0; i < variables.length; i++) {
      const row = variables[i] * width;
      for (let j = 0; j < outside.length; j++) g.data[row + outside[j]] = response[i * outside.length + j];
      for (let j = 0; j < backward.length; j++)
        g.data[row + backwardPlace[variables[backward[j]]]] = own[i * backward.length + j];
      const state = backwardPlace[variables[i]];
      for (let j = 0; state >= 0 && j < width; j++) next.data[state * width + j] = g.data[row + j];
    }
    if (led.length === 0) return;
    for (let i = 0; i < led.length; i++)
      for (let j = 0; j < ledRule.cols; j++) ledRule.data[i * ledRule.cols + j] = g.data[led[i] * width + j];
    multiplyInto(ledExpected, ledRule, next);
    for (let i = 0; i < led.length; i++)
      for (let j = 0; j < width; j++) expected.data[forwardPlace[led[i]] * width + j] = ledExpected.data[i * width + j];
  }
}
