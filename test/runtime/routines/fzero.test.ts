import { test } from "uvu";
import * as assert from "uvu/assert";
import { fzero } from "../../../runtime/routines/index.js";
import { seededRandom } from "../../support/random.js";

test("a known root is found to rounding, however flat or steep the function is around it", () => {
  const random = seededRandom(5);
  const shapes = [
    (x, k) => x ** k,
    (x, k) => Math.exp(k * x),
    (x, k) => Math.atan(k * x),
    (x, k) => -(x ** -k),
    (x) => Math.min(x, 2),
  ];
  for (let trial = 0; trial < 2000; trial++) {
    const [root, k, shape] = [0.05 + 1.5 * random(), 1 + 29 * random(), shapes[trial % shapes.length]];
    const start = trial % 3 === 0 ? [root * (0.5 + random())] : [0.01 * random() + 1e-3, 2 + 18 * random()];
    const [found, , flag] = fzero(([x]) => [shape(x, k) - shape(root, k)], start);
    assert.ok(flag === 1 && Math.abs(found / root - 1) < 1e-12, `trial ${trial}: ${found}, not ${root}`);
  }
});

test("a pole, or an interval without a change of sign, gives no root", () => {
  assert.equal(
    fzero(([x]) => [1 / (x - 0.3)], [0, 1]),
    [NaN, Infinity, -6],
  );
  assert.equal(
    fzero(([x]) => [x * x - 0.25], [-1, 1]),
    [NaN, Infinity, -6],
  );
});

test.run();
