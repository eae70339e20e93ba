import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, saddlepath, scratchFolder } from "../../support/cli.js";

const example = (name) => join(ROOT, `examples/${name}.mod`);
const CASES = [[example("optimal-policy")], [example("optimal-policy"), "-D", "discretion"], [example("occbin")]];

test("generated modules of policy and constraints print what the command prints, and pass tsc --strict", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/saddlepath"), "junction");
  const run = (...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  CASES.forEach((args, k) => {
    saddlepath(["build", ...args, "--standalone", "--out", `js${k}`], { cwd });
    saddlepath(["build", ...args, "--out", `ts${k}`], { cwd });
    const { stdout } = run(`js${k}/main.js`);
    assert.match(stdout, /OBJECTIVE|binds in periods/);
    assert.is(stdout, saddlepath(args, { cwd }).stdout);
  });
  const flags = "--strict --noEmit --noUnusedLocals --target es2022 --module nodenext".split(" ");
  const checked = run(
    join(ROOT, "node_modules/typescript/bin/tsc"),
    ...flags,
    ...CASES.map((_, k) => `ts${k}/main.ts`),
  );
  assert.is(checked.status, 0, checked.stdout);
});

test("regimes and welfare go to CSV files", () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "m.mod"),
    `${readFileSync(example("occbin"), "utf8")} occbin_graph(noconstant) rate; occbin_write_regimes;`,
  );
  const read = (name) => readFileSync(join(cwd, "out", name), "utf8");
  assert.match(saddlepath(["m.mod", "--csv", "--out", "out"], { cwd }).stdout, "PATH OF rate");
  assert.match(read("paths.csv"), /^period,gap,gap linear,.*,floor binds\n1,.*,1\n/);
  assert.is(
    read("m_occbin_regimes.csv"),
    "expected in period,constraint,binds from,binds to\n1,floor,1,3\n12,floor,12,13\n",
  );
  saddlepath([example("optimal-policy"), "--csv", "--out", "out"], { cwd });
  assert.match(read("welfare-2.csv"), /^measure,value\nunconditional,\d/);
});

test.run();
