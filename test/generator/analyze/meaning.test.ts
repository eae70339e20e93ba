// What Dynare means by a file. Numbers without a formula are from Dynare 5.3.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/index.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const AR = "var y; varexo e; parameters a b; a = 0.5; b = 0.2; model; y = a*y(-1) + e; end;\n";
const STDERR = "shocks; var e; stderr 0.1; end;\n";
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code).filter((code) => code !== "short-horizon");

test("equations that are linear are at order 1 for relative_irf and loglinear", () => {
  assertNear(runText(`${AR}${STDERR} stoch_simul(relative_irf, irf=3);`).last.irfs.e.y, [100, 50, 25], 1e-13);
  const { last } = runText(`${AR.replace("+ e", "+ 1 + e")}${STDERR} stoch_simul(loglinear, irf=2);`);
  assertNear([last.order, ...last.irfs.e.y], [1, 0.05, 0.025], 1e-13);
});

test("periods = N is the command", () => {
  assertNear(
    runText(`${AR} shocks; var e; periods 1; values 1; end;\nperiods = 3;\nsimul;`).last.paths.y,
    [0, 1, 0.5, 0.25],
    0,
  );
  assert.is(runText(`${AR}${STDERR}periods = 500;\nstoch_simul(irf=0);`).last.simulation.y.length, 500);
  assert.is(runText(`${AR}periods = 2*3;\nsimul;`).error.code, "syntax");
});

test("mcp tags follow the options in force", () => {
  const model = `var r; varexo e; model; [mcp='r>0'] r = 0.5*r(-1) + 0.1*r(+1) + 0.4 + e; end;
    initval; r = 1; end; shocks; var e; periods 1; values -3; end;\n`;
  for (const [commands, binds] of [
    ["options_.stack_solve_algo = 7;\noptions_.solve_algo = 10;\nsimul(periods=3);", true],
    ["simul(periods=3, solve_algo=10); simul(stack_solve_algo=7);", true],
    ["simul(periods=3, stack_solve_algo=7, solve_algo=10); simul(stack_solve_algo=0);", false],
    ["simul(periods=3, stack_solve_algo=7, solve_algo=10); simul(solve_algo=4);", false],
    ["simul(periods=3, lmmcp); simul(stack_solve_algo=0);", true],
    ["simul(periods=3, lmmcp);\noptions_.lmmcp.status = 0;\nsimul;", false],
  ])
    assertNear(runText(model + commands).last.paths.r[1], binds ? 0 : -13 / 6, 1e-12, commands);
});

test("steady keeps to a bound under solve_algo=10, and otherwise warns", () => {
  for (const equation of ["[mcp='r>0'] r = 0.5*r(-1) - 1 + e", "r = 0.5*r(-1) - 1 + e ⟂ r > 0"]) {
    const model = `var r y; varexo e; model; ${equation}; y = exp(r); end; initval; r = 1; end;`;
    assert.equal(runText(`${model} steady(solve_algo=10);`).last.steadyState, { r: 0, y: 1 });
    assert.equal(codes(runText(`${model} steady;`)), ["bound-ignored"]);
    assert.is(runText(`${model} steady(solve_algo=10); stoch_simul;`).error.code, "unsupported");
  }
});

test("STEADY_STATE() is the value in force when the solver runs", () => {
  const { last } = runText(`var y; varexo e; model; y = 0.5*y(-1) + 0.2*y(+1) + e + 0.1*STEADY_STATE(y); end;
    initval; e = 0.2; y = 0.5; end; perfect_foresight_setup(periods=3); steady; perfect_foresight_solver;`);
  assertNear(last.paths.y.subarray(1, 4), [0.71375, 0.81875, 0.809375], 1e-12);
});

test("only steady, resid and stoch_simul put steady_state_model's parameters in force", () => {
  const model = `var y; varexo e; parameters s; s = 0.1; model; y = 0.5*y(-1) + 0.1*y(+1) + s*e; end;
    steady_state_model; s = 0.3; y = 0; end;`;
  for (const [command, stderr] of [
    ["check;", 0.1],
    ["resid;", 0.3],
    ["steady;", 0.3],
    ["", 0.1],
  ]) {
    const text = `${model} ${command} shocks; var e; stderr s; end; stoch_simul(order=1);`;
    assertNear(runText(text).last.shockCovariance.e.e, stderr ** 2, 1e-15, command);
    assertNear(createSolver(modelFrom(text)).solve().shockCovariance.e.e, stderr ** 2, 1e-15, command);
  }
  const run = runText(`${model} shocks; var e; periods 1; values 1; end; simul(periods=3);`);
  assertNear(run.last.paths.y[1], 0.95 / 9, 1e-12);
  assert.equal(codes(run), ["closed-form-parameters"]);
});

test("values are a list where that fits the periods, and otherwise one expression", () => {
  for (const [entry, values, warning] of [
    ["periods 1:2; values a - b", [0.3, 0.3, 0]],
    ["periods 1:2; values 0.1+0.2", [0.3, 0.3, 0]],
    ["periods 1; values a -b", [0.3, 0, 0]],
    ["periods 1; values 2 * a^-1 / 8", [0.5, 0, 0]],
    ["periods 1; values log(2)", [Math.LN2, 0, 0]],
    ["periods 1 2; values 1 - 2", [1, -2, 0]],
    ["periods 1 2; values a + b 1", [0.7, 1, 0]],
    ["periods 1:2; values [1;2]", [1, 2, 0]],
    ["periods 1:3; values (0.01*v + a)", [0.51, 0.52, 0.53]],
    ["periods 1:3; values 1 -2 3", [1, -2, 3]],
    ["periods 1:2; values 1, -2", [1, -2, 0]],
    ["periods 1:2; values 1 -2", [1, -2, 0], "ambiguous-values"],
  ]) {
    const run = runText(`${AR}v = [1;2;3];\nshocks; var e; ${entry}; end; simul(periods=3);`);
    assert.equal(codes(run), warning ? [warning] : [], entry);
    assertNear(run.last.shockPaths.e.subarray(1), values, 1e-15, entry);
  }
});

test("Sigma_e_ may be any matrix expression, in alphabetical order", () => {
  const run = (line) => runText(`var y; varexo u, e; model; y = 0.5*y(-1) + e + u; end;\n${line}\nstoch_simul;`);
  assert.equal(run("Sigma_e_ = 0.5*eye(2);").last.shockCovariance, { u: { u: 0.5, e: 0 }, e: { u: 0, e: 0.5 } });
  assert.equal(run("Sigma_e_ = [1 0; 0 3]/2;").last.shockCovariance, { u: { u: 1.5, e: 0 }, e: { u: 0, e: 0.5 } });
  assert.equal(codes(run("Sigma_e_ = diag([1 2]);")), ["old-covariance"]);
  for (const line of ["Sigma_e_ = magic(2);", "Sigma_e_(1,1) = 1;", "Sigma_e = 1;"])
    assert.is(run(line).error.code, "unsupported", line);
  assert.is(run("Sigma_e_ = 1;").error.code, "invalid-covariance");
});

test("Sigma_e_ = 1 gives the risk correction that Dynare gives for a shocks block", () => {
  const { rule } = runText(`var c k; varexo e; model; exp(c) + exp(k) = exp(a)*exp(k(-1))^0.3;
    exp(-2*c) = 0.95*exp(-2*c(+1))*exp(a(+1))*0.3*exp(k)^(-0.7); [endogenous='a'] a = e; end;\nSigma_e_ = 1;\nstoch_simul(irf=0);`).last;
  assertNear(rule.terms.find(({ risk }) => risk).coefficients[0], -0.0960718, 1e-6);
});

test("a signed exponent takes the next power with it", () => {
  const run = runText("var y; parameters b; b = 2^-3^2; model; y = b + 2^-3^-2*8; end; steady;");
  assertNear(run.last.steadyState.y, 2 ** -9 + 8 * 2 ** -(1 / 9), 1e-15);
  assert.equal(codes(run), ["ambiguous-power"]);
});

test("unit_root_vars, solve_tolf and the options of check reach the steady state", () => {
  const model = `var y; varexo e; model; y = 0.7*y(-1) + 1 + e; end; steady_state_model; y = 3.333; end;${STDERR}`;
  assert.is(runText(`${model} steady;`).error.code, "steady-state");
  for (const line of [
    "unit_root_vars y;",
    "options_.solve_tolf = 1e-3;",
    "options_.steadystate.nocheck = 1;",
    "check(tolf=1e-3, maxit=9);",
    "check(nocheck);",
  ])
    assert.is(runText(`${model}${line}\nsteady;`).last.steadyState.y, 3.333, line);
});

test("no option on the first line is ignored that could change a number", () => {
  const run = (options) => runText(`// --+ options: ${options} +--\n${AR} steady;`);
  assert.equal(codes(run("nostrict json=compute, -DN=[1, 2]")), []);
  assert.is(run("exclude_eqs=[a, b]").error.code, "undeclared-name");
  assert.match(run("nostrct").error.message, 'Did you mean "nostrict"');
});

test("a shock in period 0 counts, with a warning", () => {
  const run = runText(
    "var y; varexo e; model; y = e(-1); end; shocks; var e; periods 0; values 1; end; simul(periods=2);",
  );
  assert.equal([run.last.paths.y[1 - run.last.firstPeriod], codes(run)], [1, ["period-zero"]]);
});

test("a SolveDSGE shock may be dated (+1), if it always is", () => {
  const file = (terms) =>
    `states:\nz\nend\njumps:\ny\nend\nshocks:\ne\nend\nparameters:\nend\nequations:\nz(+1) = 0.5*z + ${terms}\ny = z\nend\n`;
  const run = runText(file("0.01*e(+1)"));
  assert.equal([run.last.stateSpace.k, codes(run)], [[[0.01]], ["dated-shock"]]);
  assert.is(runText(file("e + e(+1)")).error.code, "unsupported");
  assert.is(runText(file("e + sign(e)"), { options: { order: 2 } }, { order: 2 }).error.code, "unsupported");
});

test('a missing ";" after a declaration is reported as that', () => {
  for (const [text, name] of [
    ["var y\nvarexo e; model; y = e; end;", "y"],
    ["var y; varexo e\nparameters a; a = 1; model; y = a*e; end;", "e"],
    ["var y; parameters a b\na = 1; model; y = a; end;", "b"],
    ["var y; varexo e // shocks\n\nmodel(linear); y = e; end;", "e"],
    ["var y; varexo e $u$ (long_name='x') model; y = e; end;", "e"],
  ]) {
    const { diagnostics } = runText(text);
    assert.equal(
      diagnostics.map(({ message, line }) => [message.split(",")[0], line]),
      [[`A ";" is missing after ${name}`, 1]],
      text,
    );
  }
  assert.not(runText("var y,\nshocks;\nmodel; y = 1; shocks = 2; end; steady;").error);
});

test("no note promises that nothing depends on a line that an error needs", () => {
  const { diagnostics, error } = runText(`${AR}par.rho = rand;\nset_param_value('a', par.rho);\nsteady;`);
  assert.match(error.message, /function rand, and line 3 needs/);
  assert.not(diagnostics.some(({ message }) => message.includes("no result depends")));
});

test.run();
