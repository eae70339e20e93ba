// What a caller gives must reach the solution.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, inspect, loadModel } from "../../generator/node/index.js";
import {
  SaddlepathError,
  createSolver,
  eulerErrors,
  loadProjection,
  perfectForesight,
  project,
} from "../../runtime/index.js";
import { failure } from "../support/linear-model.js";
import { modelFrom } from "../support/model.js";
import { assertNear } from "../support/near.js";

const TWO = "var x y; varexo e u; parameters r; r = 0.5; model; x = r*x(-1) + e; y = u; end;";

function solverOf(text, options = {}) {
  const warnings = [];
  return { warnings, ...createSolver(modelFrom(text), { ...options, onWarning: ({ code }) => warnings.push(code) }) };
}

test("stderr and corr win over the file, and a file's correlation follows a new stderr", () => {
  const { solve } = solverOf(
    `${TWO} shocks; var e = 9; end; shocks(overwrite); var e = 1; var u = 4; corr e, u = 0.5; end;`,
  );
  assert.equal(solve({ "stderr e": 3 }).shockCovariance, { e: { e: 9, u: 3 }, u: { e: 3, u: 4 } });
  assert.equal(solve({ "corr u,e": -0.25, "stderr u": 4 }).shockCovariance.e, { e: 1, u: -1 });
  assert.equal(solve().shockCovariance.e, { e: 1, u: 1 });
  for (const wrong of [{ "stderr e": -1 }, { "stderr v": 1 }, { "corr e, u": 2 }, { "corr e, e": 0 }, { e: 1 }])
    failure("invalid-argument", () => solve(wrong));
});

test("a shock with no variance has no silent response, and takes an absolute size", () => {
  const { solve, warnings } = solverOf(TWO);
  assert.equal([...solve().irf("e", { periods: 2, absoluteSize: 2 }).x, ...warnings], [2, 1]);
  assert.equal([...solve({ "stderr e": 0.5 }).irf("e", { periods: 1 }).x, ...warnings], [0.5]);
  assert.equal([...solve().irf("e", { periods: 1, size: 2 }).x, ...warnings], [0, "no-variance"]);
  const correlated = solve({ "stderr e": 1, "stderr u": 2, "corr e, u": 0.5 });
  assertNear(correlated.irf("e", { periods: 1, absoluteSize: 3 }).y, [3], 1e-15);
});

test("initial reaches logarithms, long lags and lagged shocks, in perturbation and projection", () => {
  const model = modelFrom(`var(log) k; varexo e; model; log(k) = 0.5*log(k(-1)) + 0.25*log(k(-2)) + e + e(-1); end;
    initval; k = 1; end; shocks; var e = 0.01; end;`);
  const options = { periods: 1, shocks: {}, initial: { k: 1.1, "k(-1)": 1.2, e: 0.03 } };
  const logK = 0.5 * Math.log(1.1) + 0.25 * Math.log(1.2) + 0.03;
  assertNear(createSolver(model).solve().simulate(options).k, [1 + logK], 1e-14);
  assertNear(project(model, { method: "chebyshev", onWarning() {} }).simulate(options).k, [Math.exp(logK)], 1e-5);
  failure("invalid-argument", () =>
    createSolver(model)
      .solve()
      .simulate({ periods: 1, initial: { k: -1 } }),
  );
});

test("an expectation that initial leaves out gets a warning", () => {
  const { solve, warnings } = solverOf("var x y; model; x = 0.9*x(-1); y = EXPECTATION(-1)(x); end;");
  assert.equal([...solve().simulate({ periods: 1, initial: { x: 1, aux_expect1: 0.9 } }).y, ...warnings], [0.9]);
  solve().simulate({ periods: 1, initial: { x: 1 } });
  assert.equal(warnings, ["initial-expectation"]);
});

test("Euler errors are measured at the solution's own shocks", () => {
  const model = modelFrom(
    "var x p; varexo e; model; x = 0.5*x(-1) + e; p = exp(x(+1)); end; shocks; var e = 1e-4; end;",
  );
  const solution = project(model, { method: "chebyshev", parameters: { "stderr e": 0.2 } });
  assertNear(solution.policy({ x: 0 }).jumps.p, Math.exp(0.02), 1e-8);
  assert.ok(eulerErrors(model, solution).max < -7);
});

test("projection keeps a lag or a shock that only a jump reads, and refuses a jump that it misses", () => {
  const text = (level) =>
    `var d y; varexo e u; model; y = 0.5*y(-1) + e; d = 0.5*d(+1) + (u > ${level}) + (y(-1) > ${level}); end; shocks; var e = 0.01; var u = 1; end;`;
  for (const old of [false, true]) {
    const asBuilt = (model) =>
      old ? { ...model, contract: 1, dynamic: { ...model.dynamic, incidence: undefined } } : model;
    assert.equal(project(asBuilt(modelFrom(text(9))), { method: "piecewise" }).states, ["y(-1)", "y", "u"]);
    failure("unsupported", () => project(asBuilt(modelFrom(text(1))), { method: "piecewise" }));
  }
});

test("projection gives a jump exactly where nothing else reads it", () => {
  const model = modelFrom(
    "var d y; varexo e; model; y = 0.5*y(-1) + e; d = (y > 0.1); end; shocks; var e = 0.01; end;",
  );
  const { d, y } = project(model, { method: "piecewise" }).simulate({ periods: 200 });
  assert.equal(
    [...d],
    [...y].map((level) => Number(level > 0.1)),
  );
  assert.ok(d.includes(0) && d.includes(1));
});

test("a derived parameter that is NaN makes the model unsolvable, and the message names the operation", () => {
  const { determinacy, solve } = solverOf(
    "var y; parameters a b c; a = 2;\nh = sqrt(a - 1);\nb = h; c = 2*b; model; y = c; end;",
  );
  const { verdict, error } = determinacy({ a: 0 });
  assert.equal([verdict, error.code], ["unsolvable", "unsolvable"]);
  assert.match(error.message, /for b gives NaN: sqrt\(a - 1\) with a - 1 = -1, a = 0/);
  assert.is(solve().steadyState.y, 2);
  failure("unassigned-parameter", () => solverOf("var y; parameters a b; b = 2*a; model; y = b; end;").solve());
});

test("a linear path that overflows is explosive", () => {
  const solution = solverOf(`${TWO} shocks; var e = 1; end;`, { cutoff: 100 }).solve({ r: 10 });
  failure("explosive-path", () => solution.simulate({ periods: 400 }));
  failure("explosive-path", () => solution.irf("e", { periods: 400 }));
});

test("an argument of the wrong type gives invalid-argument, or is harmless", async () => {
  const text = `${TWO} shocks; var e = 1; var u = 1; end;`;
  const model = modelFrom(text);
  const [solver, global] = [createSolver(model), project(model, { method: "smolyak", layer: 1 })];
  const each = (names, call, base = {}) => [
    call,
    ...names.split(" ").map((name) => (junk) => call({ ...base, [name]: junk })),
  ];
  const calls = [
    ...[loadModel, compile, inspect, createSolver, perfectForesight, solver.solve, solver.determinacy],
    (junk) => solver.solve().irf(junk),
    (junk) => loadProjection(junk, global.toJSON()),
    (junk) => eulerErrors(model, junk),
    ...each("order defines includePaths file readFile equation wrt parameters guess", (options) =>
      inspect(text, options),
    ),
    ...each("order cutoff skewness persistence guess onWarning", (options) => createSolver(model, options).solve()),
    ...each("periods size absoluteSize initial seed", (options) => solver.solve().irf("e", options)),
    ...each("periods shocks initial drop", (options) => solver.solve().simulate(options), { periods: 2 }),
    ...each("hpFilter bandpass horizons lags variables", (options) => solver.solve().moments(options)),
    ...each("periods parameters shocks initial terminal lmmcp", (options) => perfectForesight(model, options), {
      periods: 2,
    }),
    ...each("method domain start parameters onProgress signal layer", (options) => project(model, options), {
      method: "smolyak",
      layer: 1,
    }),
  ];
  let refused = 0;
  for (const call of calls) {
    for (const junk of [
      null,
      0,
      1.5,
      "x",
      true,
      [null],
      { x: "1" },
      { rule: 1 },
      () => 1,
      Symbol(),
      Promise.resolve(model),
    ]) {
      try {
        await call(junk);
      } catch (error) {
        assert.instance(error, SaddlepathError, `${call}: ${error.stack}`);
        refused++;
      }
    }
  }
  assert.ok(refused > 5 * calls.length);
});

test("perfectForesight takes earlier periods by name", () => {
  const model = modelFrom("var k; model; k = 0.5*k(-1) + 0.2*k(-2); end;");
  const { paths, firstPeriod } = perfectForesight(model, { periods: 60, initial: { k: 2, "k(-1)": 3 } });
  assertNear(paths.k[1 - firstPeriod], 1.6, 1e-12);
});

test.run();
