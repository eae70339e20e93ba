import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, scratchFolder } from "./support/cli.js";

const PASSES = `test("passes", () => {});`;
const FAILS = `test("fails", () => { throw new Error("the reason"); });`;
const RUN = "test.run();";

function runTests(files: Record<string, string>, args: string[] = []) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), `{ "type": "module" }`);
  for (const [name, body] of Object.entries(files)) {
    writeFileSync(join(folder, `${name}.test.ts`), `import { test } from "${import.meta.resolve("uvu")}";\n${body}`);
  }
  const { status, stdout } = spawnSync(process.execPath, [join(ROOT, "test/run.js"), "--folder", ".", ...args], {
    cwd: folder,
    encoding: "utf8",
  });
  return { status, stdout, lastLine: stdout.trimEnd().split("\n").at(-1) };
}

test("the last line adds up the files, after saying what was skipped", () => {
  const run = runTests({ one: PASSES + PASSES + RUN, two: `${PASSES} test.skip("later", () => {}); ${RUN}` });
  assert.is(run.status, 0);
  assert.is(run.lastLine, "3 passed, 0 failed, 1 skipped");
  assert.match(run.stdout, "Skipped 1 in two.test.ts");
});

test("a word selects files by path, and one that selects none fails", () => {
  const files = { good: PASSES + RUN, bad: FAILS + RUN };
  const run = runTests(files, ["good"]);
  assert.equal([run.status, run.lastLine], [0, "1 passed, 0 failed"]);
  assert.is(runTests(files, ["misspelt"]).status, 1);
});

test("a failing test fails the run, and shows its reason", () => {
  const run = runTests({ bad: PASSES + FAILS + RUN });
  assert.equal([run.status, run.lastLine], [1, "1 passed, 1 failed"]);
  assert.match(run.stdout, "the reason");
});

const BROKEN_FILES: [fault: string, body: string, says: string, args?: string[]][] = [
  ["a promise that never settles", `test("hangs", () => new Promise(() => {})); ${RUN}`, "unsettled"],
  [
    "a promise that never settles while a timer runs",
    `test("hangs", () => new Promise(() => setInterval(() => console.log("waiting"), 50))); ${RUN}`,
    "without progress",
    ["--timeout", "2"],
  ],
  ["a file that throws on load", `${PASSES} ${RUN} throw new Error("on load");`, "on load"],
  ["a file that forgets test.run()", PASSES, "test.run()"],
  ["a test that exits the process", `test("exits", () => process.exit(0)); ${RUN}`, "crashed"],
  ["a hook that throws", `test.before(() => { throw new Error(); }); ${PASSES} ${RUN}`, "1 of 1 failed"],
];

for (const [fault, body, says, args] of BROKEN_FILES) {
  test(`${fault} fails the run`, () => {
    const run = runTests({ broken: body }, args);
    assert.equal([run.status, run.lastLine], [1, "0 passed, 1 failed"]);
    assert.match(run.stdout, says);
  });
}

test.run();
