import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { inspect } from "../../../generator/inspect-text.js";
import { createPosterior } from "../../../runtime/estimation-entry.js";
import { createSolver } from "../../../runtime/index.js";
import { welfare } from "../../../runtime/policy-entry.js";
import { AR_DATA } from "../../support/economy.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const EXAMPLE = readFileSync("examples/optimal-policy.mod", "utf8");
const DISCRETION = `@#define discretion = true\n${EXAMPLE}`;
const [beta, kappa, lambda, rho, sigma] = [0.99, 0.1, 0.05, 0.6, 0.1];

test("commitment is the New Keynesian closed form: the price level follows its own root, and the gap leans against it", () => {
  const a = lambda / (lambda * (1 + beta) + kappa ** 2);
  const root = (1 - Math.sqrt(1 - 4 * beta * a * a)) / (2 * a * beta);
  const { steps } = runText(EXAMPLE, { options: { irf: 3000 } });
  const { price, gap, infl } = steps[0].irfs.e;
  let level = 0;
  const expected = Array.from(
    price,
    (_, t) => (level = root * level + (root / (1 - root * beta * rho)) * sigma * rho ** t),
  );
  assertNear(price, expected, 1e-10);
  assertNear(
    gap,
    expected.map((own) => (-kappa / lambda) * own),
    1e-10,
  );
  const sum = (discount) =>
    infl.reduce((total, own, t) => total + discount ** t * (own ** 2 + lambda * gap[t] ** 2), 0);
  assertNear(
    [steps[1].unconditional, steps[1].conditional],
    [sum(1) / (1 - beta), (beta * sum(beta)) / (1 - beta)],
    1e-9,
  );
  assertNear(welfare(modelFrom(EXAMPLE), { shocks: { e: sigma } }).conditional, steps[1].conditional + sum(beta), 1e-9);
});

test("discretion is the closed form too, with its exact loss, which is above that of commitment", () => {
  const [step, { unconditional }] = runText(DISCRETION).steps;
  const slope = 1 / (kappa ** 2 + lambda * (1 - beta * rho));
  assertNear(
    step.irfs.e.infl,
    Array.from(step.irfs.e.infl, (_, t) => lambda * slope * sigma * rho ** t),
    1e-12,
  );
  assertNear(step.irfs.e.gap[0], -kappa * slope * sigma, 1e-12);
  assertNear(
    unconditional,
    (lambda * (lambda + kappa ** 2) * (slope * sigma) ** 2) / (1 - rho ** 2) / (1 - beta),
    1e-10,
  );
  assert.ok(unconditional > runText(EXAMPLE).last.unconditional);
  assertNear(
    createSolver(modelFrom(DISCRETION)).solve({ rho: 0 }).irf("e").gap[0],
    (-kappa * sigma) / (kappa ** 2 + lambda),
    1e-12,
  );
});

test("without expectations the two agree, also where the instrument acts with a lag", () => {
  const text = `var p y i; varexo e; model(linear); p = p(-1) + 0.3*y(-1) + e; y = 0.8*y(-1) - 0.5*(i(-1) - p(-1)); end;
    shocks; var e = 1; end; planner_objective p^2 + 0.5*y^2;`;
  const [committed, free] = ["ramsey_policy", "discretionary_policy"].map(
    (command) => runText(`${text} ${command}(planner_discount=0.95, instruments=(i));`).steps,
  );
  assertNear(free[0].irfs.e.i, committed[0].irfs.e.i, 1e-9);
  assertNear(free[1].conditional, committed[1].conditional, 1e-9);
});

const growth = (more, commands) => `var c k z ${more ? "w" : ""}; varexo e; parameters alpha; alpha = 0.3;
  model; [name='goods market'] c + k = exp(z)*k(-1)^alpha + 0.9*k(-1); z = 0.8*z(-1) + e; ${more} end;
  initval; k = 2; c = 1; end; shocks; var e; stderr 0.02; end; ${commands}`;
const BY_HAND = "c^-2 = 0.96*c(+1)^-2*(alpha*exp(z(+1))*k^(alpha - 1) + 0.9); w = -1/c + 0.96*w(+1);";
const PLANNER = "planner_objective -1/c; ramsey_model(planner_discount=0.96, instruments=(k));";
const CONDITIONAL = "steady_state_model; z = 0; c = k^alpha - 0.1*k; end;";

test("a planner's growth model is its Euler equation at orders 2 and 3, from initval or a closed form in the instrument", () => {
  const shocks = { e: [0.05, -0.02, 0.03, 0] };
  for (const order of [2, 3]) {
    const pathOf = (text) =>
      createSolver(modelFrom(text, { order }), { order }).solve().simulate({ periods: 4, shocks, drop: 0 }).c;
    for (const steady of ["", CONDITIONAL])
      assertNear(pathOf(growth("", steady + PLANNER)), pathOf(growth(BY_HAND, "")), 1e-10);
  }
});

test("welfare at order 2 is the recursive value, from any start and as a mean", () => {
  const byHand = createSolver(modelFrom(growth(BY_HAND, ""), { order: 2 }), { order: 2 }).solve();
  const found = welfare(modelFrom(growth("", PLANNER), { order: 2 }), { initial: { k: 2.5 }, shocks: { e: 0.03 } });
  assertNear(
    found.conditional,
    byHand.simulate({ periods: 1, drop: 0, initial: { k: 2.5 }, shocks: { e: [0.03] } }).w[0],
    1e-9,
  );
  assertNear(found.unconditional, byHand.moments().mean.w, 1e-9);
});

test("under perfect foresight the planner keeps to a bound, whether it maximizes or minimizes", () => {
  const [most, least] = ["-1/c", "1/c"].map(
    (objective) =>
      runText(
        growth(
          "",
          `planner_objective ${objective}; ramsey_model(planner_discount=0.96); ramsey_constraints; c > 0.9; end;
        steady; histval; k(0) = 1.2; end; simul(periods=150, lmmcp); evaluate_planner_objective;`,
        ),
      ).steps,
  );
  const { c } = most[1].paths;
  assertNear([c[1], Math.min(...c.slice(1))], [0.9, 0.9], 1e-9);
  assertNear(least[1].paths.c, c, 1e-8);
  assertNear(
    most[2].conditional,
    c.slice(1, 151).reduce((sum, own, t) => sum - 0.96 ** t / own, -(0.96 ** 150) / c[150] / 0.04),
    1e-9,
  );
});

test("inspect shows the planner's conditions, with each multiplier named after its equation", () => {
  const { equations } = inspect(EXAMPLE);
  const { name, text } = equations[5];
  assert.equal(
    [name, text],
    ["optimal gap", "2*lambda*gap - kappa*mult_Phillips + mult_demand - mult_demand(-1)/planner_discount = 0"],
  );
  const { irfs } = runText(growth("", `${PLANNER} stoch_simul(order=1) c MULT_1;`)).last;
  assertNear(irfs.e.mult_goods_market[0] / irfs.e.c[0], 2 / 1.0871949 ** 3, 1e-6);
});

test("the gradient of a likelihood under either kind of policy agrees with finite differences", () => {
  const data = { c: AR_DATA.map((y) => 1.08 + (y - 2) / 50), infl: AR_DATA.map((y) => y - 2) };
  const estimated = (observed, parameters) =>
    `varobs ${observed}; estimated_params; ${parameters} stderr e, 0.03; end;`;
  const stationary = (text) => text.replace("price(-1) +", "0.5*price(-1) +");
  for (const text of [
    growth("", PLANNER) + estimated("c", "alpha, 0.31;"),
    growth("", CONDITIONAL + PLANNER) + estimated("c", "alpha, 0.31;"),
    ...[EXAMPLE, DISCRETION].map((own) => stationary(own) + estimated("infl", "kappa, 0.2; lambda, 0.1;")),
  ]) {
    const { start, gradient, logDensity } = createPosterior(modelFrom(text), { data, onWarning: () => {} });
    const slopes = new Float64Array(start.length);
    gradient(start, slopes);
    const measured = start.map(
      (at, k) => (logDensity(start.with(k, at + 1e-6)) - logDensity(start.with(k, at - 1e-6))) / 2e-6,
    );
    assertNear(
      slopes.map((slope, k) => slope / measured[k]),
      start.map(() => 1),
      1e-5,
    );
  }
});

test("a problem that discretion cannot solve is told apart by its cause", () => {
  const failure = (objective, equation = "p = 0.9*p(+1) + x + e") =>
    runText(
      `var p x; varexo e; model; ${equation}; end; planner_objective ${objective}; discretionary_policy(instruments=(x));`,
    ).error;
  assert.match(failure("p^4 + x^2").message, "not quadratic");
  assert.match(failure("p^2 + x^2", "p = 0.9*p(+1) + x^3 + e").message, "model is not linear");
  assert.match(failure("p^2 + (x - 1)^2").message, "has a slope in x");
  assert.match(failure("p^2 + x^2", "p = 0.9*p(+1) + x + e; x = 0").message, "nothing to choose");
  const explosive = `var p u x; varexo e; model; p = 3*p(+1) + 0.01*x + u; u = 0.9*u(-1) + e; end;
    planner_objective p^2 + x^2; discretionary_policy(instruments=(x), planner_discount=0.99);`;
  assert.is(runText(explosive).error.code, "no-convergence");
});

test.run();
