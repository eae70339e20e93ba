import { invalidArgument } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import type { Position } from "../core/model.js";
import { indexOfName } from "../core/names.js";

export const STDERR = /^stderr\s+(\S+)$/;
export const CORR = /^corr\s+([^\s,]+)\s*,\s*(\S+)$/;

/** The covariance matrix of the shocks, as a file's statements and the caller set it. The caller's values win. */
export class ShockCovariance {
  /** Row by row. */
  readonly matrix: Float64Array;
  /** Where the file last set it. */
  at: Position | undefined;
  readonly #fixedVariances = new Map<number, number>();
  #fixedCorrelations: [first: number, second: number, correlation: number][] = [];

  constructor(private readonly shocks: readonly string[]) {
    this.matrix = new Float64Array(shocks.length ** 2);
  }

  /** Forgets the caller's values too. */
  reset(): void {
    if (this.#fixedVariances.size > 0) this.#fixedVariances.clear();
    if (this.#fixedCorrelations.length > 0) this.#fixedCorrelations = [];
    this.at = undefined;
    this.clear();
  }

  clear(): void {
    this.matrix.fill(0);
    this.#restoreFixed();
  }

  /** Takes a value under a name such as `stderr e` or `corr e, u`. False for a name of any other form. */
  fix(name: string, value: number | undefined): boolean {
    const [, ...names] = STDERR.exec(name) ?? CORR.exec(name) ?? [];
    const [first, second] = names.map((shock) => indexOfName(this.shocks, shock, "shock"));
    if (first === undefined || value === undefined) return first !== undefined;
    if (second === undefined) {
      if (!(value >= 0 && value < Infinity)) throw invalidArgument(name, "a finite number, 0 or more", value);
      this.#fixedVariances.set(first, value ** 2);
    } else {
      if (first === second) throw new SaddlepathError("invalid-argument", `"${name}" needs two different shocks.`);
      if (!(Math.abs(value) <= 1)) throw invalidArgument(name, "a number from -1 to 1", value);
      this.#fixedCorrelations.push([first, second, value]);
    }
    this.#restoreFixed();
    return true;
  }

  setCovariance(first: string, second: string, value: number, at: Position): void {
    const [i, j] = [this.shocks.indexOf(first), this.shocks.indexOf(second)];
    if (i === j && value < 0 && !this.#fixedVariances.has(i))
      throw new SaddlepathError("invalid-covariance", `The variance of ${first} is negative: ${value}.`, { at });
    this.#write(i, j, value);
    this.#restoreFixed();
    this.at = at;
  }

  /** Sets a covariance, from the variances now in force. */
  setCorrelation(first: string, second: string, value: number, at: Position): void {
    if (Math.abs(value) > 1) {
      const message = `The correlation of ${first} and ${second} is ${value}, outside [-1, 1].`;
      throw new SaddlepathError("invalid-covariance", message, { at });
    }
    this.setCovariance(
      first,
      second,
      value * this.#spread(this.shocks.indexOf(first), this.shocks.indexOf(second)),
      at,
    );
  }

  #spread(i: number, j: number): number {
    const diagonal = this.shocks.length + 1;
    return Math.sqrt(this.matrix[i * diagonal] * this.matrix[j * diagonal]);
  }

  #write(i: number, j: number, value: number): void {
    this.matrix[i * this.shocks.length + j] = this.matrix[j * this.shocks.length + i] = value;
  }

  #restoreFixed(): void {
    if (this.#fixedVariances.size > 0) for (const [i, variance] of this.#fixedVariances) this.#write(i, i, variance);
    for (const [i, j, correlation] of this.#fixedCorrelations) this.#write(i, j, correlation * this.#spread(i, j));
  }
}
