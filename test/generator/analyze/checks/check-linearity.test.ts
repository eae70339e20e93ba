import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../../support/model.js";

const errorOf = (term) => runText(`var x; varexo e; parameters a; a = 2; model(linear);\nx = e + ${term}; end;`).error;

test("products, kinks and jumps are not linear", () => {
  for (const term of ["x*x(-1)", "e*x(+1)", "max(x(-1), 0)", "abs(x)", "(x > 0)", "exp(x(+2))"]) {
    assert.equal([errorOf(term).code, errorOf(term).line], ["not-linear", 2], term);
  }
});

test("any function of parameters is a coefficient", () => {
  assert.is(errorOf("x(-1)/exp(a)^2 + max(a, 1)*(a > 1)"), undefined);
});

test.run();
