import { test } from "uvu";
import * as assert from "uvu/assert";
import { copyOf, maxAbs, transpose } from "../../../runtime/linalg/matrix.js";
import { fromRows } from "./support.js";

test("transposes, and copies without sharing", () => {
  const a = fromRows([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  copyOf(a).data.fill(0);
  assert.equal(copyOf(a), a);
  assert.equal(
    transpose(a),
    fromRows([
      [1, 4],
      [2, 5],
      [3, 6],
    ]),
  );
});

test("maxAbs keeps a NaN wherever it stands", () => {
  assert.is(maxAbs(Float64Array.of()), 0);
  assert.is(maxAbs(Float64Array.of(1, -3, 2)), 3);
  assert.ok(Number.isNaN(maxAbs(Float64Array.of(1, NaN, Infinity))));
});

test.run();
