import { portableExp, portableLog } from "./portable-math.js";

// Marsaglia and Tsang's ziggurat: layers of equal area under exp(−x²/2), of which the lowest includes the tail.
const LAYERS = 256;
const TAIL_START = 3.6541528853610088;
const LAYER_AREA = 0.004928673233974658;
const TWO_TO_32 = 4294967296;

const density = (x: number): number => portableExp(-0.5 * x * x);

/** Layer i spans x from 0 to `WIDTHS[i]`, and heights from `HEIGHTS[i]` to `HEIGHTS[i + 1]`. */
const WIDTHS = new Float64Array(LAYERS + 1);
const HEIGHTS = new Float64Array(LAYERS + 1);

function buildLayers(): void {
  WIDTHS[1] = TAIL_START;
  HEIGHTS[1] = density(TAIL_START);
  WIDTHS[0] = LAYER_AREA / HEIGHTS[1];
  for (let i = 2; i < LAYERS; i++) {
    HEIGHTS[i] = HEIGHTS[i - 1] + LAYER_AREA / WIDTHS[i - 1];
    WIDTHS[i] = Math.sqrt(-2 * portableLog(HEIGHTS[i]));
  }
  HEIGHTS[LAYERS] = 1;
}

/** Standard normal draws. A seed, any safe integer from 0 up, gives the same ones in every JavaScript engine. */
export class NormalGenerator {
  private readonly state: Int32Array;

  constructor(seed: number) {
    if (WIDTHS[0] === 0) buildLayers();
    this.state = Int32Array.of(0x9e3779b9, seed % TWO_TO_32, Math.floor(seed / TWO_TO_32), 1);
    // Neighbouring seeds need some rounds to part.
    for (let round = 0; round < 20; round++) this.#bits();
  }

  fill(out: Float64Array): void {
    for (let i = 0; i < out.length; i++) {
      const layer = this.#bits() & (LAYERS - 1);
      const x = (this.#bits() + 0.5) * (2 / TWO_TO_32) * WIDTHS[layer];
      if (Math.abs(x) < WIDTHS[layer + 1]) out[i] = x;
      else if (layer === 0) out[i] = Math.sign(x) * this.#tail();
      else if (HEIGHTS[layer] + this.#uniform() * (HEIGHTS[layer + 1] - HEIGHTS[layer]) < density(x)) out[i] = x;
      else i--;
    }
  }

  /** 32 bits, signed, from Doty-Humphrey's small fast counting generator, sfc32. */
  #bits(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const result = (state[0] + b + state[3]) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    state[3]++;
    return result;
  }

  /** In (0, 1). */
  #uniform(): number {
    return 0.5 + (this.#bits() + 0.5) / TWO_TO_32;
  }

  #tail(): number {
    for (;;) {
      const excess = -portableLog(this.#uniform()) / TAIL_START;
      if (excess * excess < -2 * portableLog(this.#uniform())) return TAIL_START + excess;
    }
  }
}
