// What projection chooses when only the method is given.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver, loadProjection, project } from "../../../runtime/index.js";
import { ROOT, saddlepath, scratchFolder } from "../../support/cli.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const FILE = "test/fixtures/models/volatile_growth.mod";
const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const [volatile, growth] = [modelFrom(read(FILE)), modelFrom(read("examples/growth.txt"))];

function solve(model, scheme = {}) {
  const warnings = [];
  return {
    solution: project(model, { method: "smolyak", onWarning: (found) => warnings.push(found), ...scheme }),
    warnings,
  };
}

function run(text: string, ...flags: string[]) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "m.mod"), text);
  const { status, stdout, stderr } = saddlepath(["m.mod", "--method", "smolyak", "--json", "-", ...flags], { cwd });
  return { status, stderr, step: JSON.parse(stdout).steps.at(-1) };
}

function assertExactPath({ c, k, y, z, growth, level }) {
  for (let t = 1; t < c.length; t++) {
    const output = Math.exp(z[t]) * k[t - 1] ** 0.3;
    assertNear([c[t] / output, k[t] / output], [0.715, 0.285], 1e-6);
    assertNear([growth[t], level[t] - level[t - 1]], [Math.log(y[t] / y[t - 1]), z[t]], 1e-10);
  }
}

const { solution: fitted, warnings: ofFitted } = solve(volatile);

test("where the box has no solution, a fitted grid gives the closed form, and followers their equations", () => {
  assert.equal([fitted.states, [...fitted.followers].sort(), ofFitted], [["k(-1)", "z"], ["growth", "level"], []]);
  assert.ok(fitted.axes && fitted.logarithms.includes("c"));
  assertExactPath(fitted.simulate({ periods: 300, seed: 2 }));
});

test("such a solution is the same each time, loads whole, and serves as a start", () => {
  const text = JSON.stringify(fitted);
  assert.is(JSON.stringify(solve(volatile).solution), text);
  assert.equal(loadProjection(volatile, text).simulate({ periods: 50 }), fitted.simulate({ periods: 50 }));
  assertExactPath(solve(volatile, { start: fitted, layer: 2 }).solution.simulate({ periods: 50 }));
});

test("its weights, axes and logarithms are as documented", () => {
  const { axes, weights, multiIndex } = fitted;
  const own = [0.3, -0.6];
  const [k, z] = axes.centre.map((middle, j) => middle + own[0] * axes.spans[0][j] + own[1] * axes.spans[1][j]);
  const term = (degrees) => Math.cos(degrees[0] * Math.acos(own[0])) * Math.cos(degrees[1] * Math.acos(own[1]));
  assert.equal(axes.inLogs, [true, false]);
  assertNear(
    multiIndex.reduce((sum, degrees, t) => sum + weights.c[t] * term(degrees), 0),
    Math.log(0.715) + z + 0.3 * k,
    1e-7,
  );
});

test("its exported file has the closed form too", async () => {
  const out = join(scratchFolder(), "model.mjs");
  assert.is(saddlepath(["export", FILE, "--method", "smolyak", "--out", out]).status, 0);
  assertExactPath((await import(pathToFileURL(out).href)).simulate({ periods: 100, seed: 4 }));
});

test("loglinear reports the logarithms of the same path", () => {
  const text = read(FILE)
    .replace(/growth = log.*\n.*\n/, "")
    .replace("z growth level", "A")
    .replace(" growth = 0; level = 0;", "");
  const positive = text
    .replace("exp(z)", "A")
    .replace("z = rho*z(-1) + e", "A = A(-1)^rho*exp(e)")
    .replace("z = 0", "A = 1");
  const [levels, logs] = [positive, positive.replace("order=1", "order=1, loglinear")].map(
    (own) => run(own).step.simulation,
  );
  assertNear(logs.c, levels.c.map(Math.log), 1e-12);
});

test("a shock in percent is named, and the size that the hint gives solves", () => {
  const text = read("examples/rbc.mod");
  const { status, stderr } = run(text, "--set", "stderr e=1");
  assert.is(status, 3);
  assert.match(stderr, /shock e .* too large .* by a factor of about \d/);
  assert.is(run(text, "--set", /--set\s+"(stderr\s+e=[\d.]+)"/.exec(stderr)[1].replace(/\s+/, " ")).status, 0);
});

test("accuracy refines until it is met, or says how far it got", () => {
  const { solution, warnings } = solve(growth, { layer: 1, accuracy: 1e-7 });
  assert.ok(Math.max(solution.eulerErrors.max, solution.pathErrors.max) < -7 && warnings.length === 0);
  const kinked = modelFrom(
    "var y x; varexo e; model; y = abs(x - 0.01) + 0.5*y(+1); x = e; end; shocks; var e; stderr 0.1; end;",
  );
  assert.match(
    solve(kinked, { accuracy: 1e-9 }).warnings[0].message,
    /accuracy of 1e-9 was not reached: the largest Euler error came down to/,
  );
});

test("cross terms beyond the layer fit a product that the layer misses", () => {
  const model = modelFrom(
    "var y a b; varexo e u; model; y = a^4*b^2 + 0.5*y(+1); a = e; b = u; end; shocks; var e = 0.01; var u = 0.01; end;",
  );
  const at = (scheme) =>
    solve(model, scheme).solution.policy({ a: 0.2, b: 0.1 }).jumps.y / (0.2 ** 4 * 0.1 ** 2 + 3e-6);
  assertNear(at({ layer: 2, layerSum: 3, tolerance: 1e-14 }), 1, 1e-7);
  assert.ok(Math.abs(at({ layer: 2 }) - 1) > 0.1);
});

test("rare and harmless excursions bring no warning", () => {
  const { solution, warnings } = solve(growth);
  const { z } = solution.simulate({ periods: 20_000 });
  assert.ok(z.some((value) => value > solution.domain.z[1]));
  assert.equal(warnings, []);
});

test("without a stable steady state, a domain leads to the true policy and not to 0", () => {
  const saver = modelFrom(
    "states:\nw\nend\njumps:\nc\nend\nshocks:\nend\nparameters:\nb=0.9, R=1.2\nend\nequations:\nw(+1) = R*w - c\nc(+1) = b*R*c\nend\n",
  );
  assert.throws(
    () => solve(saver),
    ({ code, diagnostics: [{ hint }] }) =>
      code === "no-stable-solution" && /--domain/.test(hint) && !/initval/.test(hint),
  );
  for (const start of [undefined, "steady-state"])
    assertNear(
      solve(saver, { domain: { w: [0.1, 2] }, start }).solution.policy({ w: 1.5 }).jumps.c,
      0.1 * 1.2 * 1.5,
      1e-6,
    );
});

test("a debt that only the rest holds back is no follower", () => {
  const model = modelFrom(
    `var pi b; varexo e; model; 0.5*pi = pi(+1); b = 1.02*b(-1) - pi + e; end; shocks; var e; stderr 0.01; end;`,
  );
  const [{ solution }, options] = [solve(model), { periods: 20, seed: 1 }];
  assert.equal(solution.followers, []);
  assertNear(solution.simulate(options).pi, createSolver(model).solve().simulate(options).pi, 1e-7);
});

const keynesian = (rate: string, target: number, more = "") => `var c pi R d ${more && "P"}; varexo e;
parameters beta target; beta = 0.995; target = ${target};
model; 1/c = beta*exp(d)*R/(c(+1)*pi(+1)); pi - target = beta*(pi(+1) - target) + 0.1*(c - 1);
R = ${rate}; d = 0.8*d(-1) + e; ${more} end;
initval; c = 1; pi = target; R = target/beta; ${more && "P = 1;"} end;
shocks; var e; stderr 0.0012; end; stoch_simul(order=1, irf=0);`;
const RULE = "target/beta*(pi/target)^1.5";

test("a floor that binds only beyond three deviations is kept, or its breach is told", () => {
  const model = modelFrom(keynesian(`max(1, ${RULE})`, 1.005));
  const { solution, warnings } = solve(model, { method: "piecewise" });
  assertNear(Math.min(...solution.simulate({ periods: 20_000 }).R), 1, 1e-12);
  assert.equal(warnings, []);
  const narrow = solve(model, { method: "piecewise", domain: { d: [-0.006, 0.006] } });
  narrow.solution.simulate({ periods: 20_000 });
  assert.match(narrow.warnings[0].hint, "may break a bound");
});

test("a price level has no moments", () => {
  const text = keynesian(RULE, 1, "P = P(-1)*pi;");
  const [inRun, inApi] = [run(text).step.moments, solve(modelFrom(text)).solution.moments()];
  assert.equal([inRun.variance.P, inApi.variance.P], [null, NaN]);
  assertNear(inApi.variance.d / (0.0012 ** 2 / 0.36), 1, 0.05);
});

test("policy warns once outside the domain", () => {
  const { solution, warnings } = solve(growth);
  for (const k of [35, 60, 61]) solution.policy({ k });
  assert.equal(
    warnings.map(({ code }) => code),
    ["outside-domain"],
  );
});

test("a saver with a risky return and no steady state consumes a fixed share of wealth", () => {
  const model = modelFrom(`var c w; varexo e; model; 1/c = 0.95*1.07*exp(e(+1))/c(+1); w = 1.07*exp(e)*w(-1) - c; end;
    initval; c = 1; w = 10; end; shocks; var e; stderr 0.02; end;`);
  assert.throws(
    () => solve(model),
    ({ diagnostics: [{ hint }] }) => hint.includes('--domain "w(-1)=LOW:HIGH"'),
  );
  const { solution } = solve(model, { domain: { w: [1, 20] } });
  assertNear(solution.policy({ w: 10, e: 0.03 }).jumps.c, 0.05 * 1.07 * Math.exp(0.03) * 10, 1e-6);
});

test.run();
