import { test } from "uvu";
import * as assert from "uvu/assert";
import { fsolve } from "../../../runtime/routines/fsolve.js";
import { assertNear } from "../../support/near.js";

test("searches inside one another share one limit, and the next search starts afresh", () => {
  let calls = 0;
  // 1/x has no root, and each step doubles x, so that every search runs to its own limit.
  const runsOff = (inner: () => unknown) => fsolve(([x]) => (inner(), [1 / x]), [1]);
  assert.is(runsOff(() => runsOff(() => runsOff(() => calls++))).at(-1), -2);
  assert.ok(calls < 1e6, `${calls} calls`);
  assertNear(fsolve(([x]) => [fsolve(([y]) => [y ** 3 - x], [1])[0] - 2], [1])[0], 8, 1e-9);
});

test.run();
