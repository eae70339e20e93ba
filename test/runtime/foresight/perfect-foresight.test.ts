import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { perfectForesight } from "../../../runtime/index.js";
import { ROOT } from "../../support/cli.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

// With log utility and full depreciation, k = αβ·a·k(-1)^α whatever the future holds.
const GROWTH = `var c k; varexo a; parameters alpha beta; alpha = 0.4; beta = 0.95;
  model; c + k = a*k(-1)^alpha; 1/c = beta*alpha*a(+1)*k^(alpha - 1)/c(+1); end;
  initval; a = 1; k = 0.2; c = 0.3; end;`;
function exactCapital(first, productivity, { alpha = 0.4, beta = 0.95 } = {}) {
  let k = first;
  return productivity.map((a) => (k = alpha * beta * a * k ** alpha));
}
const STEADY_K = 0.38 ** (1 / 0.6);

test("the file's scenario follows the exact solution", () => {
  const model = modelFrom(`${GROWTH} steady; shocks; var a; periods 2 3:4; values 1.2 0.9; end; simul(periods=60);`);
  const { paths, shockPaths, firstPeriod, warnings } = perfectForesight(model);
  assert.equal([firstPeriod, paths.k.length, warnings], [0, 62, []]);
  assertNear(shockPaths.a.slice(0, 6), [1, 1, 1.2, 0.9, 0.9, 1], 0);
  assertNear(paths.k.slice(1, 7), exactCapital(STEADY_K, [1, 1.2, 0.9, 0.9, 1, 1]), 1e-12);
});

test("the caller can give other parameters, shocks, initial and terminal values", () => {
  const options = {
    periods: 80,
    parameters: { beta: 0.9 },
    shocks: { a: [1, 3] },
    initial: { k: 1e-4 },
    terminal: { a: 2 },
  };
  const { paths } = perfectForesight(modelFrom(GROWTH), options);
  assertNear(paths.k.slice(1, 81), exactCapital(1e-4, [1, 3, ...new Array(78).fill(2)], { beta: 0.9 }), 1e-11);
  assert.throws(() => perfectForesight(modelFrom(GROWTH), { periods: 9, shocks: { b: [1] } }), /no shock "b"/);
});

const LONG = `var y w; varexo e u; model; y = 0.5*y(-2) + e(-1) + u + 1; w = 0.5*w(+2) + y + e(+1); end;
  initval; e = 1; u = 2; y = 7; end;`;
const fromPeriodOne = ({ paths, firstPeriod, periods }) =>
  [paths.y, paths.w].flatMap((path) => [...path.slice(1 - firstPeriod, 1 - firstPeriod + periods)]);

test("histval, endval, mshocks and a closed form mean what they mean in Dynare 5.3", () => {
  const history = `${LONG} histval; y(0) = 3; end; mshocks; var u; periods 2; values 3; end; simul(periods=3);`;
  assertNear(fromPeriodOne(runText(history).last), [3, 9.5, 5.5, 7.25, 10.5, 6.5], 1e-13);
  const ending = `${LONG} steady_state_model; y = 2*(e + u + 1); w = 2*(y + e); end; endval; u = 4; w = 1; end;
    mshocks; var u; periods 2; values 3; end; shocks; var e; periods 4; values 6; end; simul(periods=4);`;
  assertNear(fromPeriodOne(runText(ending).last), [9.5, 17.5, 10.75, 14.75, 25.375, 32.875, 29.75, 28.75], 1e-13);
});

test("a vector gives a value to each period of a range, and must have its length", () => {
  const text = (values) =>
    `${GROWTH} steady;\nboom = 1 + (1:3)/10;\nshocks; var a; periods 2:4; values ${values}; end; simul(periods=40);`;
  for (const values of ["(boom)", "1.1 1.2 1.3"])
    assertNear(runText(text(values)).last.shockPaths.a.slice(1, 6), [1, 1.1, 1.2, 1.3, 1], 1e-15);
  assert.is(runText(text("1.1 1.2")).error.code, "invalid-value");
  assert.is(runText(text("1").replace("40", "2")).error.line, 5);
});

test("a model whose period blocks are all singular is solved", () => {
  const model = modelFrom("var q z; varexo e; model; z = 0.5*z(-1) + e; q(-1) + 3*q(+1) = z; end;");
  const { paths } = perfectForesight(model, { periods: 6, shocks: { e: [1] } });
  for (let t = 1; t <= 6; t++) assertNear(paths.q[t - 1] + 3 * paths.q[t + 1], 0.5 ** (t - 1), 1e-13);
});

test("max, an mcp tag and ⟂ give the same liquidity trap, which is the one worked out backwards", () => {
  const example = readFileSync(join(ROOT, "examples/liquidity_trap.mod"), "utf8");
  const rule = /i = (r_n .*?) +⟂ +i > floor_i;/;
  let [x, pi] = [0, 0];
  const expected = Array.from({ length: 8 }, () => {
    x += (pi - 0.75) / 2;
    pi = 0.99 * pi + 0.03 * x;
    return x;
  }).reverse();
  const tagged = example.replace(rule, "[mcp='i > 0'] i = $1;");
  for (const text of [
    example,
    example.replace(rule, "i = max(0, $1);"),
    example.replace(rule, "i = $1 _|_ 9 > i > 0;"),
    tagged.replace("solver;", "solver(lmmcp);"),
  ]) {
    assertNear(runText(text).last.paths.x.slice(0, 8), expected, 1e-12);
  }
  const ignoring = runText(tagged);
  assertNear(ignoring.last.paths.i[0], -0.75, 1e-14);
  assert.is(ignoring.diagnostics[0].code, "mcp-ignored");
});

test("an upper bound binds too", () => {
  const { paths } = perfectForesight(modelFrom("var y; varexo e; model; y = 0.5*y(-1) + e ⟂ y < 1; end;"), {
    periods: 3,
    shocks: { e: [5] },
  });
  assertNear(paths.y, [0, 1, 0.5, 0.25], 1e-13);
});

test("homotopy finds a path where Newton's steps run away", () => {
  const model = modelFrom("var y; varexo e; model; sqrt(y - e + 1) = 1 + 0.01*(y(+1) - y); end;");
  const { paths } = perfectForesight(model, { periods: 4, shocks: { e: [30, 30] } });
  [30, 30, 0, 0].forEach((e, t) =>
    assertNear(Math.sqrt(paths.y[t] - e + 1), 1 + 0.01 * (paths.y[t + 1] - paths.y[t]), 1e-11),
  );
});

test("a failure names the equation and the period, and gives no path", () => {
  const failing = (equation) =>
    runText(
      `var x y; varexo e; model; x = 0.5*x(+1);\n${equation} end; initval; y = 1; end; shocks; var e; periods 3; values -2; end; simul(periods=5);`,
    );
  for (const [equation, words] of [
    ["y^2 = 1 + e;", "largest residual"],
    ["y = 1 + log(1 + e);", "log(1 + e)"],
  ]) {
    const { steps, error } = failing(equation);
    assert.equal([steps.length, error.code, error.line], [0, "no-convergence", 2]);
    for (const part of ["equation 2 (line 2) in period 3", words]) assert.match(error.message, part);
  }
});

test("a horizon that is too short, and a variable left free, are warned of", () => {
  const codes = (text, options) => perfectForesight(modelFrom(text), options).warnings.map(({ code }) => code);
  assert.equal(
    [3, 60].map((periods) => codes(GROWTH, { periods, initial: { k: 0.01 } })),
    [["short-horizon"], []],
  );
  assert.equal(codes("var x i; varexo on; model; x = on*i; x = 0; end;", { periods: 4, shocks: { on: [1, 1] } }), [
    "undetermined-path",
  ]);
});

test.run();
