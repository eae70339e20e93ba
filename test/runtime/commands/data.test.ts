import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../../generator/run-text.js";
import { matFile } from "../../../runtime/report/mat-file.js";
import { AR, AR_DATA, ECONOMY, ECONOMY_CSV, arLikelihood, logNormal } from "../../support/economy.js";
import { assertNear } from "../../support/near.js";

const START = "estimation(mode_compute=0, mh_replic=0";
const withData = (text, y = AR_DATA, more = {}) => runText(text, { data: { y, ...more } });
const startOf = (text, y?) => withData(text, y).steps[0].start;
const withFiles = (text, files) => runText(text, { readFile: (path) => files[path] });

function assertFinding({ diagnostics }, code: string, message: RegExp) {
  assert.match(diagnostics.find((found) => found.code === code)?.message ?? JSON.stringify(diagnostics), message);
}

test("estimation starts from the stated value, else the prior's mean, and later commands use those", () => {
  const { steps } = withData(`${AR} estimated_params; rho, 0.7, normal_pdf, 0.5, 0.1; mu, normal_pdf, 2.1, 1; end;
    ${START}); steady;`);
  assertNear(steps[0].start.logLikelihood, arLikelihood(AR_DATA, 0.7, 2.1), 1e-13);
  assertNear(steps[0].start.logPrior, logNormal(0.7, 0.5, 0.01) + logNormal(0, 0, 1), 1e-13);
  assert.is(steps[1].steadyState.y, 2.1);
});

test("estimated_params_init and _remove change the list", () => {
  const { values } = startOf(`${AR} estimated_params; rho, 0.7; mu, 1; stderr e, 1; end;
    estimated_params_init; stderr e, 0.2; end; estimated_params_remove; mu; end; ${START});`);
  assert.equal(values, { rho: 0.7, "stderr e": 0.2 });
});

test("trends, prefilter and loglinear give the likelihood of the transformed data", () => {
  const trended = AR_DATA.map((value, t) => value + 0.1 * (t + 1));
  const window = startOf(`${AR} observation_trends; y (rho/5); end; ${START}, first_obs=3);`, trended);
  assertNear(window.logLikelihood, arLikelihood(AR_DATA.slice(2)), 1e-12);
  const mean = AR_DATA.reduce((a, b) => a + b) / AR_DATA.length;
  assertNear(startOf(`${AR} mu = 0; ${START}, prefilter=1);`).logLikelihood, arLikelihood(AR_DATA, 0.5, mean), 1e-12);
  const inLogs = arLikelihood(AR_DATA.map(Math.log), 0.5, Math.log(2), 0.15);
  assertNear(startOf(`${AR} ${START}, loglinear);`).logLikelihood, inLogs, 1e-12);
  assertNear(startOf(`${AR} ${START}, loglinear, logdata);`, AR_DATA.map(Math.log)).logLikelihood, inLogs, 1e-12);
});

test("a measurement error adds to the variance of white noise", () => {
  const { logLikelihood } = startOf(`${AR} rho = 0; estimated_params; stderr y, 0.4; end; ${START});`);
  assertNear(logLikelihood, arLikelihood(AR_DATA, 0, 2, 0.5), 1e-13);
});

test("a mode file gives the first values by their names", () => {
  const mode = matFile([
    ["xparam1", Float64Array.of(0.25, 0.6)],
    ["parameter_names", ["e", "rho"]],
  ]);
  const text = `${AR} estimated_params; rho, 0.1; stderr e, 1; end; ${START}, datafile=d, mode_file=m_mode);`;
  const { steps } = withFiles(text, { "m_mode.mat": mode, "d.m": `y = [${AR_DATA}]';` });
  assertNear(steps[0].start.logLikelihood, arLikelihood(AR_DATA, 0.6, 2, 0.25), 1e-13);
});

test("a forecast with announced shocks is the perfect-foresight path of a linear model", () => {
  const model = `var y k; varexo e; varexo_det g; model; y = 0.6*y(+1) + 0.2*k(-1) + g + e; k = 0.5*k(-1) + 0.2*y; end;
    histval; k(0) = 1; end; shocks; var g; periods 3:4; values 0.5; end;`;
  const { mean } = runText(`${model} shocks; var e = 1; end; stoch_simul(order=1); forecast(periods=8);`).steps[1]
    .forecast;
  assertNear(mean.y, runText(`${model} simul(periods=200);`).steps[0].paths.y.slice(1, 9), 1e-10);
});

test("smoother2histval starts a forecast from a period of the sample, with its dates", () => {
  const text = `${ECONOMY} calib_smoother(datafile=economy, filtered_vars); smoother2histval(period=10);
    stoch_simul(order=1); forecast(periods=2);`;
  const { steps } = withFiles(text, { "economy.csv": ECONOMY_CSV });
  const [{ variables }, { mean, dates }] = [steps[0].smoother, steps.at(-1).forecast];
  assertNear(mean.d, [0.85 * variables.d[9], 0.85 ** 2 * variables.d[9]], 1e-12);
  assert.equal(dates, ["1997Q3", "1997Q4"]);
});

test("groups keep their names, and the initial conditions decay as the process does", () => {
  const { steps } = withData(`${AR} shock_groups; All = e; end; calib_smoother;
    shock_decomposition(use_shock_groups, init_state=1); initial_condition_decomposition;`);
  const decay = AR_DATA.map((_, t) => 0.1 * 0.5 ** t);
  assert.equal(Object.keys(steps[1].groups.y), ["All"]);
  assertNear([...steps[1].initial.y, ...steps[2].contributions.y.y], [...decay, ...decay], 1e-12);
});

test("histval_file and initval_file give the first values, and the shocks", () => {
  const model = "var y; varexo e; model; y = 0.5*y(-1) + e; end;";
  const files = { "p.csv": "date;Y;e\n2000Q1;9;0\n2000Q2;4;0\n2000Q3;0;1,5\n2000Q4;0;0" };
  const path = (command) =>
    withFiles(`${model} ${command}(datafile='p.csv', first_obs=2000Q2); simul(periods=2);`, files).steps[0].paths.y;
  assertNear([...path("histval_file"), ...path("initval_file")], [4, 2, 1, 4, 3.5, 1.75], 1e-12);
});

test("under loglinear, long lags are in logarithms too", () => {
  const model = (
    y,
    lag,
  ) => `var y; varexo e; model; ${y("y")} = 0.2 + 0.5*${y("y(-1)")} + 0.3*${y(`y(-${lag})`)} + e; end;
    initval; y = 2; end; shocks; var e = 0.01; end; varobs y;`;
  const [inLevels, inLogs] = [model((y) => `log(${y})`, 3), model((y) => y, 3)];
  const wide = startOf(`${inLogs} ${START}, lik_init=2);`, AR_DATA.map(Math.log)).logLikelihood;
  assertNear(startOf(`${inLevels} ${START}, lik_init=2, loglinear);`).logLikelihood, wide, 1e-10);
  const { steps } = runText(`${inLevels} histval; y(0) = 2; y(-1) = 2; y(-2) = 2; end;
    stoch_simul(order=1, loglinear); forecast(periods=1);`);
  assertNear(steps[1].forecast.mean.y, [0.2 + 0.8 * Math.log(2)], 1e-10);
});

test("a forecast from the end of the sample knows the announced shocks", () => {
  const text = `${AR.replace("+ e;", "+ e + g;").replace("varexo e;", "varexo e; varexo_det g;")}
    shocks; var g; periods 2; values 10; end; ${START}, forecast=3);`;
  assertNear(withData(text, [2.5, 2]).steps[0].forecast.mean.y, [2, 12, 7], 1e-12);
});

test("a period that a condition leaves out is free", () => {
  const { steps } = runText(`${AR} conditional_forecast_paths; var y; periods 2 4; values 3 3; end;
    conditional_forecast(parameter_set=calibration, controlled_varexo=(e), periods=5);`);
  assertNear(steps[0].conditional.mean.y, [2, 3, 2.5, 3, 2.5], 1e-12);
});

test("a measurement error can be set from outside the file", () => {
  const { steps } = runText(`${AR} rho = 0; ${START});`, { data: { y: AR_DATA }, parameters: { "stderr y": 0.4 } });
  assertNear(steps[0].start.logLikelihood, arLikelihood(AR_DATA, 0, 2, 0.5), 1e-13);
});

test("failures are told in the model's terms", () => {
  const three = (equation, shocks) =>
    withData(
      `var y x z; varexo e u w; model; y = 0.5*y(-1) + e; x = u; z = ${equation}; end;
      shocks; var e = 1; var u = 1; ${shocks} end; varobs y x z; calib_smoother;`,
      AR_DATA,
      { x: AR_DATA, z: AR_DATA },
    );
  assertFinding(three("y + w", ""), "singular-model", /more observed series than shocks: 3 series, and 2 shocks/);
  assertFinding(three("y - 2*x + 0*w", "var w = 1;"), "singular-model", /z is an exact combination of y, x/);
  assertFinding(withData(`${AR} rho = 1; calib_smoother;`), "no-stable-solution", /unit root, in y/);
  assertFinding(withData(`${AR} mu = 0; calib_smoother;`), "data-mean", /2.12\d* in the data, and 0 in the model/);
  assertFinding(withData(`${AR} shocks; var e = 900; end; calib_smoother;`), "data-scale", /deviation of y/);
  const scaled = `${AR} shocks; var e; stderr rho; end; estimated_params; rho, 0.6; end; ${START});`;
  assertFinding(withData(scaled), "derived-parameter", /stderr e keeps this value while rho/);
  const outside = withData(`${AR} estimated_params; rho, 1.2, beta_pdf, 0.5, 0.1; end; ${START});`);
  assertFinding(outside, "invalid-value", /rho starts at 1.2, outside its beta prior/);
});

test.run();
