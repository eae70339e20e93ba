import { test } from "uvu";
import * as assert from "uvu/assert";
import { erf, erfc, normcdf, normpdf, powerDerivative } from "../../../runtime/core/functions.js";
import { gammaFunction, logGamma, normalQuantile, polygamma } from "../../../runtime/core/special-functions.js";
import { assertNear } from "../../support/near.js";

test("erfc keeps its relative precision far into the tail", () => {
  // From the C library's erfc.
  const table = [
    [-2, 1.9953222650189528],
    [0.3, 0.6713732405408726],
    [1.49, 0.03510213515679579],
    [1.5, 0.033894853524689274],
    [2.2, 0.0018628462979818894],
    [5, 1.5374597944280351e-12],
    [20, 5.3958656116079005e-176],
  ];
  for (const [x, value] of table) assertNear(erfc(x) / value, 1, 2e-14, `erfc(${x})`);
});

test("the normal distribution has its textbook values", () => {
  assertNear([normcdf(0), normcdf(1.959963984540054), normpdf(0) ** -2], [0.5, 0.975, 2 * Math.PI], 1e-15);
  assert.equal([erf(0), erf(-Infinity), erf(Infinity), erf(NaN)], [0, -1, 1, NaN]);
});

test("derivatives of a whole power vanish past its degree, also at zero", () => {
  assert.equal(
    [1, 2, 3].map((k) => powerDerivative(0, 2, k)),
    [0, 2, 0],
  );
  assertNear(powerDerivative(4, 0.5, 2), -1 / 32, 1e-16);
});

test("the gamma function and the normal quantile meet their identities", () => {
  for (const x of [0.01, 0.3, 1.5, 7.25, 40]) {
    assertNear(logGamma(x + 1) - logGamma(x), Math.log(x), 1e-13);
    assertNear(polygamma(x + 1, 0) - polygamma(x, 0), 1 / x, 1e-12);
  }
  assertNear(
    [gammaFunction(-0.5), gammaFunction(6), polygamma(1, 1)],
    [-2 * Math.sqrt(Math.PI), 120, Math.PI ** 2 / 6],
    1e-13,
  );
  for (const p of [1e-300, 1e-20, 1e-4, 0.1, 0.2, 0.3, 0.49, 0.8]) assertNear(normcdf(normalQuantile(p)) / p, 1, 1e-12);
});

test.run();
