import { test } from "uvu";
import * as assert from "uvu/assert";
import { perfectForesight } from "../../../runtime/index.js";
import { failure } from "../../support/linear-model.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const solve = (text, options?) => perfectForesight(modelFrom(text), options);

/** Each value against its own size. */
function assertPath(path, next, first, tolerance = 1e-10) {
  let value = first;
  for (let t = 1; t < path.length - 1; t++) assertNear(path[t] / (value = next(value, t)), 1, tolerance, `period ${t}`);
}

for (const growth of [1.05, 0.9]) {
  test(`an economy that grows by ${growth} a period is right in every period`, () => {
    const { paths } = solve(`var A y k; model; A = ${growth}*A(-1); y = k(-1)^0.33*A^0.67; k = 0.7*k(-1) + 0.2*y; end;
      initval; A = 1; k = 1; y = 1; end; endval; A = ${growth}^600; k = A; y = A; end; simul(periods=600);`);
    assertPath(paths.k, (k, t) => 0.7 * k + 0.2 * k ** 0.33 * growth ** (0.67 * t), 1);
  });

  test(`so is one that looks ahead, at ${growth}`, () => {
    // With log utility and full depreciation, k = αβ·y.
    const last = (periods) => `A = ${growth}^${periods}; k = (0.38/${growth}^0.4)^(1/0.6)*A; c = k*0.62/0.38;`;
    const { paths } = solve(`var A c k; model; A = ${growth}*A(-1); c + k = A^0.6*k(-1)^0.4;
      1/c = 0.38*A(+1)^0.6*k^(-0.6)/c(+1); end; initval; A = 1; k = 0.1; c = 0.3; end; endval; ${last(401)} end; simul(periods=400);`);
    assertPath(paths.k, (k, t) => 0.38 * growth ** (0.6 * t) * k ** 0.4, 0.1);
  });
}

test("a value that decays to 1e-90 keeps its digits, so its logarithm is right", () => {
  const { paths } = solve(`var a l w; model; a = 0.5*a(-1); l = log(a); w = 0.5*w(+1) + 0.1*w(-1) + l; end;
    initval; a = 1; end; simul(periods=300);`);
  assertNear(paths.l[300], 300 * Math.log(0.5), 1e-12);
});

test("backward models are solved from any start", () => {
  const solow = solve("var k; model; k = 0.9*k(-1) + 0.2*k(-1)^0.33; end; initval; k = 0.01; end; simul(periods=300);");
  assertPath(solow.paths.k, (k) => 0.9 * k + 0.2 * k ** 0.33, 0.01);
  const { s, i } = solve(`var s i; model; s = s(-1) - 0.4*s(-1)*i(-1); i = 0.9*i(-1) + 0.4*s(-1)*i(-1); end;
    initval; s = 0.99; i = 0.01; end; simul(periods=100);`).paths;
  assertNear([s[30], i[30]], [0.052639, 0.264129], 1e-6);
  const { x } = solve(
    "var x; model; x = 3.9*x(-1)*(1 - x(-1)); end; initval; x = 0.3; end; simul(periods=2000);",
  ).paths;
  for (let t = 1; t <= 2000; t++) assertNear(x[t], 3.9 * x[t - 1] * (1 - x[t - 1]), 1e-14);
});

test("forward and static models, and a backward block under a forward one", () => {
  const forward = solve(
    "var k; model; k = 0.9*k(+1) + 0.2*k(+1)^0.33; end; initval; k = 0.01; end; simul(periods=300);",
  );
  assertPath(forward.paths.k.toReversed(), (k) => 0.9 * k + 0.2 * k ** 0.33, 0.01);
  const still = solve(
    "var y; varexo e; model; log(y) = e; end;  shocks; var e; periods 2; values 5; end; simul(periods=3);",
  );
  assertNear(still.paths.y, [1, Math.exp(5), 1], 1e-13);
  const { k, v } = solve(`var v k; model; v = 0.9*v(+1) + log(k); k = 0.9*k(-1) + 0.2*k(-1)^0.33; end;
    initval; k = 0.01; end; simul(periods=300);`).paths;
  assertNear([k[1], v[1]], [0.009 + 0.2 * 0.01 ** 0.33, 0.9 * v[2] + Math.log(k[1])], 1e-12);
});

test("a value that only runs off to infinity is no path", () => {
  for (const equation of [
    "1/y = 0",
    "1/y + a = a(-1)",
    "exp(-y) + a = 1",
    "exp(-y) = 0",
    "a + 1/y(+1) + 1/y + 1/y(-1) = a(-1) + (a > 0)*0",
  ])
    failure("no-convergence", () =>
      solve(`var y a; model; ${equation}; a = 0.5*a(-1) + 0.5; end; initval; y = 1; a = 1; end; simul(periods=1);`),
    );
  failure("no-convergence", () =>
    solve("var x y; model; x - y = 1/x; x = y; end; initval; x = 1; y = 1; end; simul(periods=4);"),
  );
});

test("a failure names the first period with no solution, and an overflow is an explosion", () => {
  const text = "var k y; model; k = k(-1) - 1; y^2 = k; end; initval; k = 5.5; y = 2; end; simul(periods=20);";
  assert.is(failure("no-convergence", () => solve(text)).evidence.period, 6);
  failure("explosive-path", () => solve("var y; model; y = 10*y(-1); end; initval; y = 1; end; simul(periods=400);"));
});

test("lags and leads that only a comparison reads are given their periods", () => {
  const { paths, firstPeriod } = solve(`var d y; varexo e; model; y = e; d = (y(-3) > 0.5) + 2*(e(+2) > 0.5); end;
    histval; y(-2) = 1; end; shocks; var e; periods 3; values 1; end; simul(periods=6);`);
  assert.equal([...paths.d.subarray(1 - firstPeriod, 7 - firstPeriod)], [3, 0, 0, 0, 0, 1]);
});

test("the caller's initial values reach a logarithm and an expectation", () => {
  const text = `var(log) k; var y; model; k = k(-1)^0.5*k(-2)^0.25; y = EXPECTATION(-1)(k); end; initval; k = 1; y = 1; end;`;
  const { paths, firstPeriod } = solve(text, { periods: 5, initial: { k: 16 } });
  assertNear([paths.k[1 - firstPeriod], paths.y[1 - firstPeriod]], [8, 16], 1e-12);
});

test("a given value of 0 under a root, two periods back, needs no derivative", () => {
  const { paths } = runText(`var c; model; c = 1 + 0.1*c(+1) + 0.1*sqrt(c(-2)); end;
    initval; c = 1; end; steady; histval; c(0) = 0; end; simul(periods=30);`).last;
  for (let t = 2; t < 31; t++)
    assertNear(paths.c[t], 1 + 0.1 * paths.c[t + 1] + 0.1 * Math.sqrt(paths.c[t - 2]), 1e-11);
});

test.run();
