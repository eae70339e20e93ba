import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { saddlepath, scratchFolder } from "../../support/cli.js";

const MODEL = `var y (long_name='=HYPERLINK("x"), or so') period; varexo e; model(linear); y = 0.5*y(-1) + e; period = 2*y; end;`;
const FORESIGHT = `${MODEL} shocks; var e; periods 1; values 1; end; simul(periods=2);`;

function run(text, ...args) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "m.mod"), text);
  const read = (name, encoding = "utf8") => readFileSync(join(cwd, "m", name), encoding);
  return { cwd, read, ...saddlepath(["m.mod", ...args], { cwd }) };
}

test("dynatype writes each name and then its values, for shocks too", () => {
  assert.is(run(`${FORESIGHT} dynatype(out.txt) y e;`).read("out.txt"), "y\n0\n1\n0.5\ne\n0\n1\n0\n");
});

test("dynasave writes a level-5 MAT file", () => {
  const bytes = run(`${FORESIGHT} dynasave saved y;`).read("saved.mat", null);
  assert.is(bytes.toString("latin1", 124, 128), "\x00\x01IM");
  const words = Array.from({ length: 12 }, (_, i) => bytes.readUInt32LE(128 + 4 * i));
  // A matrix of 80 bytes: its flags (class double), its dimensions 3 × 1, and a name of one character.
  assert.equal(words, [14, 80, 6, 8, 6, 0, 5, 8, 3, 1, 1, 1]);
  assert.equal(
    [bytes.toString("latin1", 176, 177), [192, 200, 208].map((at) => bytes.readDoubleLE(at))],
    ["y", [0, 1, 0.5]],
  );
});

test("a stochastic simulation is plotted and saved too, with the shocks that made it", () => {
  const { read, stdout } = run(
    `${MODEL} shocks; var e = 1; end; stoch_simul(periods=150, noprint); rplot y; dynatype(s) y e;`,
  );
  const [, y1, y2, ...rest] = read("s").split("\n");
  assert.ok(Math.abs(y2 - 0.5 * y1 - rest[150]) < 1e-14);
  assert.match(stdout, /PATH OF y[^]*[\u2801-\u28ff][^]*period 1 +150/);
});

test("a file name from the model stays inside the output folder", () => {
  const { cwd, status } = run(`${FORESIGHT} dynatype('../../up.txt'); dynatype('/tmp/.saddlepath'); dynasave('..');`);
  assert.equal([status, readdirSync(cwd)], [0, ["m", "m.mod"]]);
  assert.equal(readdirSync(join(cwd, "m")), [".saddlepath", "_.mat", "report.html", "saddlepath", "up.txt"]);
});

test("our own files are replaced, and one that the user has changed is not", () => {
  const { cwd, read } = run(`${FORESIGHT} dynatype(out);`);
  assert.is(saddlepath(["m.mod"], { cwd }).status, 0);
  writeFileSync(join(cwd, "m/out"), "mine");
  assert.equal([saddlepath(["m.mod"], { cwd }).status, read("out")], [2, "mine"]);
});

test("--csv writes tidy tables, in which text is never a formula", () => {
  const { read } = run(
    `${FORESIGHT} shocks; var e = 0.75; end; stoch_simul(periods=0, irf=1, ar=1, relative_irf);`,
    "--csv",
  );
  assert.is(read("paths.csv"), "period_,y,period,e\n0,0,0,0\n1,1,2,1\n2,0.5,1,0\n");
  assert.is(read("irfs-2.csv"), "shock,period_,y,period\ne,1,100,200\n");
  assert.match(
    read("moments-2.csv"),
    `variable,long_name,mean,std_dev,variance,autocorrelation_1\ny,"'=HYPERLINK(""x""), or so",0,`,
  );
});

test.run();
