import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND, ROOT, saddlepath, scratchFolder } from "../../support/cli.js";
import { assertNear } from "../../support/near.js";

const cwd = scratchFolder();
const AR = `var y; varexo e; parameters rho half; half = 0.25; rho = 2*half;
model; y = rho*y(-1) + e; end; shocks; var e = 1; end;
steady; stoch_simul(order=1, irf=4);`;
writeFileSync(join(cwd, "ar.mod"), AR);
const results = (...args) => JSON.parse(saddlepath(["ar", "--json", "-", ...args], { cwd }).stdout);

test("run is the default, .mod may be left off, and there is no colour off a terminal", () => {
  const { status, stdout } = saddlepath(["ar"], { cwd });
  assert.is(status, 0);
  assert.is(stdout, saddlepath(["run", "ar.mod"], { cwd }).stdout);
  assert.match(stdout, "POLICY AND TRANSITION FUNCTIONS");
  assert.not.match(stdout, "\u001b");
});

test("flags override the file", () => {
  assert.equal(results().steps[1].irfs.e.y, [1, 0.5, 0.25, 0.125]);
  assert.equal(results("--set", "half=0.125", "--irf", "2").steps[1].irfs.e.y, [1, 0.25]);
});

test("a run repeats, and a random seed is given so that it can be repeated", () => {
  const path = (...args) => results("--periods", "200", ...args).steps[1].simulation.y;
  assert.equal(path(), path());
  const drawn = results("--periods", "200", "--seed", "random");
  assert.not.equal(drawn.steps[1].simulation.y, path());
  assert.equal(drawn.steps[1].simulation.y, path("--seed", /\d+/.exec(drawn.diagnostics[0].message)[0]));
});

test("an error shows its code, place, line and caret, and no stack", () => {
  writeFileSync(join(cwd, "slip.mod"), AR.replace("rho*y", "rh0*y"));
  const { status, stderr } = saddlepath(["slip.mod"], { cwd });
  assert.is(status, 1);
  for (const part of ["undeclared-name", "slip.mod:2:12", "model; y = rh0*y(-1)", "^"]) assert.match(stderr, part);
  assert.not.match(stderr, /\n\s+at /);
});

test("after a failure the results file holds the steps that finished", () => {
  const { status } = saddlepath(["ar", "--set", "rho=2", "--json", "deep/failed.json"], { cwd });
  const { steps, diagnostics } = JSON.parse(readFileSync(join(cwd, "deep/failed.json"), "utf8"));
  assert.equal([status, steps.length, diagnostics[0].code, diagnostics[0].line], [3, 1, "no-stable-solution", 3]);
  assert.equal(readdirSync(join(cwd, "deep")), ["failed.json"]);
});

test("a wrong call exits with 2", () => {
  const calls = [
    ["absent.mod"],
    ["ar", "--irff", "3"],
    ["ar", "--irf", "x"],
    ["ar", "--set", "rh=1"],
    ["ar", "--js"],
    ["ar", "--json"],
    [],
  ];
  for (const args of calls) assert.is(saddlepath(args, { cwd }).status, 2, args.join(" "));
});

test("--json does not overwrite a file that is not a results file", () => {
  assert.is(saddlepath(["ar", "--json", "ar.mod"], { cwd }).status, 2);
  assert.is(readFileSync(join(cwd, "ar.mod"), "utf8"), AR);
});

test("--help has examples, and --version the version", () => {
  assert.match(saddlepath(["--help"]).stdout, "Examples");
  assert.match(saddlepath(["--version"]).stdout, /^\d+\.\d+\.\d+\n$/);
});

test("--set takes a shock's standard deviation and a correlation", () => {
  const flags = ["--set", "stderr e=0.5,beta=0.98", "--json", "-", "--no-report"];
  assert.is(JSON.parse(saddlepath(["examples/rbc.mod", ...flags]).stdout).steps.at(-1).shockCovariance.e.e, 0.25);
  const path = join(scratchFolder(), "two.mod");
  writeFileSync(path, "var y; varexo e u; model; y = e + u; end; stoch_simul;");
  const { stdout } = saddlepath([path, "--set", "stderr e=1, corr e, u=0.5, stderr u=1", "--json", "-"]);
  assertNear(JSON.parse(stdout).steps[0].moments.variance.y, 3, 1e-14);
});

test("the cache of bytecode changes no result, even when it is damaged or cannot be written", () => {
  const [home, out] = [scratchFolder(), scratchFolder()];
  const resultsWith = (XDG_CACHE_HOME: string) =>
    execFileSync(process.execPath, [COMMAND, join(ROOT, "examples/rbc.mod"), "--json", "-", "--out", out], {
      env: { ...process.env, XDG_CACHE_HOME, NODE_DISABLE_COMPILE_CACHE: "" },
      stdio: "pipe",
    }).toString();
  const first = resultsWith(home);
  const path = join(home, "saddlepath", readdirSync(join(home, "saddlepath"))[0]);
  assert.is(resultsWith(home), first);
  writeFileSync(path, readFileSync(path).fill(7, 5000, 900_000));
  assert.is(resultsWith(home), first);
  assert.is(resultsWith(path), first);
});

test.run();
