import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/index.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const SHOCK = "shocks; var e = 1; end;";
const response = (text) =>
  createSolver(modelFrom(`varexo e; ${text} ${SHOCK}`))
    .solve()
    .irf("e", { periods: 3 }).y;

test("a predetermined variable is dated when it is decided", () => {
  assertNear(response("var k y; predetermined_variables k; model; k(+1) = 0.5*k + e; y = k; end;"), [0, 1, 0.5], 1e-14);
});

test("STEADY_STATE is a constant, and EXPECTATION(-1) does not know today's shock", () => {
  assertNear(
    response("var x y; model; x = 1 + 0.5*x(-1) + e; y = x/STEADY_STATE(x^2); end;"),
    [0.25, 0.125, 0.0625],
    1e-14,
  );
  assertNear(response("var x y; model; x = 0.5*x(-1) + e; y = EXPECTATION(-1)(x(+1)); end;"), [0, 0.25, 0.125], 1e-14);
});

test("a [static] equation pins the steady state of its [dynamic] partner", () => {
  const text = "var y; model; [dynamic] y = y(-1) + e; [static] y = 5; end;";
  assert.is(runText(`varexo e; ${text} steady;`).last.steadyState.y, 5);
  assertNear(response(text), [1, 1, 1], 1e-14);
  assert.is(runText("var y; model; y = 1; [static] y = 5; end;").error.code, "equation-count");
});

test("several model blocks make one model, which can declare its own names", () => {
  const text = "model; [endogenous='x'] x = a|p; end;\na = 2;\nmodel; y|e = 2*x + e|x; end; steady;";
  assert.equal(runText(text).last.steadyState, { x: 2, y: 4 });
});

test("var(log) moves the state into logarithms, and reports levels", () => {
  const text = "var(log) y; model; y = 2^0.5*y(-1)^0.5*exp(e); end; initval; y = 1; end;";
  assertNear(response(text), [2, 1, 0.5], 1e-12);
  assert.equal(modelFrom(`varexo e; ${text}`).timing.backward, [1]);
});

test("shocks(overwrite) forgets the earlier blocks", () => {
  const { last } = runText(
    `var y; varexo e u; model(linear); y = e + u; end; ${SHOCK} shocks(overwrite); var u = 4; end; stoch_simul;`,
  );
  assert.is(last.moments.variance.y, 4);
});

test("steady(nocheck) takes the closed form as it is, with a warning", () => {
  const { last, diagnostics } = runText("var y; model; y = 1; end; steady_state_model; y = 2; end; steady(nocheck);");
  assert.equal([last.steadyState.y, diagnostics[0].severity], [2, "warning"]);
});

test("the blocks of estimation leave the calibration as the defaults", () => {
  const text = `var y; varexo e; parameters a; a = 3; model; y = a + e; end; varobs y;
    estimated_params; a, 1, normal_pdf, 0, 5; stderr e, inv_gamma_pdf, 0.1, inf; end; write_latex_static_model; steady;\nestimation(datafile='a;b');`;
  const { steps, error } = runText(text);
  assert.equal([steps.length, error.code, error.line], [1, "file", 3]);
  assert.is(createSolver(modelFrom(text)).solve().steadyState.y, 3);
});

test("several faults are reported at once, each with its suggestion", () => {
  const { diagnostics } = runText(
    "var out; parameters rho; model; out = rh0*ouy(-1); end; stoch_simul(ordre=1, graph_format=(eps, pdf)) otu;",
  );
  assert.equal(
    diagnostics.map(({ message }) => /mean "(\w+)"/.exec(message)[1]),
    ["rho", "out", "order", "out"],
  );
});

test("the log deviation of a negative variable from its negative level is real, as in MATLAB", () => {
  const text = "var x y; parameters level; level = -2; model; x = level + e; y = log(x) - log(level); end;";
  assertNear(response(text), [-0.5, 0, 0], 1e-14);
});

test("a NaN is traced to its operation", () => {
  const { error } = runText("var c y; model; y = 1;\nlog(-c^2) = y; end; initval; y = 1; end; steady;");
  assert.equal([error.code, error.line], ["steady-state", 2]);
  assert.match(error.message, "log(-c^2) with c = 0; c has no initval");
});

test.run();
