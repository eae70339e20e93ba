import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver, perfectForesight } from "../../../runtime/index.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const file = ({ states = "x", jumps = "y", shocks = "e", parameters = "", equations }) =>
  `states:\n${states}\nend\njumps:\n${jumps}\nend\nshocks:\n${shocks}\nend\nparameters:\n${parameters}\nend\nequations:\n${equations}\nend\n`;
const solve = (parts, options = {}) => createSolver(modelFrom(file(parts), { order: 3 }), options).solve();

const HABITS = {
  states: "k, z",
  jumps: "c; m",
  parameters: "β = 1/(1 + r); r = 0.02, α = 0.3\nh = 0.4",
  equations: `k(+1) = 0.9*k + exp(z)*k^α - c
    m = 1/(c - h*c(-1))
    m = β*m(+1)*(0.9 + α*exp(z(+1))
       *k(+1)^(α - 1))
    z(+1) = 0.8*z + 0.05*e`,
};
const HABITS_MOD = `var k z c m; varexo e; parameters beta alpha h; beta = 1/1.02; alpha = 0.3; h = 0.4;
  model; k = 0.9*k(-1) + exp(z)*k(-1)^alpha - c; m = 1/(c - h*c(-1)); m = beta*m(+1)*(0.9 + alpha*exp(z(+1))*k^(alpha - 1));
  z = 0.8*z(-1) + 0.05*e; end; initval; k = 3; c = 1; m = 1; end; shocks; var e = 1; end; stoch_simul(order=3, pruning);`;

test("one economy in both languages has the same responses and moments at orders 1 to 3", () => {
  for (const order of [1, 2, 3]) {
    const [txt, mod] = [solve(HABITS, { order }), createSolver(modelFrom(HABITS_MOD), { order }).solve()];
    const [ours, theirs] = [txt, mod].map((solution) => solution.irf("e", { periods: 12, size: 2, replications: 5 }));
    for (const name of ["c", "m", "z"]) assertNear(ours[name], theirs[name], 1e-11, `${name}, order ${order}`);
    // SolveDSGE dates capital when it is used, and Dynare when it is decided.
    assertNear(ours.k, [0, ...theirs.k.slice(0, -1)], 1e-11);
    assertNear(txt.moments().variance.c, mod.moments().variance.c, 1e-11);
  }
});

test("the state-space fields are raw derivatives, in Kronecker order", () => {
  const equations = "a(+1) = 0.5*a + a*b^2 + 0.1*e\nb(+1) = 0.2*b\ny = exp(a(+1))";
  const space = solve({ states: "a, b", equations }, { order: 3, skewness: [[2]] }).stateSpace;
  assert.equal(
    [space.states, space.jumps, space.shocks, space.grc, space.type],
    [["a", "b"], ["y"], ["e"], 1, "determinate"],
  );
  assertNear(
    [space.hx, space.k, space.sigma, space.hxxx[0]].flat(2),
    [0.5, 0, 0, 0.2, 0.1, 0, 1, 0, 0, 0, 2, 0, 2, 2, 0],
    1e-14,
  );
  // y = exp(a/2 + ab²)·E exp(σe/10), and E exp(σe/10) = 1 + σ²/200 + 2σ³/6000.
  assertNear(
    [space.gbar, space.gx, space.gxx, space.gss, space.gssx, space.gsss].flat(2),
    [1, 0.5, 0, 0.25, 0, 0, 0, 0.01, 0.005, 0, 0.002],
    1e-14,
  );
});

test("lags add states after the declared ones, and a deterministic model has no terms in the shocks", () => {
  const space = solve(
    { shocks: "", equations: "x(+1) = 0.5*x\ny = x(+2) + 0.1*y(-2) + x(-1)" },
    { order: 2 },
  ).stateSpace;
  assert.equal(space.states, ["x", "x(-1)", "y(-1)", "y(-2)"]);
  assertNear(
    [space.gx, space.hx].flat(2),
    [0.25, 1, 0, 0.1, 0.5, 0, 0, 0, 1, 0, 0, 0, 0.25, 1, 0, 0.1, 0, 0, 1, 0],
    1e-14,
  );
  assert.equal(
    ["k", "sigma", "hss", "gss"].filter((field) => field in space),
    [],
  );
});

test("files in use have comments, other orders of blocks, Julia's arithmetic, a solvers line and notes", () => {
  const text = `#= a\nblock comment =#\nequations:\ny = 2a*x^2^2 + π # note\nx(+1) =\n b\nend\nsolvers: Any\nparameters:\na = b/4; b = 2\nend\njumps: y end\nshocks:\nend\nstates:\nx\nend\nNotes (unclosed, and free.`;
  assertNear(runText(text).last.steadyState.y, 16 + Math.PI, 1e-14);
});

test("a parameter without a value is named, and can be given later", () => {
  const text = file({ parameters: "ρ\nhalf = ρ/2", equations: "x(+1) = half*x + e\ny = x" });
  assert.match(runText(text).error.message, "ρ");
  assert.equal(runText(text, { parameters: { ρ: 1 } }).last.stateSpace.hx, [[0.5]]);
});

test("errors have their code and line, several at once", () => {
  const errors = (parts) => runText(file(parts)).diagnostics.map(({ code, line }) => `${code} ${line}`);
  assert.equal(errors({ equations: "x(+1) = 0.5*x + * e\ny x" }), ["syntax 14", "syntax 15"]);
  assert.equal(errors({ equations: "x(+1) = rho*x + e\ny = x" }), ["undeclared-name 14"]);
  assert.equal(errors({ parameters: "a = b, b = a", equations: "x(+1) = e\ny = x" }), ["invalid-value 11"]);
  assert.equal(errors({ equations: "x(+1) = y + e" }), ["equation-count 13"]);
  assert.match(runText("states:\nx\njumps:\ny\nend").error.message, '"end"');
});

test("an innovation that is not added to its state is right at first order, and refused above", () => {
  const parts = { equations: "x(+1) = 2*(x/2)^0.9*exp(0.1*e)\ny = x" };
  assertNear(solve(parts, { guess: { x: 2 } }).stateSpace.k[0], [0.2], 1e-12);
  assert.throws(
    () => solve(parts, { order: 2 }),
    (error) => error.code === "unsupported" && error.diagnostics[0].line === 14,
  );
});

test("a guess picks among steady states", () => {
  const parts = { equations: "x(+1) = e\ny^2 = 4 + x" };
  assertNear(
    [solve(parts), solve(parts, { guess: { y: -1 }, steadyIterations: 50, steadyTolerance: 1e-9 })].map(
      ({ steadyState }) => steadyState.y,
    ),
    [2, -2],
    1e-14,
  );
});

test("determinacy is a verdict with its counts, and the cutoff moves it", () => {
  const model = modelFrom(
    file({ parameters: "a = 0.5; b = 0.5; c = 0", equations: "x(+1) = a*x + c + e\ny = b*y(+1) + x" }),
  );
  const solver = createSolver(model);
  const checks = [{}, { b: 2 }, { a: 1.1 }, { a: 1, c: 1 }].map((overrides) => solver.determinacy(overrides));
  assert.equal(
    checks.map(({ verdict }) => verdict),
    ["determinate", "indeterminate", "unstable", "unsolvable"],
  );
  assert.equal(
    checks.slice(0, 3).map((check) => check.explosiveRoots - check.forwardVariables),
    [0, -1, 1],
  );
  assert.is(createSolver(model, { cutoff: 1.2 }).determinacy({ a: 1.1 }).verdict, "determinate");
});

test("a simulation starts from a given state, and throws 1,000 periods away unless told otherwise", () => {
  const solution = solve(HABITS);
  const { k, c } = solution.simulate({ periods: 1, initial: { k: 2, "c(-1)": 0.9 }, shocks: {} });
  const { gbar, gx, hbar } = solution.stateSpace;
  assertNear([k[0], c[0]], [2, gbar[0] + gx[0][0] * (2 - hbar[0]) + gx[0][2] * (0.9 - hbar[2])], 1e-13);
  assertNear(
    solution.simulate({ periods: 3, seed: 4 }).c,
    solution.simulate({ periods: 1003, seed: 4, drop: 0 }).c.slice(1000),
    1e-13,
  );
  assertNear(perfectForesight(modelFrom(file(HABITS)), { periods: 200, initial: { k: 2 } }).paths.k[1], 2, 1e-13);
});

test("impulses of both signs are averaged over the states that the economy visits", () => {
  // With x normal of variance v, E[(x ± 1)³ − x³] = ±(1 + 3v) and E[(x ± 1)² − x²] = 1.
  const solution = solve({ jumps: "y, w", equations: "x(+1) = 0.6*x + 0.8*e\ny = x^3\nw = x^2" }, { order: 3 });
  const { positive, negative } = solution.impulses("e", { periods: 1, size: 1.25, replications: 40_000 });
  assertNear([positive.y[0], negative.y[0], positive.w[0], negative.w[0]], [4, -4, 1, 1], 0.02);
});

test.run();
