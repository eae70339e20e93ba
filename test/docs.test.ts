import { test } from "uvu";
import * as assert from "uvu/assert";
import { PAGES, read, runExamples } from "./support/manual.js";

for (const page of PAGES) test(`the examples in ${page} run, and print what it shows`, () => runExamples(read(page)));

const block = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n`;

for (const [fault, page, message] of [
  ["a block of an unknown kind", block("julia", "1 + 1"), "No test knows"],
  ["a block of no kind", block("", "1 + 1"), "No test knows"],
  ["an unknown command", block("sh", "saddlepath examples/rbc.mod"), "No test runs"],
  ["a command that fails", block("sh", "npx saddlepath absent.mod"), "absent.mod"],
  ["a model that does not solve", block("mod bad.mod", "var y; model; y = y(-1) + 1; end; steady;"), "steady-state"],
  ["a file that nothing reads", block("matlab unused.m", "x = 1;"), "No example reads"],
  ["output that differs", block("js", "console.log(12);") + block("text", "1"), "The page shows"],
]) {
  test(`a page fails for ${fault}`, async () => {
    const error = await runExamples(page).catch((error) => error);
    assert.match(error?.message ?? "", message);
  });
}

test.run();
