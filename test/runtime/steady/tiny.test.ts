import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const growth = (productivity, aversion) => `var c k lam; model; lam = c^(-${aversion});
  lam = 0.99*lam(+1)*(0.975 + 0.3*${productivity}*k^(-0.7)); c + k = ${productivity}*k(-1)^0.3 + 0.975*k(-1); end;`;

test("marginal utility in currency units is solved to its own precision, from any guess", () => {
  for (const productivity of [100, 1e3, 1e4, 1e6])
    for (const aversion of [2, 3, 5, 10])
      for (const guess of [`c^(-${aversion})`, 0, 1]) {
        const k = ((0.3 * productivity) / (1 / 0.99 - 0.975)) ** (1 / 0.7);
        const c = productivity * k ** 0.3 - 0.025 * k;
        const start = `initval; k = ${k.toPrecision(1)}; c = ${c.toPrecision(1)}; lam = ${guess}; end; steady;`;
        const { last, error } = runText(growth(productivity, aversion) + start);
        assert.not(error, `${productivity} ${aversion} ${guess}: ${error?.message}`);
        assertNear([last.steadyState.k / k, last.steadyState.lam * c ** aversion], [1, 1], 1e-9);
      }
});

test("a closed form that is wrong only in tiny terms gets a warning", () => {
  const closedForm = "steady_state_model; k = 1e7; c = 1e4*k^0.3 - 0.025*k; lam = c^(-3); end; steady;";
  assert.equal(
    runText(growth(1e4, 3) + closedForm).diagnostics.map(({ code }) => code),
    ["steady-state"],
  );
});

test("a tiny value does not pass for one that has run off", () => {
  const { last } = runText(
    "var c lam; model; lam = c^(-5); lam = 1e-20; end; initval; c = 9000; lam = 1e-20; end; steady;",
  );
  assertNear(last.steadyState.c, 1e4, 1e-8);
});

test("an economy that shrinks to nothing from its guess is searched from larger values", () => {
  const { last } = runText(
    "var k y; model; y = 3*k(-1)^0.3; k = 0.9*k(-1) + 0.2*y; end; initval; k = 1; y = 1; end; steady;",
  );
  assertNear(last.steadyState.k, 6 ** (1 / 0.7), 1e-10);
});

test("a tiny loading counts in the moments, with or without a unit root elsewhere", () => {
  for (const root of [0.5, 1]) {
    const { moments } =
      runText(`var c lam w; varexo e u; model; c = 5000 + 0.9*c(-1) + 500*e; lam = c^(-4); w = ${root}*w(-1) + u; end;
      steady_state_model; c = 50000; lam = c^(-4); w = 0; end; shocks; var e = 1; var u = 1; end; stoch_simul(order=1);`).last;
    assertNear(moments.correlation.c.lam, -1, 1e-10);
    assertNear(moments.variance.lam / ((4 * 50000 ** -5 * 500) ** 2 / 0.19), 1, 1e-10);
  }
});

test("an infinite derived parameter is named where the model fails", () => {
  const { error } = runText("var y; parameters a s; s = 1; a = 1/(1 - s); model; y = a; end; steady;");
  assert.equal([error.code, error.message.includes("1/(1 - s)")], ["unsolvable", true]);
});

test.run();
