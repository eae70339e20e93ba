import * as assert from "uvu/assert";
import { copyOf, dense, transpose } from "../../../runtime/linalg/matrix.js";
import { multiply, multiplyInto, multiplyTransposedInto } from "../../../runtime/linalg/multiply.js";
import { assertNear } from "../../support/near.js";
import { SIZES, onBothPaths, product, randomMatrix } from "./support.js";

const test = onBothPaths("multiply");

test("gives αAB + βC for any shape and sparsity", (random) => {
  const pick = (from: number[]) => from[Math.floor(random() * from.length)];
  for (let trial = 0; trial < 400; trial++) {
    const [m, n, k] = [pick(SIZES), pick(SIZES), pick(SIZES)];
    const [alpha, beta] = [pick([1, -1, 0.3]), pick([0, 1, -2])];
    const a = randomMatrix(random, m, k, pick([1, 0.5, 0.1]));
    const [b, c] = [randomMatrix(random, k, n), randomMatrix(random, m, n)];
    const want = product(a, b).data.map((entry, at) => alpha * entry + beta * c.data[at]);
    if (beta === 0) c.data.fill(NaN);
    const other = copyOf(c);
    multiplyInto(c, a, b, alpha, beta);
    multiplyTransposedInto(other, a, transpose(b), alpha, beta);
    assertNear(c.data, want, 1e-13);
    assertNear(other.data, want, 1e-13);
  }
});

test("may overwrite a factor", (random) => {
  const a = randomMatrix(random, 6, 6);
  const want = product(a, a);
  multiplyInto(a, a, a);
  assertNear(a.data, want.data, 1e-14);
});

test("refuses shapes that do not fit", () => {
  assert.throws(() => multiply(dense(2, 3), dense(2, 3)), /2×3 and 2×3/);
});

test.run();
