import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver, useWebAssembly } from "../../../../runtime/index.js";
import { BURNSIDE, burnsidePrice } from "../../../support/burnside.js";
import { modelFrom, runText } from "../../../support/model.js";
import { assertNear } from "../../../support/near.js";

const burnside = modelFrom(BURNSIDE);
const constantOf = ({ rule }, risk) =>
  rule.terms.find((term) => term.risk === risk && term.of.length === 0)?.coefficients;

test("the error of order k shrinks at rate k + 1 with the state and the shocks", () => {
  for (const order of [1, 2, 3]) {
    const solver = createSolver(burnside, { order });
    const [coarse, fine] = [0.02, 0.01].map((scale) => {
      const solution = solver.solve({ sigma: 0.05 * scale });
      const initial = { x: 0.018 + 0.3 * scale };
      const { x, y } = solution.simulate({ periods: 1, initial, shocks: { e: [0.2 * scale] }, pruning: false });
      return Math.abs(y[0] - burnsidePrice(solution.parameters, x[0]));
    });
    assertNear(Math.log2(coarse / fine), order + 1, 0.02, `order ${order}`);
  }
});

test("with complex roots and several shocks, the rule leaves residuals of the next order only", () => {
  const model = modelFrom(
    `var a b c p q; varexo e u; parameters s; s = 1; model;
    a = 0.6*a(-1) - 0.5*b(-1) + 0.3*c(-1)^2 + e; b = 0.5*a(-1) + 0.6*b(-1) + sin(p)/10; c = 0.4*c(-1) - 0.3*c(-2) + a*u + u;
    p = 0.5*p(+1) - 0.6*q(+1) + exp(a(+1)*c(+1)) - 1 + c; q = 0.6*p(+1) + 0.5*q(+1) + log(1 + b(+1) + p(+1)^2); end;
    shocks; var e = s^2; var u = s^2; end;`,
    { order: 3 },
  );
  for (const order of [2, 3]) {
    const [coarse, fine] = [2e-3, 1e-3].map((s) => {
      const solution = createSolver(model, { order }).solve({ s });
      const initial = { a: s, b: -2 * s, c: 0.5 * s, aux_c_lag1: s };
      // Four points integrate a cubic in two independent normal shocks exactly.
      const paths = [
        [1, 1],
        [1, -1],
        [-1, 1],
        [-1, -1],
      ].map(([e, u]) => solution.simulate({ periods: 2, initial, shocks: { e: [s, e * s], u: [-s, u * s] } }));
      const mean = (f) => paths.reduce((sum, path) => sum + f(path) / 4, 0);
      return Math.hypot(
        mean(({ a, c, p, q }) => 0.5 * p[1] - 0.6 * q[1] + Math.expm1(a[1] * c[1]) + c[0] - p[0]),
        mean(({ b, p, q }) => 0.6 * p[1] + 0.5 * q[1] + Math.log1p(b[1] + p[1] ** 2) - q[0]),
      );
    });
    assertNear(Math.log2(coarse / fine), order + 1, 0.03, `order ${order}`);
  }
});

test("skewness shifts the price by the third cumulant's term in the exact solution", () => {
  const twoShocks = modelFrom(BURNSIDE.replace("varexo e", "varexo u e").replace("+ e;", "+ e + 2*u;"));
  const [uuu, uue, uee, eee] = [1e-6, -2e-6, 3e-6, 5e-6];
  const solution = createSolver(twoShocks, {
    order: 3,
    skewness: [
      [uuu, uue, uue, uee],
      [uue, uee, uee, eee],
    ],
  }).solve();
  const thirdMoment = 8 * uuu + 12 * uue + 6 * uee + eee;
  const priceAt = (moment) => burnsidePrice({ ...solution.parameters, sigma: 0 }, 0.018, moment);
  const expected = (priceAt(1e-3 * thirdMoment) - priceAt(-1e-3 * thirdMoment)) / 2e-3;
  assertNear(constantOf(solution, 3)[0] / expected, 1, 1e-8);
  assert.throws(
    () =>
      createSolver(twoShocks, {
        order: 3,
        skewness: [
          [0, 1, 0, 0],
          [0, 0, 0, 0],
        ],
      }),
    /differs with their order/,
  );
});

test("dr_algo=1 expands around the point where the correction for risk vanishes", () => {
  const { last } = runText(BURNSIDE.replace("order=3, pruning", "order=2, dr_algo=1"));
  const { beta, theta, rho, x_bar, sigma } = last.parameters;
  // Per unit of 1 + ȳ: the slope and the curvature of y in x, and then ȳ = d·(1 + ȳ)·(1 + σ²/2·(θ² + 2θ·slope + curvature)).
  const d = beta * Math.exp(theta * x_bar);
  const slope = (d * rho * theta) / (1 - d * rho);
  const curvature = (d * rho ** 2 * (theta ** 2 + 2 * theta * slope)) / (1 - d * rho ** 2);
  const factor = d * (1 + (sigma ** 2 / 2) * (theta ** 2 + 2 * theta * slope + curvature));
  const y = factor / (1 - factor);
  const coefficient = (of) => last.rule.terms.find((term) => term.of.join() === of).coefficients[0];
  assertNear(
    [last.steadyState.y, coefficient("e"), coefficient("e,e")],
    [y, (1 + y) * slope, ((1 + y) * curvature) / 2],
    1e-10,
  );
  assert.is(constantOf(last, 2), undefined);
});

test("a whole power of zero has finite derivatives, also where the power is a parameter", () => {
  const { last } = runText(
    "var x y; varexo e; parameters p; p = 2; model; x = e; y = x^p; end; stoch_simul(order=3, nomoments);",
  );
  assert.equal(
    last.rule.terms.map(({ of, coefficients }) => [of.join(), coefficients[1]]),
    [
      ["e", 0],
      ["e,e", 1],
    ],
  );
  assert.is(runText("var x y; varexo e; model; x = e; y = x^1.5; end; stoch_simul;").error.code, "not-differentiable");
});

test("a model declared linear is solved at order 1, and a missing order is named", () => {
  assert.is(runText("var y; varexo e; model(linear); y = e; end; stoch_simul(order=3);").last.rule.order, 1);
  assert.throws(() => createSolver(modelFrom(BURNSIDE, { order: 2 }), { order: 3 }), /compiled to order 2/);
});

test("as in Dynare, a command that gives no order solves at order 2, and a note says so", () => {
  const { steps, diagnostics } = runText(BURNSIDE.replace("order=3", "order=1") + "stoch_simul;");
  assert.equal([steps.map(({ rule }) => rule.order), diagnostics[0].code], [[1, 2], "order-reset"]);
});

test("a problem that cannot fit is refused with its size", () => {
  const text =
    "var\n@#for i in 1:400\nx@{i}\n@#endfor\n; model;\n@#for i in 1:400\nx@{i} = sin(x@{i}(-1))/2;\n@#endfor\nend; steady; stoch_simul(order=3);";
  const { steps, error } = runText(text);
  assert.equal([steps.length, error.code], [1, "limit"]);
  assert.match(error.message, /\d+ GB/);
});

test("the plain path gives the same terms, and a solution outlives the next solve", () => {
  const solver = createSolver(burnside, { order: 3 });
  const first = solver.solve();
  solver.solve({ rho: 0.1 });
  useWebAssembly(false);
  const plain = solver.solve().rule;
  useWebAssembly(true);
  assert.equal(first.rule, plain);
});

test.run();
