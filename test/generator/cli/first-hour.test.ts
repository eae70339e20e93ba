import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { saddlepath, scratchFolder, started } from "../../support/cli.js";
import { assertNear } from "../../support/near.js";

const AR = `var y z; varexo e; parameters rho; rho = 0.5;
model(linear); y = rho*y(-1) + e; z = 2*y; end; shocks; var e = 1; end;`;

function withFile(text: string) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "m.mod"), text);
  return { cwd, run: (...args: string[]) => saddlepath(args, { cwd }) };
}

test("noprint is explained, and --print overrules it", () => {
  const { run } = withFile(`${AR} stoch_simul(noprint);`);
  assert.match(run("m.mod").stderr, /noprint.*--print/);
  assert.match(run("m.mod", "--print").stdout, "1.3333");
});

test("--vars chooses the variables, and names a wrong one", () => {
  const { run } = withFile(`${AR} stoch_simul y;`);
  assert.equal(Object.keys(JSON.parse(run("m.mod", "--vars", "z", "--json", "-").stdout).steps[0].irfs.e), ["z"]);
  const wrong = run("m.mod", "--vars", "zz");
  assert.is(wrong.status, 2);
  assert.match(wrong.stderr, "zz");
});

test("--set with a list solves for each value", () => {
  const { steps } = JSON.parse(
    withFile(`${AR} stoch_simul(irf=2);`).run("m.mod", "--set", "rho=0.2,0.9", "--json", "-").stdout,
  );
  assert.equal(
    steps.map(({ set }) => set),
    [{ rho: 0.2 }, { rho: 0.9 }],
  );
  assertNear(
    steps.flatMap(({ irfs }) => irfs.e.y),
    [1, 0.2, 1, 0.9],
    1e-14,
  );
});

test("tables of an earlier run, and a value given twice, are pointed out", () => {
  const { run } = withFile(`${AR} stoch_simul(irf=2);`);
  assert.not.match(run("m.mod", "--csv", "--set", "rho=0.2,0.9").stderr, "earlier");
  const { stderr } = run("m.mod", "--csv", "--set", "rho=0.1", "--set", "rho=0.3");
  assert.match(stderr, /Left from an earlier run.*rho_0\.2/);
  assert.match(stderr, "rho more than once");
});

test("a huge table is shortened, and says where the whole is", () => {
  const names = Array.from({ length: 150 }, (_, k) => `y${k}`);
  const equations = names.map((name) => `${name} = 0.5*${name}(-1) + e;`);
  const { run } = withFile(
    `var ${names.join(" ")}; varexo e; model(linear); ${equations.join("\n")} end; shocks; var e = 1; end; stoch_simul;`,
  );
  const { stdout } = run("m.mod");
  assert.ok(stdout.split("\n").length < 500);
  assert.match(stdout, /report\.html|--json/);
});

test("run --watch solves again after a save, and outlives a mistake", async () => {
  const { cwd } = withFile(`${AR} stoch_simul;`);
  const watching = started(["run", "m.mod", "--watch"], { cwd });
  try {
    await watching.until(/Wrote/);
    writeFileSync(join(cwd, "m.mod"), `${AR} rho = ; stoch_simul;`);
    await watching.until(/error \[syntax\][^]*Wrote/);
    writeFileSync(join(cwd, "m.mod"), `${AR} rho = 0.6; stoch_simul;`);
    assert.ok(await watching.until(/1\.5625/));
  } finally {
    await watching.stop();
  }
});

test("a file without stoch_simul is exported", async () => {
  const { cwd, run } = withFile(AR);
  assert.is(run("export", "m.mod", "--out", "m.mjs").status, 0);
  assertNear((await import(pathToFileURL(join(cwd, "m.mjs")).href)).irf("e", { periods: 2 }).z, [2, 1], 1e-14);
});

test("each command has a help of its own", () => {
  const { stdout } = saddlepath(["export", "--help"]);
  assert.match(stdout, /^saddlepath export: [^]*--method/);
  assert.not.match(stdout, "--csv");
});

test("examples copies the models, and keeps one that was edited", () => {
  const { cwd, run } = withFile("");
  run("examples");
  assert.is(run("examples/search.mod").status, 0);
  writeFileSync(join(cwd, "examples/rbc.mod"), "mine");
  run("examples");
  assert.is(readFileSync(join(cwd, "examples/rbc.mod"), "utf8"), "mine");
});

test.run();
