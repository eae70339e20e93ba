import { test } from "uvu";
import * as assert from "uvu/assert";
import { modelFrom } from "../../support/model.js";
import { seededRandom } from "../../support/random.js";

const blocksOf = (text) => modelFrom(text).static.sections.flatMap(({ blocks }) => blocks);

test("recursive equations are solved one by one, and simultaneous ones together", () => {
  assert.equal(blocksOf("var a b c d; model; a = b + c; b = c + d; c = b/2; d = 1; end;"), [
    { equations: [3], variables: [3] },
    { equations: [1, 2], variables: [1, 2] },
    { equations: [0], variables: [0] },
  ]);
});

test("in random models, also singular ones, a block needs only itself and earlier blocks", () => {
  const random = seededRandom(2);
  for (let trial = 0; trial < 40; trial++) {
    const n = 1 + Math.floor(random() * 30);
    const rows = Array.from({ length: n }, () => [0, 1].map(() => Math.floor(random() * n)));
    const names = rows.map((_, i) => `v${i}`);
    const equations = rows.map(([a, b], i) => `v${i} - v${i}(-1) + exp(v${a}) + v${b}^2;`);
    const blocks = blocksOf(`var ${names.join(" ")}; model; ${equations.join(" ")} end;`);
    const known = new Set();
    for (const { equations, variables } of blocks) {
      assert.is(equations.length, variables.length);
      variables.forEach((variable) => known.add(variable));
      assert.ok(equations.every((row) => rows[row].every((variable) => known.has(variable))));
    }
    assert.is(known.size, n);
  }
});

test.run();
