import { test } from "uvu";
import * as assert from "uvu/assert";
import { equations, steadyFailure } from "../../support/steady.js";

test("names the equation without a solution, and leaves the guess alone", () => {
  const failure = steadyFailure(equations("x y z", "x = 1;\n[name='Euler'] y^2 + x = 0;\nz = y + 100;", "y = 3;"));
  assert.is(failure.line, 3);
  assert.match(failure.message, /equation 2 "Euler" \(line 3\)/);
  assert.ok(failure.hint);
  assert.equal([...failure.y], [0, 3, 0]);
  const { residuals, values } = failure.evidence;
  assert.equal(residuals, [{ equation: 2, residual: values.y ** 2 + values.x }]);
});

test("reports an undefined residual at the user's own guess", () => {
  const { line, evidence, message } = steadyFailure(equations("x y", "x = 100;\nlog(-y^2) = x;", "y = 2;"));
  assert.is(line, 3);
  assert.match(message, "at the initial guess");
  assert.equal(evidence.values, { x: 0, y: 2 });
  assert.ok(Number.isNaN(evidence.residuals[0].residual));
});

test("does not blame the guess for a value that other equations force", () => {
  const { evidence, message } = steadyFailure(equations("x y", "x = -1;\ny = log(x);", "x = 2;"));
  assert.match(message, "that the other equations require");
  assert.is(evidence.values.x, -1);
});

test("says when a variable runs off to infinity", () => {
  assert.match(steadyFailure(equations("y", "exp(y) = 0;")).message, /infinity \(y = -/);
});

test("explains a unit root with a drift", () => {
  assert.match(steadyFailure(equations("y", "y = y(-1) + 1e-7;")).hint, "drift");
});

test("lists a wrong closed form's residuals, NaN first and then by size", () => {
  const text = equations("a b c d", "a = 1;\nb = 5;\nc = log(-a);\nd = 1;");
  const { line, evidence, hint } = steadyFailure(`${text} steady_state_model; a = 2; c = 0; d = 1; end;`);
  assert.is(line, 4);
  assert.equal(
    evidence.residuals.map(({ equation }) => equation),
    [3, 2, 1],
  );
  assert.match(hint, "no value to b");
});

test("refuses a closed form that is not finite, even where no residual shows it", () => {
  const text = `${equations("y", "1/y = 0;")} steady_state_model; y = exp(1000); end;`;
  assert.match(steadyFailure(text).message, "y = Infinity");
});

test.run();
