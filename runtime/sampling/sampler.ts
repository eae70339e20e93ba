import type { Randomness } from "./randomness.js";

/** What it has learnt follows from the records alone, so a chain that is told them again goes on as it would have. */
export interface Sampler {
  /** Writes the record of a start, whose log density may be −Infinity. */
  begin(x: Float64Array, record: Float64Array): void;
  /** Turns the last draw's record into the next one's. */
  advance(record: Float64Array, random: Randomness): void;
  learn(draw: number, record: Float64Array): void;
}
