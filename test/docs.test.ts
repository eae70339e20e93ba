import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXIT_CODES } from "../runtime/errors.js";
import { ROOT } from "./support/cli.js";
import { runText } from "./support/model.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

test("docs/errors.md explains every code, and each example gives its code", () => {
  const page = read("docs/errors.md");
  for (const code of Object.keys(EXIT_CODES)) assert.match(page, `\`${code}\``);
  const examples = [...page.matchAll(/^\| `([\w-]+)` +\| `([^`]+)` +\|/gm)];
  assert.ok(examples.length > 15);
  for (const [, code, text] of examples) assert.is(runText(text).error?.code, code, text);
});

test.run();
