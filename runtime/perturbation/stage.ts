import type { Stage } from "../core/model.js";
import { unsignedZero } from "../core/names.js";
import { clear, dense, type Dense } from "../linalg/matrix.js";
import { Schur } from "../linalg/schur.js";
import { viewOf } from "../linalg/views.js";
import { Coefficients } from "./coefficients.js";
import { Coupling } from "./coupling.js";
import { SaddlePath, type Doubling } from "./saddle-path.js";
import type { SharedRule } from "./shared-rule.js";
import { ONE, stageIndices, type StageIndices } from "./stage-indices.js";

/** Solves one stage, given the rule of all earlier ones. */
export interface AnyStage {
  /** The roots that its own equations have, as `listRoots` reads them. They start with NaN after a breakdown. */
  readonly roots: Float64Array;
  /** False after a solve that did not need them. */
  readonly hasRoots: boolean;
  readonly ownLeads: number;
  /** Adds its rows to the shared rule. False unless the stage by itself is plainly determinate. */
  solve(jacobian: Float64Array, units: Float64Array, criterium: number, needsRoots: boolean): boolean;
}

/** Room for the process of a stage's outside states, and for its powers. */
export interface Scratch {
  readonly process: Float64Array;
  readonly transition: Float64Array;
}

/** A reciprocal condition number below which the whole model decides. */
export const SUSPECT = 1e-10;

/** A stage with equations that must be solved together. */
export class StageSolver implements AnyStage {
  readonly roots: Float64Array;
  hasRoots = true;
  readonly ownLeads: number;
  readonly #indices: StageIndices;
  readonly #jacobian: Float64Array;
  /** A sum has none in the author's terms, and 0 here. */
  readonly #units: Float64Array;
  /** Absent for a stage with no leads of its own variables, which needs no QZ. */
  readonly #saddlePath: SaddlePath | undefined;
  private readonly coefficients: Coefficients;
  readonly #coupling: Coupling;
  /** The columns that act from outside: the earlier states, then the shocks. */
  private readonly outside: Int32Array;
  /** Its rows of g in all columns, in the outside ones, and the earlier states' rows in the outside ones. */
  readonly #rows: Dense;
  private readonly response: Dense;
  private readonly process: Dense;
  readonly #cycles: readonly { readonly places: number[]; readonly matrix: Dense; readonly schur: Schur }[];
  readonly #publish: () => void;

  /** `outside` are the columns that reach it, in rising order. `scratch` serves all stages, so memory stays quadratic. */
  constructor(
    private readonly shared: SharedRule,
    private readonly stage: Stage,
    outside: readonly number[],
    scratch: Scratch,
  ) {
    const whole = shared.indices;
    const { own } = (this.#indices = stageIndices(whole, stage));
    const states = whole.backward.length;
    const width = states + whole.shockCount;
    this.ownLeads = own.forward.length;
    this.#jacobian = new Float64Array(own.part.length);
    this.#units = new Float64Array(own.size);
    this.#saddlePath = own.forward.length > 0 ? new SaddlePath(own, stage.doubling as Doubling | undefined) : undefined;
    this.coefficients = this.#saddlePath?.coefficients ?? new Coefficients(own);
    this.roots = this.#saddlePath?.roots ?? new Float64Array(2 * own.backward.length);
    this.outside = Int32Array.from(outside);
    const earlier = this.#saddlePath ? outside.filter((column) => column < states).length : 0;
    this.#coupling = new Coupling(own, this.coefficients, viewOf(scratch.transition, earlier, earlier), outside.length);
    this.#rows = dense(own.size, width);
    this.response = dense(own.size, this.outside.length);
    this.process = viewOf(scratch.process, earlier, outside.length);
    this.#cycles = stage.cycles.map((cycle) => ({
      places: cycle.map((variable) => own.backwardPlace[stage.variables.indexOf(variable)]),
      matrix: dense(cycle.length, cycle.length),
      schur: new Schur(cycle.length),
    }));
    this.#publish = shared.publisher(stage);
  }

  solve(jacobian: Float64Array, units: Float64Array, criterium: number, needsRoots: boolean): boolean {
    const { ownEntries } = this.#indices;
    const { variables } = this.stage;
    for (let k = 0; k < ownEntries.length; k++)
      this.#jacobian[k] = ownEntries[k] >= 0 ? jacobian[ownEntries[k]] : ownEntries[k] === ONE ? 1 : -1;
    for (let i = 0; i < variables.length; i++) this.#units[i] = units[variables[i]];
    // No solve that breaks down leaves the last one's roots.
    this.roots.fill(NaN);
    this.hasRoots = needsRoots || !this.#saddlePath?.solveWithoutRoots(this.#jacobian, this.#units, criterium);
    const isDeterminate = this.#saddlePath
      ? !this.hasRoots || this.#saddlePath.solve(this.#jacobian, this.#units, criterium) === "determinate"
      : this.#solveBackward(criterium);
    if (!isDeterminate || !this.coefficients.lu.isConditioned(SUSPECT)) return false;
    this.#gatherOutside(jacobian);
    if (!this.#coupling.solve(this.response, this.process, this.#jacobian, true)) return false;
    this.#writeRows(jacobian);
    this.#publish();
    return true;
  }

  /** Without leads the rule is a linear solve. It is triangular but for its cycles, so the roots stand on its diagonal. */
  #solveBackward(criterium: number): boolean {
    const { roots, coefficients } = this;
    const { backward } = this.#indices.own;
    const states = backward.length;
    if (!coefficients.solve(this.#jacobian, coefficients.g)) return false;
    const g = coefficients.g.data;
    clear(roots);
    for (let i = 0; i < states; i++) roots[2 * i] = unsignedZero(g[backward[i] * states + i]);
    for (const { places, matrix, schur } of this.#cycles) {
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
  #gatherOutside(jacobian: Float64Array): void {
    const { otherEntries, rowOf } = this.#indices;
    const { outside, response, process, shared } = this;
    const {
      next,
      indices: { equation },
    } = shared;
    const width = next.cols;
    const rows = clear(this.#rows.data);
    for (const k of otherEntries) shared.addTerm(rows, rowOf[equation[k]] * width, -jacobian[k], k);
    const count = outside.length;
    for (let i = 0; i < response.rows; i++)
      for (let j = 0; j < count; j++) response.data[i * count + j] = rows[i * width + outside[j]];
    for (let i = 0; i < process.rows; i++)
      for (let j = 0; j < count; j++) process.data[i * count + j] = next.data[outside[i] * width + outside[j]];
  }

  #writeRows(jacobian: Float64Array): void {
    const { variables } = this.stage;
    const {
      outside,
      shared: { g },
    } = this;
    const { lags } = this.#indices;
    const { cols: states, data: own } = this.coefficients.g;
    const response = this.response.data;
    const width = g.cols;
    for (let i = 0; i < variables.length; i++) {
      const row = variables[i] * width;
      for (let j = 0; j < outside.length; j++) g.data[row + outside[j]] = response[i * outside.length + j];
      for (let k = 0; k < lags.length; k += 3) g.data[row + lags[k + 2]] = 0;
      for (let k = 0; k < lags.length; k += 3)
        g.data[row + lags[k + 2]] += own[i * states + lags[k]] * (lags[k + 1] < 0 ? 1 : jacobian[lags[k + 1]]);
    }
  }
}
