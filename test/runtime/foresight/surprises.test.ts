import { test } from "uvu";
import * as assert from "uvu/assert";
import { perfectForesight } from "../../../runtime/index.js";
import { extendedPath, surprises } from "../../../runtime/policy-entry.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

// Capital takes two periods to build, and the shock acts with a lag too, so a surprise must carry on a longer past.
const GROWTH = `var c k; varexo a; model; c + k = a*a(-1)^0.2*k(-2)^0.3 + 0.9*k(-1);
  1/c = 0.96*0.9/c(+1) + 0.96^2*0.3*a(+2)*a(+1)^0.2*k^-0.7/c(+2); end;
  initval; a = 1; k = 3; c = 1; end; steady;`;
const model = modelFrom(GROWTH);

/** Each leg is a run of its own from period `from`, which starts where the earlier ones have led. */
function chained(legs, lastOf) {
  const past = { k: [], a: [] };
  for (const { from, shocks, terminal } of legs) {
    const dated = (name) => [
      [name, past[name][from - 2]],
      [`${name}(-1)`, past[name][from - 3]],
    ];
    const start = perfectForesight(model, { periods: 1, onWarning: () => {} }).terminal.k;
    const initial = Object.fromEntries(
      [...dated("k"), ...dated("a")].map(([name, value]) => [name, value ?? (name[0] === "k" ? start : 1)]),
    );
    const periods = lastOf(from) - from + 1;
    const run = perfectForesight(model, { periods, initial, shocks: { a: shocks }, terminal: { a: terminal } });
    const own = (path) => [...path].slice(1 - run.firstPeriod, 1 - run.firstPeriod + periods);
    past.k.splice(from - 1, Infinity, ...own(run.paths.k));
    past.a.splice(from - 1, Infinity, ...own(run.shockPaths.a));
  }
  return past;
}

const fromPeriodOne = ({ paths, firstPeriod, periods }) => paths.k.slice(1 - firstPeriod, 1 - firstPeriod + periods);

test("an extended path is a chain of runs that each know one shock", () => {
  const { last } = runText(`${GROWTH} shocks; var a; stderr 0.05; end; extended_path(periods=5, solver_periods=80);`);
  const levels = [...last.shockPaths.a.slice(1 - last.firstPeriod)];
  const { k } = chained(
    levels.map((level, t) => ({ from: t + 1, shocks: [level], terminal: 1 })),
    (from) => from + 79,
  );
  assertNear(fromPeriodOne(last), k.slice(0, 5), 1e-9);
  assert.ok(new Set(levels).size === 5);
  assertNear(
    fromPeriodOne(extendedPath(model, { periods: 5, horizon: 80, shocks: { a: levels.map((level) => level - 1) } })),
    k.slice(0, 5),
    1e-9,
  );
});

const NEWS = `shocks; var a; periods 1:4; values 1.1; end;
  shocks(learnt_in=2); var a; periods 3 4; add 0.1 0.2; end;
  shocks(learnt_in=3); var a; periods 4; multiply 0.5; end;
  endval(learnt_in=6); a += 0.2; end; mshocks(learnt_in=6); var a; periods 7; values 1.1; end;
  endval(learnt_in=9); a *= 0.9; end;
  perfect_foresight_with_expectation_errors_setup(periods=60);`;
const LEGS = [
  { from: 1, shocks: [1.1, 1.1, 1.1, 1.1], terminal: 1 },
  { from: 2, shocks: [1.1, 1.2, 1.3], terminal: 1 },
  { from: 3, shocks: [1.2, 0.65], terminal: 1 },
  { from: 6, shocks: [1.2, 1.32], terminal: 1.2 },
  { from: 9, shocks: [], terminal: 1.08 },
];

test("expectation errors are a chain of runs that each start where the last was interrupted", () => {
  const solved = (options) =>
    runText(`${GROWTH} ${NEWS} perfect_foresight_with_expectation_errors_solver${options};`).last;
  const { k } = chained(LEGS, () => 60);
  assertNear(fromPeriodOne(solved("")), k, 1e-9);
  assertNear(fromPeriodOne(solved("(constant_simulation_length)")), chained(LEGS, (from) => from + 59).k, 1e-9);
  const news = LEGS.slice(1).map(({ from, shocks, terminal }) => ({
    period: from,
    shocks: { a: shocks },
    terminal: { a: terminal },
  }));
  assertNear(fromPeriodOne(surprises(model, { periods: 60, shocks: { a: LEGS[0].shocks }, news })), k, 1e-9);
  assertNear(fromPeriodOne(surprises(modelFrom(GROWTH + NEWS))), k, 1e-9);
});

test("a datafile gives the same news", () => {
  const rows = Array.from(
    { length: 61 },
    (_, t) => `${t + 1},${LEGS.map(({ from, shocks, terminal }) => shocks[t + 1 - from] ?? terminal)}`,
  );
  const table = [`shock,${LEGS.map(() => "a")}`, `learnt,${LEGS.map(({ from }) => from)}`, ...rows].join("\n");
  const text = `${GROWTH} perfect_foresight_with_expectation_errors_setup(periods=60, datafile='news.csv');
    perfect_foresight_with_expectation_errors_solver;`;
  assertNear(
    fromPeriodOne(runText(text, {}, { readFile: (path) => (path === "news.csv" ? table : undefined) }).last),
    chained(LEGS, () => 60).k,
    1e-9,
  );
});

test("news is never dropped in silence, and cannot change the past", () => {
  assert.match(
    runText(`${GROWTH} endval(learnt_in=2); a = 2; end; simul(periods=9);`).error.message,
    "cannot follow a block with learnt_in",
  );
  const late = NEWS.replace("periods 4; multiply", "periods 2; multiply");
  assert.match(
    runText(`${GROWTH} ${late} perfect_foresight_with_expectation_errors_solver;`).error.message,
    "learnt in period 3 cannot change a in period 2",
  );
  assert.is(runText(`${GROWTH} extended_path(periods=3, order=1);`).error.code, "unsupported");
});

test.run();
