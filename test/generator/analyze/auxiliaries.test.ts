import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/index.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const model = (equation) =>
  modelFrom(`var x y; varexo e; model; x = 0.5*x(-1) + e; y = ${equation}; end; shocks; var e = 1; end;`);
const definitions = (equation) => model(equation).auxiliaries.map(({ definition }) => definition);
const response = (equation) => createSolver(model(equation)).solve().irf("e", { periods: 5 }).y;

test("long lags, of variables and of shocks, delay the response", () => {
  assertNear(response("x(-3)"), [0, 0, 0, 1, 0.5], 1e-12);
  assertNear(response("e(-2)"), [0, 0, 1, 0, 0], 1e-12);
});

test("long leads look ahead, and future shocks are expected to be zero", () => {
  assertNear(response("8*x(+3) + e(+2)"), [1, 0.5, 0.25, 0.125, 0.0625], 1e-12);
});

test("a lead inside a nonlinear term moves with the whole term", () => {
  assert.equal(definitions("exp(x(+2))"), ["exp(x(+1))"]);
  assert.equal(definitions("x(+2)*x(+1)"), ["x(+1)*x"]);
  assert.equal(definitions("exp(e(+1))"), ["exp(e)"]);
});

test("a factor that is already known stays outside", () => {
  assert.equal(definitions("x(-1)*x(+2)/(2 + x)"), ["x(+1)"]);
});

test("chains are shared, and new names avoid the author's", () => {
  assert.equal(definitions("x(-2) + x(-3) + x(+2) + x(+3)"), ["x(+1)", "x(+2)", "x(-1)", "x(-2)"]);
  const { auxiliaries } = modelFrom("var x aux_x_lag1; model; x = 0.5*x(-2); aux_x_lag1 = x; end;");
  assert.is.not(auxiliaries[0].name, "aux_x_lag1");
});

test("timing gives the four types of variable", () => {
  const { timing } = modelFrom("var s b f m; model; s = b; b = b(-1)/2; f = f(+1)/2; m = m(-1)/4 + m(+1)/4; end;");
  assert.equal(timing, { backward: [1, 3], forward: [2, 3] });
});

test.run();
