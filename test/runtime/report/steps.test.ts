import { test } from "uvu";
import * as assert from "uvu/assert";
import { asText } from "../../../runtime/report/as-text.js";
import { present } from "../../../runtime/report/present/presenters.js";
import { sparkline } from "../../../runtime/report/sparkline.js";
import { modelFrom, runText } from "../../support/model.js";

const style = { color: false, width: 100 };

const MODEL = `var y (long_name='Output') z p flat; varexo e u;
model;
[name='Demand'] y = 2 + 0.5*z(-2) + u(-1);
z = 0.6*z(-1) + e;
p = p(-1) + u;
flat = 3;
end;
shocks; var e = 0.64; var u = 0.75; end;`;
const model = modelFrom(MODEL);
const stepOf = (commands) => runText(MODEL + commands).last;

/** The text, with runs of spaces squeezed. */
function show(step, options = {}, variables = []) {
  return asText(present(step, model, { options, variables, parameters: {} }), model, style).replace(/ +/g, " ");
}

test("steady shows levels beside long names", () => {
  assert.is(show(stepOf("steady;")), "STEADY STATE\n y 2.000000 Output\n z 0\n p 0\n flat 3.000000");
});

test("check shows the roots and the verdict", () => {
  const eigenvalues = [
    { re: 0.3, im: -0.4, modulus: 0.5 },
    { re: Infinity, im: 0, modulus: Infinity },
  ];
  const determinacy = { verdict: "indeterminate", explosiveRoots: 1, forwardVariables: 2 };
  const text = show({ command: "check", eigenvalues, determinacy });
  assert.match(text, " 1 0.5000 0.3000 -0.4000\n 2 Inf Inf 0 explosive");
  assert.match(text, "1 explosive root for 2 forward-looking variables");
  assert.match(text, "many stable solutions");
});

test("stoch_simul shows each table", () => {
  const text = show(stepOf("stoch_simul(order=1, irf=4, ar=2);"));
  for (const part of [
    " variables 6 2 of them auxiliary\n static 2 ",
    " e 0.800000 0.640000",
    " z(-2) 0.500000 0 0 0",
    " u(-1) 1.000000 0 0 0",
    " y 2.0000 1.0000 1.0000 Output",
    "No moments for p: a unit root",
    "(in percent)\n e u\n y 25.00 75.00\n z 100.00 0.00\n\n",
    "CORRELATIONS\n y z\n y 1.0000 0.1800\n z 0.1800 1.0000\n\n",
    " z 0.6000 0.3600",
    "TO e\n period 1 2 4\n y 0 0 0.2400 ▁▁█▅\n z 0.8000 0.4800 0.1728 █▅▄▃\n\n",
  ]) {
    assert.ok(text.includes(part), `${part}\nis not in\n${text}`);
  }
});

test("options and a list of variables shorten what is shown", () => {
  const step = stepOf("stoch_simul(order=1);");
  assert.is(show(step, { print: false }), "");
  assert.not.match(show(step, { printFunctions: false }), "POLICY");
  assert.not.match(show(step, { printCorrelations: false }), "\nCORRELATIONS");
  assert.not.match(show(step, { graph: false }), "IMPULSE");
  assert.match(show(step, {}, ["z"]), "FUNCTIONS\n z\n steady state 0\n z(-1) 0.600000\n e 1.000000\n\n");
});

test("names the filter, the sample, and correlated shocks", () => {
  const step = stepOf("shocks; var e, u = 0.1; end; stoch_simul(order=1, periods=300, hp_filter=1600);");
  const text = show(step, { periods: 300, hpFilter: 1600 });
  assert.match(text, "(periods 101 to 300; seed 0; HP filter, lambda = 1600)");
  assert.match(text, "skewness");
  assert.match(text, " e 0.640000 0.100000");
});

test("labels terms of any order", () => {
  const step = stepOf("stoch_simul(order=1);");
  const coefficients = Float64Array.of(1, 0, 0, 0, 0, 0);
  const terms = [{ of: [], risk: 2 }, { of: ["z(-1)", "z(-1)", "e"] }, { of: ["e"], risk: 2 }];
  const rule = { ...step.rule, order: 3, terms: terms.map((term) => ({ ...term, coefficients })) };
  const text = show({ ...step, rule }, {}, ["y"]);
  assert.match(text, " (risk correction) 1.000000\n z(-1)^2 * e 1.000000\n e (risk) 1.000000");
});

test("a sparkline keeps a one-period spike of a long path", () => {
  assert.is(sparkline(Float64Array.from({ length: 200 }, (_, t) => Number(t === 15))), `▁█${"▁".repeat(18)}`);
});

test("resid shows each equation by its tag or text", () => {
  const text = show({ command: "resid", residuals: Float64Array.of(-2, 0, NaN, 1e-7) });
  assert.match(text, " 1 3 -2.000000 Demand\n 2 4 0 z = 0.6*z(-1) + e");
  assert.match(text, " 3 5 NaN ");
});

test.run();
