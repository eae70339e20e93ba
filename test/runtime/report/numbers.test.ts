import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatFixed, formatNumber } from "../../../runtime/report/numbers.js";

test("zero has no sign", () => {
  assert.is(formatFixed(-0.00001, 4), "0.0000");
  assert.is(formatFixed(-0, 2), "0.00");
  assert.is(formatNumber(-1e-17, 4), "0");
});

test("tiny and huge numbers keep their digits", () => {
  const shown = [-1.23456, 0.0012, 0.000123, -4.5e-9, 1234567.8, 1.5e21].map((value) => formatNumber(value, 4));
  assert.equal(shown, ["-1.2346", "0.0012", "1.23e-4", "-4.50e-9", "1234567.8000", "1.50e+21"]);
  assert.is(formatNumber(1e-18, 4, 0), "1.00e-18");
});

test("what is not a finite number says so", () => {
  assert.equal(
    [NaN, Infinity, -Infinity].map((value) => formatNumber(value, 4)),
    ["NaN", "Inf", "-Inf"],
  );
});

test.run();
