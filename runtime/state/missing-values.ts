import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";

/** The values in force when a parameter was assigned. */
export interface Snapshot {
  readonly vectors: Readonly<Record<"parameters" | "values" | "shocks", Float64Array>>;
  readonly helpers: Readonly<Record<string, number>>;
}

/** Tells a parameter that was never given a value from one whose formula gave NaN. */
export class MissingValues {
  readonly #readTooEarly = new Set<string>();
  /** In the order in which they became NaN, so the first is the cause of those derived from it. */
  readonly #undefinedAt = new Map<number, Snapshot>();

  constructor(private readonly model: Model) {}

  reset(): void {
    if (this.#readTooEarly.size > 0) this.#readTooEarly.clear();
    if (this.#undefinedAt.size > 0) this.#undefinedAt.clear();
  }

  /** The file has read a parameter that is NaN. */
  noteRead(parameter: number): void {
    if (!this.#undefinedAt.has(parameter)) this.#readTooEarly.add(this.model.parameters[parameter]);
  }

  /** The file is about to assign a value that is not finite. */
  noteAssignment(parameter: number, snapshot: Snapshot): void {
    if (this.#readTooEarly.size === 0) this.#undefinedAt.set(parameter, snapshot);
  }

  isDerivedInfinite(parameter: number, p: Float64Array): boolean {
    return this.#undefinedAt.has(parameter) && Math.abs(p[parameter]) === Infinity;
  }

  /** The error for required parameters that are not finite in p. */
  failure(missing: readonly number[], p: Float64Array): SaddlepathError {
    const { parameters } = this.model;
    const unassigned = missing.filter((index) => !this.#undefinedAt.has(index)).map((index) => parameters[index]);
    if (unassigned.length === 0) return this.#undefinedValue(missing[0], p);
    const subject =
      unassigned.length === 1 ? `Parameter ${unassigned} has` : `Parameters ${unassigned.join(", ")} have`;
    const causes = [...this.#readTooEarly].filter((name) => !unassigned.includes(name));
    const cause = causes.length > 0 ? ` The file uses ${causes.join(", ")} before giving it a value.` : "";
    return new SaddlepathError("unassigned-parameter", `${subject} no value.${cause}`, {
      hint: `Assign it in the file before it is needed, or give it with --set ${causes[0] ?? unassigned[0]}=VALUE.`,
    });
  }

  #undefinedValue(needed: number, p: Float64Array): SaddlepathError {
    const { parameters, explain } = this.model;
    const [first, { vectors, helpers }] = [...this.#undefinedAt].find(([index]) => Object.is(p[index], p[needed]))!;
    const cause = explain?.("parameter", first, vectors, helpers);
    const lines = [
      `The file's formula for ${parameters[first]} gives ${p[first]}${cause ? `: ${cause}` : ""}.`,
      ...(first === needed ? [] : [`So does that for ${parameters[needed]}, which the model needs.`]),
    ];
    return new SaddlepathError("unsolvable", lines.join("\n"), {
      hint: "The model is not defined at these parameters. Change those that the formula reads.",
    });
  }
}
