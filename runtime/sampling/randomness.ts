import { NormalGenerator } from "../analysis/normal-generator.js";
import { normcdf } from "../core/functions.js";

/** Chains start at random places among so many seeds, and so practically never meet. */
const SEEDS = 2 ** 52;

/** The random numbers of one chain. Each draw has a stream of its own, so a chain can go on from any draw. */
export class Randomness {
  private readonly first: number;
  private readonly pair = new Float64Array(2);
  private generator!: NormalGenerator;

  constructor(seed: number, chain: number) {
    const places = new Float64Array(chain + 1);
    new NormalGenerator(seed).fill(places);
    this.first = Math.floor(SEEDS * normcdf(places[chain]));
    this.turnTo(-1);
  }

  /** Draw −1 is the chain's start. */
  turnTo(draw: number): void {
    this.generator = new NormalGenerator(this.first + draw + 1);
  }

  fill(out: Float64Array): void {
    this.generator.fill(out);
  }

  /** The logarithm of a uniform draw: half a χ² with two degrees of freedom is exponential. */
  logUniform(): number {
    const { pair } = this;
    this.generator.fill(pair);
    return -(pair[0] * pair[0] + pair[1] * pair[1]) / 2;
  }
}
