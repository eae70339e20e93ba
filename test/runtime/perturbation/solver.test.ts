import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/perturbation/solver.js";
import { failure, linearText } from "../../support/linear-model.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

// Brock and Mirman's economy, where k = α·β·exp(z)·k(-1)^α exactly.
const growth = modelFrom(`var c k z; varexo e; parameters alpha beta rho saving;
  alpha = 0.3; beta = 0.95; rho = 0.9;
  model;
    1/c = saving*exp(z(+1))*k^(alpha - 1)/c(+1);
    c + k = exp(z)*k(-1)^alpha;
    z = rho*z(-1) + e;
  end;
  steady_state_model; saving = alpha*beta; z = 0; k = saving^(1/(1 - alpha)); c = k^alpha - k; end;
  shocks; var e; stderr 0.01; end;`);

test("each solution matches the exact policy, and outlives later solves and failures", () => {
  const solver = createSolver(growth);
  const first = solver.solve({ alpha: 0.4 });
  failure("no-stable-solution", () => solver.solve({ rho: 1.2 }));
  for (const [solution, alpha] of [
    [solver.solve(), 0.3],
    [first, 0.4],
  ] as const) {
    const k = (0.95 * alpha) ** (1 / (1 - alpha));
    assertNear([solution.steadyState.k, solution.parameters.saving], [k, 0.95 * alpha], 1e-14);
    assertNear([...solution.gy[1], solution.gu[1][0]], [alpha, 0.9 * k, k], 1e-13);
    assertNear(
      solution.rule.terms.map(({ coefficients }) => coefficients[1]),
      [alpha, 0.9 * k, k],
      1e-13,
    );
    assertNear(solution.irf("e", { periods: 1, size: -2 }).k, [-0.02 * k], 1e-14);
  }
  assert.equal([first.variables, first.states, first.shocks], [["c", "k", "z"], ["k", "z"], ["e"]]);
  assert.equal(
    first.rule.terms.map(({ of }) => of),
    [["k(-1)"], ["z(-1)"], ["e"]],
  );
});

test("an order above the compiled one is refused, unless the model is linear", () => {
  failure("invalid-argument", () => createSolver(growth, { order: 2 }));
  assert.is(createSolver(modelFrom(linearText("y", "e", "y = e;")), { order: 2 }).solve().rule.order, 1);
});

test("bad arguments are errors that say what is wrong", () => {
  const solver = createSolver(growth);
  const solution = solver.solve();
  const calls: [() => unknown, string][] = [
    [() => createSolver(growth, { order: 0 }), "order must be"],
    [() => createSolver(growth, { ordre: 1 }), 'Did you mean "order"?'],
    [() => solver.solve({ alpah: 1 }), 'Did you mean "alpha"?'],
    [() => solver.solve(new Map([["alpha", 0.4]])), "named fields"],
    [() => solution.irf("u"), 'no shock "u"'],
    [() => solution.irf("e", 40), "not 40"],
    [() => solution.irf("e", { periods: -1 }), "not -1"],
    [() => solution.irf("e", { size: NaN }), "not NaN"],
    [() => solution.simulate(), "not undefined"],
    [() => solution.simulate({ periods: 2.5 }), "not 2.5"],
    [() => solution.simulate({ periods: 2, seed: "1" }), 'not "1"'],
    [() => solution.simulate({ periods: 2, seed: 1, shocks: {} }), "not both"],
    [() => solution.simulate({ periods: 1, shocks: { e: [1, 2] } }), "has 2 values"],
    [() => solution.simulate({ periods: 2, shocks: { e: [1, NaN] } }), "shocks.e[1]"],
    [() => solution.simulate({ periods: 2, shocks: { e: null } }), "a list of numbers"],
    [() => solution.simulate({ periods: 2, initial: { kk: 1 } }), 'no variable "kk"'],
    [() => solution.moments({ hpfilter: 1600 }), 'Did you mean "hpFilter"?'],
    [() => solution.moments({ variables: "k" }), "a list of names"],
  ];
  for (const [call, words] of calls) assert.match(failure("invalid-argument", call).message, words);
  failure("limit", () => solution.simulate({ periods: 1e12 }));
});

test.run();
