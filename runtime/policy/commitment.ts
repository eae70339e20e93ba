// The steady state of a planner who can commit. Its conditions are linear in the multipliers, so for any values of the
// other variables, least squares gives the multipliers that fit best.

import { isUnsolvable } from "../core/errors.js";
import type { StaticFunction, StaticModel } from "../core/model.js";
import { maxAbs } from "../linalg/matrix.js";
import { dot } from "../optimize/objective.js";
import { LeastSquares } from "../steady/least-squares.js";

const MOST_STEPS = 100;
const MOST_HALVINGS = 30;
/** Relative to an instrument: the step of a central difference, and a move that is only rounding. */
const [DIFFERENCE, SETTLED] = [1e-6, 1e-15];

/** What tells the planner's long-run model from any other. */
export interface Commitment {
  /** The number of declared variables, and of the equations that the file gives. */
  readonly declared: number;
  readonly constraints: number;
  readonly instruments: readonly number[];
}

type Vectors = readonly [y: Float64Array, x: Float64Array, p: Float64Array];

class Conditions {
  readonly size: number;
  private readonly solver: LeastSquares;
  private readonly entries: Float64Array;

  constructor(
    private readonly model: StaticModel,
    private readonly problem: Commitment,
  ) {
    this.size = model.sparsity.length;
    this.solver = new LeastSquares(this.size);
    this.entries = new Float64Array(model.sparsity.flat().length);
  }

  residuals(...vectors: Vectors): Float64Array {
    return this.#filled("residual", vectors, new Float64Array(this.size));
  }

  /** The shortest move that brings a linear function nearest to 0. `slopes` is square, with zeros for what is not used. */
  step(slopes: Float64Array, residuals: Float64Array): Float64Array {
    const { size, solver } = this;
    const lengths = residuals.map((_, j) => maxAbs(residuals.map((_, i) => slopes[i * size + j])) || 1);
    const move = residuals.map((residual) => -residual);
    solver.factor(
      slopes.map((slope, k) => slope / lengths[k % size]),
      lengths,
    );
    solver.solveVector(move);
    return move;
  }

  /** Those of the constraints in the declared variables, or of the planner's conditions in the multipliers. */
  slopes(vectors: Vectors, ofConstraints: boolean): Float64Array {
    const { size, entries, problem } = this;
    const slopes = new Float64Array(size * size);
    this.#filled("jacobian", vectors, entries);
    let k = 0;
    this.model.sparsity.forEach((columns, row) => {
      for (const column of columns) {
        const isWanted = row < problem.constraints === ofConstraints && column < problem.declared === ofConstraints;
        if (isWanted) slopes[row * size + column] = entries[k];
        k++;
      }
    });
    return slopes;
  }

  /** Writes the best multipliers into y, and gives the residuals there. */
  fit(...vectors: Vectors): Float64Array {
    const multipliers = vectors[0].subarray(this.problem.declared, this.size).fill(0);
    const residuals = this.residuals(...vectors).fill(0, 0, this.problem.constraints);
    const best = this.step(this.slopes(vectors, false), residuals).subarray(this.problem.declared);
    if (maxAbs(best) < Infinity) multipliers.set(best);
    return this.residuals(...vectors);
  }

  #filled(part: "residual" | "jacobian", vectors: Vectors, out: Float64Array): Float64Array {
    for (const section of this.model.sections) (section[part] as StaticFunction)(...vectors, out);
    return out;
  }
}

/** Gauss–Newton steps, each halved until it lowers the sum of squares. The caller judges where they end. */
function descend(
  start: Float64Array,
  residualsAt: (point: Float64Array) => Float64Array,
  stepAt: (point: Float64Array, residuals: Float64Array) => Float64Array,
): Float64Array {
  let [point, residuals] = [start, residualsAt(start)];
  for (let count = 0; count < MOST_STEPS && maxAbs(residuals) > 0; count++) {
    const [from, step, before] = [point, stepAt(point, residuals), dot(residuals, residuals)];
    if (!(maxAbs(step) > SETTLED * maxAbs(from))) break;
    for (let k = 0; k < MOST_HALVINGS && point === from; k++) {
      const trial = from.map((value, i) => value + (step[i] ?? 0) / 2 ** k);
      const there = residualsAt(trial);
      if (dot(there, there) < before) [point, residuals] = [trial, there];
    }
    if (point === from) break;
  }
  return point;
}

/** The file's guess, and then the nearest point that meets the constraints, each with its multipliers. */
function tryGuesses(
  conditions: Conditions,
  { constraints }: Commitment,
  [y, x, p]: Vectors,
  search: (start: Float64Array) => void,
): void {
  const failureFrom = (start: Float64Array): unknown => {
    conditions.fit(start, x, p);
    try {
      return search(start);
    } catch (error) {
      return error;
    }
  };
  const failure = failureFrom(y.slice());
  if (!failure) return;
  const feasible = descend(
    y.slice(),
    (point) => conditions.residuals(point, x, p).fill(0, constraints),
    (point, residuals) => conditions.step(conditions.slopes([point, x, p], true), residuals),
  );
  if (failureFrom(feasible)) throw failure;
}

/** A closed form that takes the instruments as given, at those for which the planner's conditions hold. */
function atBestInstruments(
  conditions: Conditions,
  { instruments }: Commitment,
  evaluate: (...vectors: Vectors) => void,
  ...[y, x, p]: Vectors
): void {
  const [guess, parameters, { size }] = [y.slice(), p.slice(), conditions];
  const residualsAt = (levels: Float64Array): Float64Array => {
    y.set(guess);
    p.set(parameters);
    instruments.forEach((index, k) => (y[index] = levels[k]));
    try {
      evaluate(y, x, p);
    } catch (error) {
      // A steady-state file may give up at a trial value, but not at the one that is kept.
      if (levels === start || !isUnsolvable(error)) throw error;
      return new Float64Array(size).fill(NaN);
    }
    return conditions.fit(y, x, p);
  };
  const stepAt = (levels: Float64Array, residuals: Float64Array): Float64Array => {
    const slopes = new Float64Array(size * size);
    levels.forEach((level, k) => {
      const move = DIFFERENCE * (Math.abs(level) + DIFFERENCE ** 0.5);
      const [up, down] = [move, -move].map((own) => residualsAt(levels.with(k, level + own)));
      const central = (i: number): number => (up[i] - down[i]) / 2;
      residuals.forEach(
        (here, i) => (slopes[i * size + k] = (central(i) || up[i] - here || here - down[i] || 0) / move),
      );
    });
    return conditions.step(slopes, residuals);
  };
  const start = Float64Array.from(instruments, (index) => y[index]);
  if (instruments.length > 0 && !(maxAbs(residualsAt(start)) <= SETTLED))
    residualsAt(descend(start, residualsAt, stepAt));
  else residualsAt(start);
}

/** Generated modules pass their long-run model through this, so that no other app carries its code. */
export function underCommitment(problem: Commitment, model: StaticModel): StaticModel {
  const { closedForm } = model;
  let made: Conditions | undefined;
  const conditions = (): Conditions => (made ??= new Conditions(model, problem));
  if (!closedForm)
    return { ...model, tryGuesses: (y, x, p, search) => tryGuesses(conditions(), problem, [y, x, p], search) };
  return {
    ...model,
    closedForm: {
      ...closedForm,
      variables: [...new Set([...closedForm.variables, ...problem.instruments])],
      evaluate: (...vectors) => atBestInstruments(conditions(), problem, closedForm.evaluate, ...vectors),
    },
  };
}
