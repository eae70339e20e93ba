import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXIT_CODES } from "../runtime/core/errors.js";
import { COMMAND, ROOT, saddlepath, scratchFolder } from "./support/cli.js";
import { runText } from "./support/model.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

test("docs/errors.md explains every code, and each example gives its code", () => {
  const page = read("docs/errors.md");
  for (const code of Object.keys(EXIT_CODES)) assert.match(page, `\`${code}\``);
  const examples = [...page.matchAll(/^\| `([\w-]+)` +\| `([^`]+)` +\|/gm)];
  assert.ok(examples.length > 15);
  for (const [, code, text] of examples) assert.is(runText(text).error?.code, code, text);
});

const SHELL_WORD = /"([^"]*)"|\S+/g;

const INTERPRETERS = {
  js: [process.execPath, "--input-type=module", "-e"],
  python: ["python3", "-c"],
  r: ["Rscript", "-e"],
};
const PROBES = { js: "1", python: "1", r: "library(jsonlite)" };

function outputOf(language: string, code: string, cwd: string): string | undefined {
  const [program, ...args] = INTERPRETERS[language];
  if (spawnSync(program, [...args, PROBES[language]]).status !== 0)
    return void console.log(`Not run, as there is no ${program}: an example.`);
  const script = join(cwd, `example.${language === "js" ? "mjs" : language}`);
  writeFileSync(script, code);
  return execFileSync(program, [script], { cwd, encoding: "utf8", stdio: "pipe" });
}

for (const page of [
  "README.md",
  ...[
    "getting-started",
    "api",
    "data",
    "estimation",
    "policy",
    "surprises",
    "projection",
    "shipping",
    "command-line",
    "python-and-r",
  ].map((name) => `docs/${name}.md`),
]) {
  test(`the commands and programs in ${page} run`, () => {
    const cwd = scratchFolder();
    mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
    symlinkSync(COMMAND, join(cwd, "node_modules/.bin/saddlepath"));
    symlinkSync(ROOT, join(cwd, "node_modules/saddlepath"), "junction");
    cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
    let printed = "";
    for (const [, language, code] of read(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)) {
      if (language === "mod") writeFileSync(join(cwd, "growth.mod"), code);
      if (language === "" && printed) assert.match(printed, code);
      const output = language in INTERPRETERS ? outputOf(language, code, cwd) : undefined;
      if (output !== undefined) {
        assert.match(output, /\d/);
        assert.not.match(output, /undefined|NaN/);
      }
      for (const [, line] of code.matchAll(/^npx saddlepath ([^#\n]*)/gm)) {
        const run = saddlepath(
          [...line.matchAll(SHELL_WORD)].map(([word, quoted]) => quoted ?? word),
          { cwd },
        );
        assert.is(run.status, 0, run.stderr);
        printed = run.stdout;
      }
    }
  });
}

test.run();
