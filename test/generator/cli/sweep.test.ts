import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, saddlepath, scratchFolder, started } from "../../support/cli.js";
import { assertNear } from "../../support/near.js";

const [NK, RBC, ESTIMATION] = ["nk", "rbc", "estimation"].map((name) => join(ROOT, `examples/${name}.mod`));
const AR = `var y; varexo e; parameters rho c; rho = 0.5; c = 1;
model; y = log(c) + rho*y(-1) + e; end; steady_state_model; y = log(c)/(1 - rho); end;
shocks; var e = 1; end; stoch_simul(order=1);`;

function workspace() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "ar.mod"), AR);
  const run = (...args: string[]) => saddlepath(args, { cwd });
  const text = (out: string) => readFileSync(join(cwd, out, "sweep.csv"), "utf8");
  function sweep(...args: string[]) {
    const { status, stderr } = run("sweep", ...args, "--out", "whole", "--no-report");
    assert.is(status, 0, stderr);
    return Papa.parse(text("whole"), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  }
  const stepsOf = (...args: string[]) =>
    JSON.parse(run(...args, "--out", "one", "--no-report", "--json", "-").stdout).steps;
  return { cwd, run, text, sweep, stepsOf };
}

test("the map of determinacy is the Taylor principle", () => {
  const rows = workspace().sweep(NK, "--over", "phi_pi=0.01:1.51:16", "--over", "phi_y=0:2:9");
  const kappa = (2 * 0.25 * (1 - 0.99 * 0.75)) / 0.75;
  assert.is(rows.length, 144);
  for (const { phi_pi, phi_y, verdict } of rows)
    assert.is(verdict, kappa * (phi_pi - 1) + 0.01 * phi_y > 0 ? "determinate" : "indeterminate");
});

test("the measures of an AR(1) are its closed forms, and a point without a solution has its cause", () => {
  const measures = "steady:y,std:y,autocorr:y:2,irf:y:e:3";
  const rows = workspace().sweep(
    "ar.mod",
    "--over",
    "c=2,-1",
    "--over",
    "rho=0.8,1.5",
    "--set",
    "stderr e=3",
    "--measure",
    measures,
  );
  assertNear(
    measures.split(",").map((column) => rows[0][column]),
    [Math.LN2 / 0.2, 5, 0.64, 3 * 0.64],
    1e-12,
  );
  assert.equal(
    rows.map(({ verdict }) => verdict),
    ["determinate", "unstable", "unsolvable", "unsolvable"],
  );
  assertNear([rows[1]["steady:y"]], [-2 * Math.LN2], 1e-12);
  assert.ok(rows.slice(1).every((row) => row.cause && row["std:y"] === null));
});

test("a row has what run gives at its values, at order 2 and for the likelihood", () => {
  const { cwd, sweep, stepsOf } = workspace();
  const [, row] = sweep(RBC, "--order", "2", "--over", "alpha=0.3,0.4", "--measure", "mean:y");
  assertNear([row["mean:y"]], [stepsOf(RBC, "--order", "2", "--set", "alpha=0.4").at(-1).moments.mean.y], 1e-11);
  const [drawn] = sweep(ESTIMATION, "--draws", "1", "--measure", "likelihood");
  const values = Object.entries(drawn).slice(0, Object.keys(drawn).indexOf("verdict"));
  writeFileSync(join(cwd, "points.csv"), Papa.unparse([Object.fromEntries(values)]));
  assert.equal(sweep(ESTIMATION, "--points", "points.csv", "--measure", "likelihood"), [drawn]);
  const flags = values.flatMap(([name, value]) => ["--set", `${name}=${value}`]);
  const step = stepsOf(ESTIMATION, "--no-mode", "--draws", "0", ...flags).find(
    ({ command }) => command === "estimation",
  );
  assertNear([drawn.likelihood], [step.start.logLikelihood], 1e-9);
});

test("welfare, a loss and a sample's autocorrelation are those of the file's own commands", () => {
  const { cwd, run, sweep, stepsOf } = workspace();
  const planner = `var c k z; varexo e; parameters beta rho; beta = 0.95; rho = 0.9;
    model; k = exp(z)*k(-1)^0.3 - c; z = rho*z(-1) + e; end; initval; k = 0.17; c = 0.42; end;
    shocks; var e; stderr 0.1; end; planner_objective -1/c; ramsey_model(planner_discount=beta); stoch_simul(order=1, irf=0);`;
  const files = {
    later: `${planner} stoch_simul(order=2); histval; k(0) = 0.1; z(0) = 0; end; evaluate_planner_objective;`,
    reads: `${planner} \nset_param_value("beta", 0.9 + oo_.var(1, 1));\nstoch_simul; evaluate_planner_objective;`,
    rule: `${AR} optim_weights; y 3; end; osr_params rho; osr;`,
    sample: AR.replace("order=1", "order=1, periods=300"),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, `${name}.mod`), text);
  const at = (file: string, measure: string) => sweep(file, "--over", "rho=0.6", "--measure", measure)[0][measure];
  const last = (file: string) => stepsOf(file, "--set", "rho=0.6").at(-1);
  assertNear(at("later.mod", "conditional_welfare"), last("later.mod").conditional, 1e-11);
  assertNear(at("rule.mod", "loss"), 3 / 0.64, 1e-11);
  assertNear(at("sample.mod", "autocorr:y:1"), last("sample.mod").moments.autocorrelation.y[0], 1e-11);
  assert.match(run("sweep", "reads.mod", "--over", "rho=0.6", "--measure", "welfare").stderr, "cannot follow");
  assert.match(sweep("ar.mod", "--over", "rho=-1", "--measure", "std:y")[0].cause, "unit root");
});

test("points are read as Stan, NumPy, ArviZ and a sweep write them", () => {
  const { cwd, sweep } = workspace();
  for (const text of [
    "# a = 1, 2\nlp__,rho\n# b\n3,0.6\n",
    "# rho,c\n6e-01,1\n",
    "chain,draw,rho\n0,0,0.6\n",
    "rho,verdict,warnings,cause\n0.6,determinate,,\n",
  ]) {
    writeFileSync(join(cwd, "points.csv"), text);
    assertNear(
      sweep("ar.mod", "--points", "points.csv", "--measure", "std:y").map((row) => row["std:y"]),
      [1.25],
      1e-12,
    );
  }
});

test("a last column named cause is passed over only in a sweep's own file", () => {
  const { cwd, run } = workspace();
  writeFileSync(join(cwd, "points.csv"), "rho,cause\n0.6,1\n");
  const { status, stderr } = run("sweep", "ar.mod", "--points", "points.csv");
  assert.is(status, 2);
  assert.match(stderr, "cause");
});

const GRID = [RBC, "--over", "alpha=0.2:1.2:30", "--over", "rho=0:1.1:40", "--measure", "std:y,steady:k"];

test("threads and shards change no byte, and a merge names the part that is missing or from other work", () => {
  const { cwd, run, text, sweep } = workspace();
  sweep(...GRID, "--workers", "1");
  run("sweep", ...GRID, "--workers", "3", "--out", "threads");
  assert.is(text("threads"), text("whole"));
  const shard = (index: number, ...more: string[]) =>
    run("sweep", ...GRID, "--shard", `${index}/3`, "--out", "split", ...more);
  for (const index of [3, 1]) shard(index);
  assert.match(run("merge", "split").stderr, "Part 2/3 is missing");
  shard(2, "--set", "beta=0.95");
  assert.match(run("merge", "split").stderr, /Part 2\/3 is from other work.*\s.*fixed values/);
  assert.not.ok(existsSync(join(cwd, "split/sweep.csv")));
  shard(2);
  assert.is(run("merge", "split").status, 0);
  assert.is(text("split"), text("whole"));
});

test("a killed sweep goes on, past a torn row, to the same file", async () => {
  const { cwd, run, text, sweep } = workspace();
  const long = [NK, "--over", "phi_pi=0:3:200", "--over", "phi_y=0:1:100", "--measure", "std:y", "--no-report"];
  const rows = join(cwd, "cut/parts/sweep-1-of-1/rows.txt");
  const running = started(["sweep", ...long, "--workers", "1", "--out", "cut"], { cwd });
  while (!existsSync(rows) || readFileSync(rows).length < 1000) await sleep(5);
  await running.stop();
  appendFileSync(rows, "1.5,0.");
  assert.match(run("merge", "cut").stderr, "not finished");
  assert.match(run("sweep", ...long, "--out", "cut", "--set", "beta=0.9", "--resume").stderr, "cannot be continued");
  assert.match(run("sweep", ...long, "--out", "cut").stderr, /Going on from the [\d,]+ rows/);
  sweep(...long);
  assert.is(text("cut"), text("whole"));
});

test("a sweep.csv that is not ours stays, and a wrong name stops the sweep before it starts", () => {
  const { cwd, run } = workspace();
  writeFileSync(join(cwd, "sweep.csv"), "mine");
  assert.is.not(run("sweep", "ar.mod", "--over", "rho=0,0.5", "--out", ".").status, 0);
  assert.is(readFileSync(join(cwd, "sweep.csv"), "utf8"), "mine");
  for (const flags of [
    ["--over", "rhoo=0,0.5"],
    ["--over", "rho=0,0.5", "--measure", "std:z"],
    ["--over", "rho=0:1"],
    ["--draws", "5"],
  ])
    assert.is(run("sweep", "ar.mod", ...flags).status, 2, `${flags}`);
});

test("chains that are drawn as shards merge to the estimation of an unbroken run", () => {
  const { run, stepsOf } = workspace();
  const flags = [ESTIMATION, "--draws", "400", "--chains", "3"];
  run(...flags, "--shard", "2/2", "--out", "split");
  assert.match(run("merge", "split").stderr, "Part 1/2 is missing");
  run(...flags, "--shard", "1/2", "--out", "split");
  assert.equal(JSON.parse(run("merge", "split", "--json", "-", "--no-report").stdout).steps, stepsOf(...flags));
});

test.run();
