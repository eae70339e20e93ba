import { suite } from "uvu";
import * as assert from "uvu/assert";
import { reserve, useWebAssembly, usesWebAssembly } from "../../../runtime/linalg/kernels.js";
import { Lu } from "../../../runtime/linalg/lu.js";
import { multiply } from "../../../runtime/linalg/multiply.js";
import { Qz } from "../../../runtime/linalg/qz.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";
import { randomMatrix } from "./support.js";

const test = suite("kernels");
const real = globalThis.WebAssembly;
test.after.each(() => {
  globalThis.WebAssembly = real;
  useWebAssembly(true);
});

/** Runs every kernel. Anything done `midway` must not disturb the factorizations in hand. */
function answers(midway = () => {}) {
  const random = seededRandom(3);
  const n = 45;
  const [a, b] = [randomMatrix(random, n, n), randomMatrix(random, n, n, 0.4)];
  const [qz, lu] = [new Qz(n), new Lu(n)];
  assert.ok(qz.decompose(a, b) && lu.factor(a));
  midway();
  qz.reorder(1);
  lu.solve(b);
  return [qz.s, qz.t, qz.z, b, multiply(a, b)].flatMap(({ data }) => [...data]);
}

test("both paths give the same bits", () => {
  const simd = answers();
  assert.ok(usesWebAssembly());
  useWebAssembly(false);
  assertNear(answers(), simd, 0);
  assert.not(usesWebAssembly());
});

test("falls back when WebAssembly is missing or forbidden", () => {
  const want = answers();
  function forbidden() {
    throw new real.CompileError("Refused by the content security policy");
  }
  for (const replacement of [undefined, { Module: forbidden, Instance: forbidden }]) {
    Object.assign(globalThis, { WebAssembly: replacement });
    useWebAssembly(true);
    assertNear(answers(), want, 0);
    assert.not(usesWebAssembly());
  }
});

test("the heap may grow between two calls", () => {
  for (const simd of [true, false]) {
    useWebAssembly(simd);
    const grow = () => {
      const size = reserve(0).heap.length + 1;
      assert.ok(reserve(size).heap.fill(NaN).length >= size);
    };
    assertNear(answers(grow), answers(), 0);
    assert.is(usesWebAssembly(), simd);
  }
});

test.run();
