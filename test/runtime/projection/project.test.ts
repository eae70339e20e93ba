import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver, eulerErrors, loadProjection, project, projectAsync } from "../../../runtime/index.js";
import { dense } from "../../../runtime/linalg/matrix.js";
import { quadratureFor } from "../../../runtime/projection/quadrature.js";
import { ROOT, saddlepath, scratchFolder } from "../../support/cli.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const growth = modelFrom(read("examples/growth.txt"), { order: 3 });
const onWarning = () => {};
const coarse = project(growth, { method: "chebyshev", degree: 6, onWarning });
const failsWith = (code: string, pattern: RegExp, call) =>
  assert.throws(call, (error) => error.code === code && pattern.test(error.message));

test("quadrature has the moments of the normal distribution", () => {
  const identity = dense(
    5,
    5,
    new Float64Array(25).map((_, k) => Number(k % 6 === 0)),
  );
  for (const rule of [3, 4, "monomial"] as const) {
    const { weights, innovations } = quadratureFor(rule, identity);
    const mean = (a: number, b: number) =>
      weights.reduce((sum, w, i) => sum + w * innovations.data[5 * i] ** a * innovations.data[5 * i + 3] ** b, 0);
    assertNear([mean(0, 0), mean(1, 1), mean(2, 0), mean(2, 2), mean(0, 4), mean(3, 2)], [1, 0, 1, 1, 3, 0], 1e-13);
  }
});

test("every start, accelerated or not, leads to the same solution", () => {
  const third = createSolver(growth, { order: 3 }).solve();
  const sparse = project(growth, { method: "smolyak", layer: 2 });
  for (const options of [{ start: "steady-state" }, { start: third }, { start: sparse }, { accelerate: false }]) {
    const solution = project(growth, { method: "chebyshev", degree: 6, ...options });
    assertNear(solution.variables.c, coarse.variables.c, 1e-7);
  }
});

test("a start hands on its domain, unless another is given", () => {
  const start = project(growth, { method: "piecewise", nodes: 5, domain: { k: [30, 45], z: [-0.1, 0.1] } });
  const { domain } = project(growth, { method: "smolyak", layer: 2, start, domain: { z: [-0.08, 0.08] } });
  assert.equal(domain, { k: [30, 45], z: [-0.08, 0.08] });
});

test("Euler errors fall with the order, and are those of consumption where that is known", () => {
  const means = [1, 2, 3].map((order) => eulerErrors(growth, createSolver(growth, { order }).solve()).mean);
  assert.ok(means[0] > means[1] + 0.5 && means[1] > means[2] + 0.5 && means[2] > coarse.eulerErrors.mean, `${means}`);
  assertNear(eulerErrors(growth, coarse).mean, coarse.eulerErrors.mean, 1e-3);

  const model = modelFrom("var y x; varexo e; model; y = exp(x); x = e; end; initval; y = 1; end;");
  const { max } = eulerErrors(model, createSolver(model).solve(), { domain: { x: [0, 0.1] } });
  assertNear(10 ** max / (Math.exp(0.1) - 1.1), 1, 0.01);
});

test("it simulates and responds as third-order perturbation does, where shocks are small", () => {
  const third = createSolver(growth, { order: 3 }).solve();
  const options = { periods: 200, seed: 3, drop: 0, initial: { k: 37 } };
  assertNear(coarse.simulate(options).c, third.simulate(options).c, 1e-5);
  const [ours, theirs] = [coarse, third].map((solution) => solution.impulses("ε", { periods: 10, replications: 20 }));
  assertNear(ours.negative.k, theirs.negative.k, 1e-4);
  assertNear(coarse.moments().mean.c, third.moments({ periods: 20000, drop: 1000 }).mean.c, 1e-5);
});

test("a simulation that leaves the domain says how often, and in which state", () => {
  const warnings = [];
  const solution = project(growth, { method: "smolyak", onWarning: (found) => warnings.push(found.message) });
  solution.simulate({ periods: 4, shocks: { ε: [0, 0, 0, 8] } });
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /: z is outside .* in 1 of 4 periods \(25%\)/);
});

test("it saves and loads, and refuses what is damaged, newer or of another model", () => {
  const text = JSON.stringify(coarse);
  const options = { periods: 20, seed: 1 };
  assert.equal(loadProjection(growth, text, { onWarning }).simulate(options), coarse.simulate(options));
  const saved = JSON.parse(text);
  failsWith("invalid-argument", /damaged/, () => loadProjection(growth, text.slice(0, -9)));
  failsWith("invalid-argument", /damaged/, () => loadProjection(growth, { ...saved, values: saved.values.slice(1) }));
  failsWith("invalid-argument", /version 3/, () => loadProjection(growth, { ...saved, formatVersion: 3 }));
  failsWith("invalid-argument", /differ/, () => loadProjection(modelFrom(read("examples/nk.mod")), text));
});

test("failures name the node and the equation, or the size", () => {
  const solve = (scheme) => () => project(growth, { method: "chebyshev", ...scheme });
  failsWith("no-convergence", /node 1 of 81 \(k = -.*\n.*equation 1/, solve({ domain: { k: [-5, 40] } }));
  failsWith("no-convergence", /in 2 iterations.\n.* at node .* equation/, solve({ maxIterations: 2 }));
  failsWith("limit", /25,000,000 nodes/, solve({ nodes: 5000 }));
  failsWith("invalid-argument", /no layer/, solve({ layer: 2 }));
  failsWith("invalid-argument", /no state "c"/, solve({ domain: { c: [1, 2] } }));
});

test("it reports progress, and can be cancelled", async () => {
  const controller = new AbortController();
  const onProgress = ({ iteration }) => iteration === 3 && controller.abort();
  const scheme = { method: "piecewise", nodes: 101 } as const;
  failsWith("cancelled", /cancelled/, () => project(growth, { ...scheme, onProgress, signal: controller.signal }));
  const outcome = await projectAsync(growth, { ...scheme, signal: AbortSignal.timeout(1) }).catch(({ code }) => code);
  assert.is(outcome, "cancelled");
});

test("a floor on investment holds under projection, written either way, and not under perturbation", () => {
  const text = read("examples/irreversible.mod");
  const lowest = (solution) => Math.min(...solution.simulate({ periods: 2000 }).i) / solution.parameters.i_min;
  assert.ok(lowest(createSolver(modelFrom(text)).solve()) < 0.85);
  const [kinked, bounded] = [text, text.replace("min(mu, i - i_min) = 0;", "mu = 0 ⟂ i > i_min;")].map((source) =>
    project(modelFrom(source), { method: "piecewise", nodes: 21, onWarning }),
  );
  assertNear(lowest(kinked), 1, 2e-3);
  assertNear(bounded.variables.c, kinked.variables.c, 1e-7);
});

test("the command line gives the policies at each --at", () => {
  const flags = "--method chebyshev --degree 10 --domain k=0.1:0.25,z=-0.15:0.15 --at k=0.2,z=0.1 --at k=0.15 --json -";
  const run = saddlepath(["test/fixtures/models/brock_mirman.txt", "--out", scratchFolder(), ...flags.split(" ")]);
  const { command, policyAt, eulerErrors } = JSON.parse(run.stdout).steps.at(-1);
  assert.equal([run.status, command, policyAt.length, eulerErrors.max < -6], [0, "projection", 2, true]);
  const output = Math.exp(0.1) * 0.2 ** 0.3;
  const { jumps, nextStates } = policyAt[0];
  assertNear([jumps.c, nextStates.k, nextStates.z], [0.715 * output, 0.285 * output, 0.09], 1e-7);
  assert.is(saddlepath(["examples/growth.txt", "--degree", "3"]).status, 2);
});

test.run();
