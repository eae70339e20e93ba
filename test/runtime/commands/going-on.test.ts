import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const AR = "var y; varexo e u; parameters r; r = 0.5; model; y = r*y(-1) + e + u; end;\n";
const SHOCKS = "shocks; var e = 1; var u = 3; end;\n";
const warnings = ({ diagnostics, error }) => (assert.not(error), diagnostics.map(({ code }) => code));

test("under noprint, a failed stoch_simul gives a warning and no step", () => {
  const run = runText(`${AR}${SHOCKS} r = 1.2; stoch_simul(order=1, noprint); r = 0.5; stoch_simul(order=1);`);
  assert.equal([warnings(run), run.steps.length], [["no-stable-solution"], 1]);
  assertNear(run.last.moments.variance.y, 16 / 3, 1e-13);
  assert.is(runText(`${AR}${SHOCKS} r = 1.2; stoch_simul(order=1);`).error.code, "no-stable-solution");
  assert.is(
    runText("var y; parameters a; model; y = a; end; stoch_simul(noprint);").error.code,
    "unassigned-parameter",
  );
});

test("periods not above drop leave out only the moments", () => {
  const run = runText(`${AR}${SHOCKS} stoch_simul(order=1, periods=100, irf=2);`);
  assert.equal([warnings(run), run.last.moments, [...run.last.irfs.e.y]], [["no-moments"], undefined, [1, 0.5]]);
});

test("a response that explodes is left out, and the others stay", () => {
  const run = runText(`var x y; varexo e u; model; x = 0.5*x(-1) + x(-1)^2 + e; y = u; end;
    shocks; var e = 1e-4; var u = 1; corr e, u = 0; end; stoch_simul(order=2); shocks; var e = 1; end; stoch_simul(order=2);`);
  assert.equal([warnings(run), run.steps.map(({ irfs }) => Object.keys(irfs))], [["explosive-path"], [["e", "u"], []]]);
  assert.ok(run.last.moments);
});

test("a simulation has a variance decomposition, of orthogonal shocks one at a time", () => {
  const sharesOf = (more) =>
    Object.values(
      runText(`${AR}${SHOCKS}${more} stoch_simul(order=1, periods=40000);`).last.moments.varianceDecomposition.y,
    );
  assertNear(sharesOf(""), [25, 75], 0.03);
  assertNear(sharesOf("shocks; var u = 1; corr e, u = 0.8; end;"), [90, 10], 0.03);
  assert.not(runText(`${AR}${SHOCKS} stoch_simul(periods=400, nodecomposition);`).last.moments.varianceDecomposition);
});

test("shocks with no variance get a warning, where none has one or one is asked for", () => {
  assert.equal(warnings(runText(`${AR} stoch_simul;`)), ["no-variance"]);
  assert.equal(warnings(runText(`${AR} shocks; var e = 1; end; stoch_simul;`)), []);
  assert.equal(warnings(runText(`${AR} shocks; var e = 1; end; stoch_simul(irf_shocks=(u));`)), ["no-variance"]);
});

test("perturbing a corner or a jump gets a warning that names it", () => {
  const run = (term) => runText(`${AR.replace("+ u", `+ u + ${term}`)}${SHOCKS} stoch_simul(order=1);`).diagnostics;
  for (const [term, name] of [
    ["max(-1, e)", "max"],
    ["min(1, e)", "min"],
    ["0.1*abs(y(-1))", "abs"],
    ["sign(e)", "sign"],
    ["(u > 1)", "a comparison"],
  ]) {
    const [{ code, message, hint }] = run(term);
    assert.equal(
      [code, message.includes(`${name} on line 1`), hint.includes("simul")],
      ["kink-ignored", true, true],
      term,
    );
  }
  assert.equal(run("max(r, 0)*e"), []);
});

test("a file keeps Dynare's grid for the band-pass filter, and says when it is off", () => {
  const run = (options) =>
    runText(`${AR} r = 0.95; shocks; var e = 1; end; stoch_simul(order=1, bandpass_filter=[6 32]${options});`);
  for (const options of ["", ", ar=300"]) {
    assertNear(run(options).last.moments.variance.y, 1.42488, 1e-5);
    assert.match(run(options).diagnostics[0].message, "exactly 1.37315");
  }
  assert.equal(warnings(run(", filtered_theoretical_moments_grid=65536")), []);
});

test("a value that a process forces comes first when it spoils the derivatives", () => {
  const { error } = runText(
    "var x y; model; x = 0.9*x(-1); y = 0.5*y(-1) + x^0.3*y(-1)^0.2; end; stoch_simul(order=1);",
  );
  assert.match(error.message, /^x = 0 in the steady state, by equation 1/);
});

test("order 3 expands around a shock's level, and says that Dynare does not", () => {
  const { last, diagnostics } = runText(
    "var y; varexo e; model; y = exp(e); end; initval; e = 1; end; shocks; var e = 1; end; stoch_simul(order=3, irf=0, nomoments);",
  );
  assertNear(last.rule.terms.find(({ of, risk }) => of.join() === "e" && !risk).coefficients[0], Math.E, 1e-12);
  assert.ok(diagnostics.some(({ code }) => code === "differs-from-dynare"));
});

test.run();
