import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { verifyDerivatives } from "../../../generator/inspect/verify.js";
import { inspect } from "../../../generator/node/index.js";
import { ROOT, saddlepath } from "../../support/cli.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const RBC = readFileSync(join(ROOT, "examples/rbc.mod"), "utf8");
const HEAD = "var x y; varexo e; parameters a b; a = 0.3; b = 2.5;";
const withEquation = (equation: string) =>
  `${HEAD} model; # m = a*x(-1)/y + b; ${equation}; y = 1.3; end; steady_state_model; x = 0.7; y = 1.3; end; steady(nocheck);`;

test("formulas parse back to the same values, and read as a person would write them", () => {
  for (const equation of [
    "x^(-b) = a*x(+1)^(-b)*(1 - a + b*exp(y(+1) + e)*x(-1)^(a - 1))",
    "log(x/y) - log(m) = -(x - y)^2/(3*m) + 1/(1/x + 1/y)",
    "max(x*y, y(-1)^2) + min(a, -x^3) = abs(x - y)*sqrt(m) - (x > a)*x^y",
    "normcdf(x*y)*atan(x(+1)) = erf(m)/STEADY_STATE(y) - -x/2*y/4 + (x^a)^b",
  ]) {
    const [{ derivatives, residual }] = inspect(withEquation(equation), { order: 3 }).equations;
    assert.ok(derivatives.length > 5);
    for (const { formula, value } of [residual, ...derivatives]) {
      assert.not.match(
        formula,
        /(?<![\d.])1\*|\*1(?![\d.])|\+ -|- -|\^1(?![\d.])|\(\([^()]*\)\)|[*/+-] ?\(\w+\)/,
        formula,
      );
      assertNear(inspect(withEquation(`${formula} + x = x(-1)`)).equations[0].residual.value, value, 1e-11, formula);
    }
  }
});

test("an equation by name, and a variable by date", () => {
  const { equations } = inspect(RBC, { equation: "Production", wrt: "k(-1)" });
  assert.equal(
    equations.map(({ number, derivatives }) => [number, derivatives.map(({ formula }) => formula)]),
    [[3, ["-alpha*exp(z)*k(-1)^(alpha - 1)*n^(1 - alpha)"]]],
  );
  // The marginal product of capital is 1/β − 1 + δ.
  assertNear(equations[0].derivatives[0].value, -(1 / 0.99 - 1 + 0.025), 1e-12);
  assert.is(inspect(RBC, { equation: 5, wrt: "k", static: true }).equations[0].derivatives[0].formula, "delta");
  assert.throws(() => inspect(RBC, { equation: "Producton" }), /Did you mean "Production"/);
  assert.throws(() => inspect(RBC, { wrt: "k(+1)" }), /No equation has/);
});

test("without a steady state, values are at the initial guess, and say so", () => {
  const found = inspect("var x; model; x^2 + 1 = 0; end; initval; x = 3; end; steady;");
  assert.equal(
    [found.valuesAt, found.equations[0].derivatives[0].value, found.diagnostics[0].code],
    ["initial-guess", 6, "steady-state"],
  );
});

test("verification passes on generated code, and finds a wrong or a missing derivative", () => {
  assert.ok(inspect(RBC, { verify: true, order: 3 }).verification.passed);
  const model = modelFrom("var x; model; x = x(-1)^3; end;");
  const point = { y: Float64Array.of(1), x: new Float64Array(0), p: new Float64Array(0) };
  for (const [sparsity, values] of [
    [
      [0, 1],
      [-3.01, 1],
    ],
    [[1], [1]],
  ]) {
    const dynamic = { ...model.dynamic, sparsity: [sparsity], jacobian: (...args) => args[3].set(values) };
    const { passed, worst } = verifyDerivatives({ ...model, dynamic, higher: undefined }, point);
    assert.equal([passed, worst[0].wrt], [false, ["x(-1)"]]);
  }
});

test("each format shows the derivative", () => {
  const shown = (format: string) =>
    saddlepath(["inspect", "examples/rbc.mod", "--equation", "1", "--wrt", "c", "--format", format]).stdout;
  assert.match(shown("text"), "-1/c^2");
  assert.match(shown("html"), "-1/c^2");
  assert.match(shown("latex"), "-\\frac{1}{{c}_{t}^{2}}");
  assert.is(JSON.parse(shown("json")).equations[0].derivatives[0].formula, "-1/c^2");
});

test.run();
