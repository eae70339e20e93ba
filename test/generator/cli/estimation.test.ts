import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND, ROOT, saddlepath, scratchFolder } from "../../support/cli.js";
import { AR, AR_DATA } from "../../support/economy.js";

const PRIORS =
  "estimated_params; rho, beta_pdf, 0.5, 0.2; mu, normal_pdf, 2, 1; stderr e, inv_gamma_pdf, 0.3, inf; end;";

function project(options = "", model = `${AR}${PRIORS}`) {
  const cwd = scratchFolder();
  const write = (own: string, text = model) =>
    writeFileSync(join(cwd, "m.mod"), `${text}\nestimation(datafile=d${own});`);
  write(options);
  writeFileSync(join(cwd, "d.csv"), `y\n${AR_DATA.join("\n")}\n`);
  const argumentsOf = (flags: string) => `run m.mod --no-report --json r.json ${flags}`.trim().split(" ");
  const run = (flags = "") => saddlepath(argumentsOf(flags), { cwd });
  const chains = (folder = "m") => [1, 2].map((chain) => readFileSync(join(cwd, folder, `draws/chain-${chain}.bin`)));
  const step = () => JSON.parse(readFileSync(join(cwd, "r.json"), "utf8")).steps[0];
  return { cwd, write, argumentsOf, run, chains, step };
}

const assertSame = (got: Buffer[], want: Buffer[]) =>
  assert.ok(
    got.every((bytes, k) => bytes.equals(want[k])),
    "the draws differ",
  );

for (const flags of ["--draws 60000", "--draws 6000 --sampler nuts"]) {
  test(`after a kill and a torn record, --resume on other workers gives an unbroken run's draws: ${flags}`, async () => {
    const { cwd, argumentsOf, run, chains, step } = project();
    assert.is(run(`${flags} --workers 1 --out whole`).status, 0);
    const whole = step();
    const child = spawn(process.execPath, [COMMAND, ...argumentsOf(`${flags} --workers 1`)], { cwd, stdio: "ignore" });
    const [first, ended] = [join(cwd, "m/draws/chain-1.bin"), once(child, "exit")];
    while (!(existsSync(first) && statSync(first).size > 100) && child.exitCode === null) await pause(2);
    child.kill("SIGKILL");
    await ended;
    truncateSync(first, statSync(first).size - 13);
    assert.is(run(`${flags} --workers 2 --resume`).status, 0);
    assertSame(chains(), chains("whole"));
    assert.equal(step(), whole);
  });
}

if (process.platform !== "win32")
  test("a disk that fills up during the tuning loses nothing", () => {
    const { cwd, argumentsOf, run, chains } = project();
    const limited = spawnSync(
      "sh",
      ["-c", 'ulimit -f 60; exec "$@"', "sh", process.execPath, COMMAND, ...argumentsOf("--draws 5000")],
      { cwd, encoding: "utf8" },
    );
    assert.is(limited.status, 2);
    assert.match(limited.stderr, /Cannot write .*chain-\d.bin[^]*--resume goes on/);
    run("--draws 5000 --resume");
    run("--draws 5000 --out whole");
    assertSame(chains(), chains("whole"));
  });

test("load_mh_file adds to the draws, as if all had been made at once", () => {
  for (const scale of ["", ", mh_jscale=1"]) {
    const { write, run, chains, step } = project(`${scale}, mh_replic=1500`);
    run();
    run("--draws 2500 --out whole");
    write(`${scale}, mh_replic=1000, load_mh_file`);
    run();
    assertSame(chains(), chains("whole"));
    write(`${scale}, mh_replic=0, load_mh_file, mh_drop=0.8`);
    run();
    assert.equal([step().posterior.draws, step().posterior.dropped], [2500, 2000]);
  }
});

test("draws of another model, other data or other priors are refused, and kept", () => {
  const model = `${AR.replace("model; y = mu + rho*", "model; # root = rho; y = mu + root*")}${PRIORS}`;
  const { cwd, write, run, chains } = project(", mh_replic=300", model);
  run();
  const before = chains();
  const assertRefused = (changed: string, flags = "") => {
    const { status, stderr } = run(`--resume --draws 400 ${flags}`);
    assert.equal([status, stderr.includes(`after a change in ${changed}`)], [1, true], stderr);
  };
  assertRefused("the sampler", "--seed 4");
  write("", model.replace("2, 1;", "2, 1.1;"));
  assertRefused("the priors");
  write("", model.replace("root = rho", "root = rho^2"));
  assertRefused("the model");
  write("");
  writeFileSync(join(cwd, "d.csv"), `y\n${AR_DATA.toReversed().join("\n")}\n`);
  assertRefused("the data");
  assertSame(chains(), before);
});

test("the mode is saved for mode_file, the draws as CSV, and the table as LaTeX", () => {
  const { cwd, write, run, step } = project(", mh_replic=200");
  run("--csv");
  const { mode, posterior } = step();
  const [header, ...rows] = readFileSync(join(cwd, "m/draws.csv"), "utf8").trimEnd().split("\n");
  assert.equal([header, rows.length], [".chain,.iteration,.draw,lp__,rho,mu,stderr e", 200]);
  assert.ok(Math.abs(rows.reduce((sum, row) => sum + Number(row.split(",")[5]), 0) / 200 - posterior.mean.mu) < 1e-12);
  assert.match(readFileSync(join(cwd, "m/latex/estimates.tex"), "utf8"), `$${posterior.mean.mu.toFixed(3)}$`);
  write(", mode_compute=0, mh_replic=0, mode_file='m/m_mode'");
  run();
  assert.equal(step().mode, mode);
});

test("generated modules estimate as the command does", () => {
  const { cwd, run } = project(", mh_replic=3000");
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/saddlepath"), "junction");
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  saddlepath(["build", "m.mod", "--js", "--out", "built"], { cwd });
  assert.match(readFileSync(join(cwd, "built/estimation.js"), "utf8"), "// ∂² equation 1 / ∂ y(-1) ∂ rho");
  const { stdout } = spawnSync(process.execPath, ["built/main.js"], { cwd, encoding: "utf8" });
  assert.match(stdout, "POSTERIOR MODE");
  assert.is(stdout, run().stdout);
  const shown = JSON.parse(saddlepath(["inspect", "m.mod", "--wrt", "rho", "--format", "json"], { cwd }).stdout);
  assert.equal(
    shown.equations[0].derivatives.map(({ wrt, value }) => [wrt, value]),
    [
      [["rho"], 0],
      [["rho", "y(-1)"], -1],
    ],
  );
});

test.run();
