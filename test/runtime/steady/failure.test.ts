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
  assert.match(message, /^x = -1 in the steady state, by equation 1[^]*log\(x\) with x = -1/);
  assert.is(evidence.values.x, -1);
});

test("says when a variable runs off to infinity", () => {
  assert.match(steadyFailure(equations("y", "exp(y) = 0;")).message, /infinity \(y = -/);
});

const withShock = (variables, body, guesses) => `varexo e; ${equations(variables, body, guesses)}`;

test("finds no steady state where every term only fades", () => {
  for (const [variables, body, guesses] of [
    ["x y", "exp(-x) = e; y = 0.5*y(-1) + x;", "x = 1;"],
    ["x", "exp(-x) = e;", "x = 1000;"],
    ["x y", "exp(-x - y) = e; y = x;", "x = 400; y = 400;"],
    ["x y", "1/x = e; y = x(-1);", "x = 1;"],
    ["x y", "1/(1 + x^2) = e; y = 2*x;", "x = 1;"],
    ["x y", "x - y = 1/x; x = y + e;", "x = 1; y = 1;"],
    ["x y", "tanh(x) = 1 + e; y = x + 1;", ""],
    ["x y", "normcdf(x) = e; y = x;", ""],
    ["x", "exp(-1e6*x) = e;", ""],
    ["x z", "exp(x) = z; z = 0.9*z(-1) + e;", "z = 1;"],
    ["x z", "x^(-2) = z^2; z = 0.9*z(-1) + e;", "z = 1; x = 1;"],
  ])
    assert.is(steadyFailure(withShock(variables, body, guesses)).code, "steady-state", body);
});

test("puts first the value that an equation forces, and does not advise better guesses", () => {
  const rest = "c + k = y + 0.975*k(-1); 1/c = 0.99/c(+1)*(0.33*y(+1)/k + 0.975);";
  for (const [variables, body, start] of [
    ["z y c k", `z = 0.9*z(-1) + e; y = z*k(-1)^0.33; ${rest}`, "z = 0 in the steady state, by equation 1"],
    ["z y c k", `z = 1.02*z(-1); y = z^0.67*k(-1)^0.33 + e; ${rest}`, "z = 0 in the steady state, by equation 1"],
    ["z y c k a", `a = 2*z; z = 0.9*z(-1) + e; y = a*k(-1)^0.33; ${rest}`, "z = 0 in the steady state, by equation 2"],
  ]) {
    const { message, hint } = steadyFailure(withShock(variables, body, "z = 1; y = 3; k = 28; c = 2;"));
    assert.ok(message.startsWith(start), message);
    assert.not.match(hint, "guess");
  }
});

test("does not blame a process that rightly rests at 0", () => {
  const { message } = steadyFailure(withShock("z y", "z = 0.9*z(-1) + e; y^2 + z*y + 1 = 0;", "y = 1;"));
  assert.not.match(message, /^z = 0/);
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
