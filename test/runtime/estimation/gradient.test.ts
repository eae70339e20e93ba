import { test } from "uvu";
import * as assert from "uvu/assert";
import { createPosterior } from "../../../runtime/estimation-entry.js";
import { ECONOMY, ECONOMY_CSV } from "../../support/economy.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

const noise = seededRandom(3);
const around = (level: number) => Array.from({ length: 30 }, () => level * (1 + 0.03 * (noise() - 0.5)));

const GROWTH = `var c k y z; varexo e u; parameters alpha beta delta rho scale; alpha = 0.3; beta = 0.97; delta = 0.1; rho = 0.7; scale = 1;
model;
  # share = alpha*y(+1)/k;
  1/c = beta/c(+1)*(share + 1 - delta)*exp(u);
  y = scale*exp(z)*k(-1)^alpha*(y(-3)/steady_state(y))^0.1;
  c + k = y + (1 - delta)*k(-1);
  z = rho*z(-1) + e + 0.2*e(-1);
end;
initval; c = 1; k = 3; y = 1.4; end; shocks; var e; stderr 0.01; var u; stderr 0.005; end; varobs c y;
estimated_params; alpha, beta_pdf, 0.3, 0.05; beta, beta_pdf, 0.97, 0.01; delta, gamma_pdf, 0.1, 0.02; rho, beta_pdf, 0.7, 0.1;
  stderr e, inv_gamma_pdf, 0.01, inf; end;
`;
const GROWTH_DATA = { c: around(1.1), y: around(1.4) };
const RATIO = "(1/beta - 1 + delta)/alpha";

/** A steady-state file that sets `scale` so that output is 1.4. */
const steadyFile = (findCapital: string) => `function [ys, params, check] = model_steadystate(ys, exo, M_, options_)
check = 0; params = M_.params; alpha = params(1); beta = params(2); delta = params(3);
y = 1.4; ratio = ${RATIO};
if ratio < 0, check = 1; return; end
${findCapital}
params(5) = y/k^alpha;
ys = [y - delta*k; k; y; 0];
end`;

function posteriorOf(text: string, options = {}, files = {}) {
  const codes: string[] = [];
  const model = modelFrom(text, { readFile: (path) => ({ "d.csv": ECONOMY_CSV, ...files })[path] });
  return { posterior: createPosterior(model, { ...options, onWarning: ({ code }) => codes.push(code) }), codes };
}

function assertGradient({ posterior, codes }, isExact = true) {
  const random = seededRandom(1);
  for (let trial = 0; trial < 2; trial++) {
    const x = posterior.start.map((value) => value * (1 - 0.01 * random()));
    const gradient = x.slice();
    assertNear(posterior.gradient(x, gradient), posterior.logDensity(x), 1e-10);
    const slopeAt = (k, step) =>
      (posterior.logDensity(x.with(k, x[k] + step)) - posterior.logDensity(x.with(k, x[k] - step))) / (2 * step);
    const extrapolated = x.map((value, k) => (4 * slopeAt(k, 2e-5 * value) - slopeAt(k, 4e-5 * value)) / 3);
    assertNear(gradient, extrapolated, isExact ? 1e-6 : 1e-4, posterior.names.join());
  }
  assert.is(codes.includes("finite-differences"), !isExact);
}

const LINEAR = `${ECONOMY} shocks; var rate; stderr 0.1; corr e_u, e_r = 0.2; end; observation_trends; infl (kappa/50); end;
estimated_params; sigma, 2; kappa, 0.1; phi_pi, 1.6; rho_d, 0.8; real, 1.4; target, 2.1;
  stderr e_u, 0.1; stderr infl, 0.2; corr e_d, e_u, 0.3; corr infl, rate, -0.2; end;`;

for (const options of ["nobs=60", "lik_init=2, presample=4", "first_obs=50, diffuse_filter"])
  test(`a linear model with trends, correlations and measurement errors: ${options}`, () =>
    assertGradient(posteriorOf(`${LINEAR} estimation(datafile=d, ${options});`)));

test("a steady state that is searched for, in levels and in logarithms", () => {
  assertGradient(posteriorOf(GROWTH, { data: GROWTH_DATA }));
  const inLogs = GROWTH.replace("exp(z)", "z")
    .replace("z = rho*z(-1)", "log(z) = rho*log(z(-1))")
    .replace("initval;", "initval; z = 1;");
  assertGradient(posteriorOf(`${inLogs} estimation(loglinear);`, { data: GROWTH_DATA }));
});

test("a closed form that sets a parameter", () => {
  const block = `steady_state_model; y = 1.4; k = y/(${RATIO}); scale = y/k^alpha; c = y - delta*k; z = 0; end;`;
  assertGradient(posteriorOf(GROWTH + block, { data: GROWTH_DATA }));
});

test("a steady-state file that sets a parameter, through searches, linear systems and loops", () => {
  for (const findCapital of [
    "k = fzero(@(k) log(y/k/ratio), [0.1 50]);",
    "x = fsolve(@(x) [x(1)*x(2) - y; x(2)^2 - fzero(@(q) q - ratio*x(2), 1)], [3; 0.4]); k = x(1);",
    "x = [ratio 1; 1 -1] \\ [y + alpha; y/ratio - alpha]; k = x(1);",
    "k = 1; while abs(y/k - ratio) > 1e-14, k = sqrt(k*y/ratio); end",
  ])
    assertGradient(posteriorOf(GROWTH, { data: GROWTH_DATA }, { "model_steadystate.m": steadyFile(findCapital) }));
});

test("a file that bisects has no derivative, and that is said", () => {
  const bisection =
    "low = 0; k = 50; while k - low > 1e-13, mid = (low + k)/2; if y/mid > ratio, low = mid; else k = mid; end; end";
  assertGradient(posteriorOf(GROWTH, { data: GROWTH_DATA }, { "model_steadystate.m": steadyFile(bisection) }), false);
});

test("a unit root, whose steady state is not unique", () => {
  const text = `var level g y; varexo e u; parameters rho mu; rho = 0.5; mu = 1; model; level = level(-1) + g - mu + u;
    g = mu + rho*(g(-1) - mu) + e; y = level + mu*g; end; shocks; var e = 1; var u = 1; end; varobs y g;
    estimated_params; rho, 0.4; mu, 1.2; stderr u, 0.5; end; estimation(diffuse_filter);`;
  assertGradient(posteriorOf(text, { data: { y: around(30), g: around(1) } }));
});

test("an explosive debt makes up for a passive interest rule, and only then is there a density", () => {
  const text = `var p b; varexo e; parameters phi tax; model; p(+1) = phi*p + e; b = tax*b(-1) - p; end;
    shocks; var e = 1; end; varobs p; estimated_params; phi, 1.5; tax, 0.5; end;`;
  const { posterior } = posteriorOf(text, { data: { p: around(1) } });
  const hasDensity = (x) => posterior.logDensity(x) > -Infinity;
  assert.equal(
    [
      [1.5, 0.5],
      [0.5, 0.5],
      [0.5, 1.5],
      [1.5, 1.5],
    ].map(hasDensity),
    [true, false, true, false],
  );
});

test("a point with no solution has no density, and leaves no trace in later points", () => {
  const { posterior } = posteriorOf(GROWTH.replace("rho, beta_pdf", "rho, normal_pdf"), { data: GROWTH_DATA });
  const { start } = posterior;
  const [near, out] = [start.map((value) => 0.99 * value), start.slice()];
  const results = () => [posterior.logDensity(near), posterior.gradient(near, out), ...out];
  const before = results();
  for (const x of [start.with(3, 1.1), start.with(0, 2), start.with(4, NaN)]) {
    assert.is(posterior.logDensity(x), -Infinity);
    assert.equal([posterior.gradient(x, out), ...out], [-Infinity, 0, 0, 0, 0, 0]);
  }
  posterior.logDensity(start.map((value) => 0.8 * value));
  assert.equal(results(), before);
});

test.run();
