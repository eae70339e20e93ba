import { test } from "uvu";
import * as assert from "uvu/assert";
import { chooseFilter } from "../../../runtime/analysis/file-filters.js";
import { runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

// Figures with many digits are Dynare 5.3's.
const MODEL = `var y w; varexo e u;
  model; log(y) = 0.3 + 0.8*log(y(-1)) + e + 0.3*e(-1); w = 2 + 0.5*w(-1) + y*u; end;
  initval; y = exp(1.5); w = 4; end; shocks; var e = 0.01; var u = 0.04; corr e, u = 0.5; end;`;
const run = (options) => runText(`${MODEL} stoch_simul(order=1, irf=3, ${options});`);
const Y = Math.exp(1.5);

test("loglinear gives logarithms, but the steady state in levels", () => {
  const { steadyState, moments, irfs } = run("loglinear").last;
  assertNear([steadyState.y, moments.mean.y, moments.variance.y], [Y, 1.5, 0.01 * (1 + 1.1 ** 2 / 0.36)], 1e-12);
  assertNear(irfs.e.y, [0.1, 0.11, 0.088], 1e-12);
  assert.is(runText("var y; model; y = -1; end; stoch_simul(order=1, loglinear);").error.code, "steady-state");
});

test("relative_irf is 100 times the response to a unit shock, and irf_shocks picks the shocks", () => {
  const { irfs } = run("relative_irf, irf_shocks=(u)").last;
  assert.equal(Object.keys(irfs), ["u"]);
  assertNear(irfs.u.w, [100 * Y, 50 * Y, 25 * Y], 1e-12);
});

test("the conditional decomposition runs from the impact to the unconditional one", () => {
  const text =
    "var y a; varexo e u; model(linear); a = 0.5*a(-1) + e; y = a + u; end; shocks; var e = 1; var u = 1; end;";
  const { moments } = runText(`${text} stoch_simul(conditional_variance_decomposition=[1:2 200]);`).last;
  const shares = [1, 2, 200].map((horizon) => moments.conditionalVarianceDecomposition[horizon].y.e);
  assertNear(shares, [50, 100 * (1.25 / 2.25), 100 * (4 / 7)], 1e-12);
  assert.is(run("nodecomposition").last.moments.varianceDecomposition, undefined);
});

test("the ideal band-pass filter gives Dynare's moments", () => {
  const { moments } = run("bandpass_filter=[6 32]").last;
  // Dynare stopped its search for the steady state at a relative error of 2e-5.
  const scale = (Y / 4.481608380190096) ** 2;
  assertNear([moments.variance.y / scale, moments.autocorrelation.y[0]], [0.386111554635651, 0.886003610932757], 1e-9);
});

test("the sample filters give Dynare's series", () => {
  const filtered = (choice) =>
    chooseFilter({ hpFilter: 0, oneSidedHpFilter: 0, bandpass: [], ...choice }).forSample(60)(
      Float64Array.from({ length: 60 }, (_, i) => Math.sin((i + 1) ** 1.3) + 0.1 * (i + 1)),
    );
  assertNear(
    filtered({ bandpass: [6, 32] }).subarray(0, 3),
    [6.028519289734954e-3, 1.424866226160385e-2, -5.099103272690583e-3],
    1e-13,
  );
  const cycle = filtered({ oneSidedHpFilter: 1600 });
  assertNear([cycle[2], cycle[3], cycle[59]], [-0.2120016708306898, 0.3826614619573476, -0.5317367916256064], 1e-10);
});

test("two filters at once, or a one-sided filter without a sample, are refused", () => {
  assert.is(run("hp_filter=1600, bandpass_filter").error.code, "invalid-value");
  assert.is(run("one_sided_hp_filter=1600").error.code, "unsupported");
});

test("simul_replic adds series with draws of their own", () => {
  const { simulation, replications } = run("periods=200, simul_replic=3").last;
  assert.is(new Set([simulation, ...replications].map(({ y }) => y[199])).size, 3);
});

test("qz_criterium moves the edge of stability", () => {
  const text = "var y; varexo e; model(linear); y = 1.01*y(-1) + e; end;";
  assert.is(runText(`${text} stoch_simul;`).error.code, "no-stable-solution");
  assert.is(runText(`${text} stoch_simul(qz_criterium=1.02);`).error, undefined);
});

test("a failed Blanchard–Kahn condition names who is forward-looking, why, and who loads on each root", () => {
  const { message } = runText("var x y; model; x = 0.3*x(-1);\ny = 4*y(+2); end; stoch_simul(order=1);").error;
  assert.match(message, "0 explosive roots for 2 forward-looking variables");
  assert.match(message, /aux_y_lead1 = y\(\+1\) is auxiliary: .* line 2/);
  assert.match(message, /0\.3 \(stable\): x\n.*0\.5 \(stable\): .*\by\b/);
});

test.run();
