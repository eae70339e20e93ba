import { test } from "uvu";
import * as assert from "uvu/assert";
import { NormalGenerator } from "../../../runtime/analysis/normal-generator.js";
import { portableExp, portableLog } from "../../../runtime/analysis/portable-math.js";
import { normcdf } from "../../../runtime/core/functions.js";
import { assertNear } from "../../support/near.js";

function draws(seed: number, count: number): Float64Array {
  const values = new Float64Array(count);
  new NormalGenerator(seed).fill(values);
  return values;
}

test("draws follow the normal distribution, into both tails", () => {
  const values = draws(1, 2_000_000);
  for (const bound of [-4, -3.7, -3, -2, -1, -0.1, 0, 0.1, 1, 2, 3, 3.7, 4]) {
    const p = normcdf(bound, 0, 1);
    const below = values.reduce((count, value) => count + Number(value < bound), 0);
    assert.ok(Math.abs(below - p * values.length) < 4 * Math.sqrt(values.length * p * (1 - p)), `below ${bound}`);
  }
});

test("successive draws and neighbouring seeds are uncorrelated", () => {
  const count = 40_000;
  const base = draws(0, count + 1);
  for (const other of [base.subarray(1), draws(1, count), draws(2 ** 32, count)]) {
    assert.ok(Math.abs(other.reduce((sum, value, t) => sum + value * base[t], 0)) < 4 * Math.sqrt(count));
  }
});

test("the portable exponential and logarithm agree with the engine's", () => {
  for (let x = 0; x > -25; x -= 0.173) {
    assertNear(portableExp(x) / Math.exp(x), 1, 2e-14);
    assertNear(portableLog(Math.exp(x)), x, 1e-15);
  }
});

test.run();
