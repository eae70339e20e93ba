import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { perfectForesight } from "../../../runtime/index.js";
import { extendedPath, occbin } from "../../../runtime/policy-entry.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const EXAMPLE = readFileSync("examples/occbin.mod", "utf8");
const plain = (equation) =>
  modelFrom(
    EXAMPLE.replace("(linear)", "")
      .replace(/\[name='policy'.*\n.*/, equation)
      .replace(/occbin_constraints[^]*/, "initval; rate = 1; wanted = 1; end;"),
  );

test("a lower bound gives the path of perfect foresight with max, after one surprise and after two", () => {
  const { paths, linear, regimes, expected } = runText(EXAMPLE).last;
  const shocks = { e: [-2.5, ...Array(10).fill(0), -1.5] };
  const foreseen = perfectForesight(plain("rate = max(wanted, 0);"), { periods: 200, shocks: { e: [-2.5] } });
  assertNear(paths.gap.slice(0, 11), foreseen.paths.gap.slice(1, 12), 1e-9);
  assertNear(
    paths.gap,
    extendedPath(plain("rate = max(wanted, 0);"), { periods: 30, shocks }).paths.gap.slice(1),
    1e-9,
  );
  assertNear(linear.gap, extendedPath(plain("rate = wanted;"), { periods: 30, shocks }).paths.gap.slice(1), 1e-9);
  assert.equal(
    [...regimes.floor],
    Array.from(paths.wanted, (wanted) => Number(wanted < 0)),
  );
  assert.equal(
    expected.map(({ period, spells }) => [period, spells.floor[0][0]]),
    [
      [1, 1],
      [12, 12],
    ],
  );
});

const three = (floor, cap, help) => `var y p i s g h; varexo e; model;
  y = 0.6*y(+1) + 0.3*y(-1) - 0.4*(i - p(+1)) + g + h; p = 0.6*p(+1) + 0.35*p(-2) + 0.05*y;
  s = 1.5*p + 0.5*y; h = 0.7*h(-1) + e; ${floor} ${cap} ${help} end;`;

test("three constraints, of which two share an equation, agree with max and min", () => {
  const tagged = modelFrom(
    three(
      "[name='i', relax='low,high'] i = s; [name='i', bind='low'] i = -1;",
      "[name='i', bind='high', relax='low'] i = 1.2;",
      "[name='g', relax='aid'] g = 0; [name='g', bind='aid'] g = -0.3*(y + 2);",
    ) +
      "occbin_constraints; name 'low'; bind s < -1; name 'high'; bind s > 1.2; relax s <= 1.2; name 'aid'; bind y < -2; end;",
  );
  const kinked = modelFrom(three("i = min(max(s, -1), 1.2);", "", "g = max(0, -0.3*(y + 2));"));
  const options = { periods: 40, shocks: { e: [-1.8, 0, 0.1, ...Array(14).fill(0), 1.6] }, initial: { y: 0.2 } };
  const { paths, regimes } = occbin(tagged, options);
  const foreseen = extendedPath(kinked, options);
  for (const name of ["y", "p", "i", "g"])
    assertNear(paths[name], foreseen.paths[name].slice(1 - foreseen.firstPeriod), 1e-8, name);
  assert.ok(Object.values(regimes).every((binds) => binds.includes(1)));
});

test("a cycle, and a constraint that binds at the horizon, name the constraint and the period", () => {
  const cycle = runText(`var y; varexo e; model; [name='y', relax='c'] y = e; [name='y', bind='c'] y = 1; end;
    occbin_constraints; name 'c'; bind y < 0; end; shocks(surprise); var e; periods 3; values -1; end; occbin_setup; occbin_solver;`);
  assert.match(cycle.error.message, 'cycle: the constraint "c" binds and relaxes by turns in period 3.');
  const short = runText(
    EXAMPLE.replace("simul_periods=30", "simul_periods=12, simul_check_ahead_periods=1").replace("-1.5;", "-3;"),
  );
  assert.equal([short.error.code, short.error.line], ["no-convergence", 20]);
  assert.match(short.error.message, 'The constraint "floor" still binds in period 13');
});

test("a regime without its equation, and estimation, are refused; perturbation says what it ignores", () => {
  assert.match(
    runText(EXAMPLE.replace(", bind='floor'", ", relax='floor'")).error.message,
    '2 versions for when "floor" is relaxed',
  );
  assert.match(runText(EXAMPLE.replace("bind='floor'", "bind='flor'")).error.message, 'Did you mean "floor"?');
  assert.is(runText(`${EXAMPLE} varobs gap; calib_smoother(datafile=d);`).error.code, "unsupported");
  assert.match(runText(`${EXAMPLE} stoch_simul;`).diagnostics[0].message, "Only OccBin honours");
});

test.run();
