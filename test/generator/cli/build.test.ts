import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND, saddlepath, scratchFolder } from "../../support/cli.js";

const modelText = (level) => `var y; model; y = ${level}; end; steady;`;
function project() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "m.mod"), modelText(1));
  return cwd;
}

test("a build replaces an earlier one, leaving nothing stale", () => {
  const cwd = project();
  assert.is(saddlepath(["build", "m", "--js"], { cwd }).status, 0);
  assert.ok(existsSync(join(cwd, "m/index.d.ts")));
  assert.is(saddlepath(["build", "m"], { cwd }).status, 0);
  assert.equal(readdirSync(join(cwd, "m")), ["dynamic.ts", "index.ts", "main.ts", "package.json", "static.ts"]);
});

test("a file of the user's stops the build before anything is written", () => {
  const cwd = project();
  mkdirSync(join(cwd, "src"));
  writeFileSync(join(cwd, "src/main.ts"), "mine");
  assert.is(saddlepath(["build", "m", "--out", "src"], { cwd }).status, 2);
  assert.equal([readdirSync(join(cwd, "src")), readFileSync(join(cwd, "src/main.ts"), "utf8")], [["main.ts"], "mine"]);
});

test("--watch builds again after an edit, and lives through a broken one", async () => {
  const cwd = project();
  const child = spawn(process.execPath, [COMMAND, "build", "m.mod", "--watch"], { cwd });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const seen = async (word) => {
    for (let waited = 0; !output.includes(word) && waited < 30_000; waited += 25) await sleep(25);
    assert.match(output, word);
    output = "";
  };
  try {
    await seen("Wrote");
    writeFileSync(join(cwd, "m.mod"), modelText("("));
    await seen("syntax");
    writeFileSync(join(cwd, "m.mod"), modelText(271828));
    await seen("Wrote");
    assert.match(readFileSync(join(cwd, "m/static.ts"), "utf8"), "271828");
  } finally {
    child.kill();
  }
});

test.run();
