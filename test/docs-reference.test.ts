// What the manual lists must be whole and up to date.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXIT_CODES } from "../runtime/core/errors.js";
import { FOLDER, reference } from "../scripts/reference.js";
import { ROOT, saddlepath } from "./support/cli.js";
import { FENCED, PAGES, pagesIn, read } from "./support/manual.js";
import { runText } from "./support/model.js";

test("the API reference is what npm run docs writes", async () => {
  const pages = await reference();
  assert.equal(readdirSync(FOLDER).sort(), [...pages.keys()].sort(), "Run npm run docs.");
  for (const [file, text] of pages) assert.fixture(readFileSync(join(FOLDER, file), "utf8"), text, "Run npm run docs.");
});

test("the API reference names all that each entry exports at run time", async () => {
  const { exports } = JSON.parse(read("package.json"));
  const index = read("docs/reference/README.md");
  for (const path of Object.keys(exports).filter((path) => path !== "./package.json")) {
    const [, file] = new RegExp(`\\[\`saddlepath${path.slice(1)}\`\\]\\((.*?)\\)`).exec(index);
    const page = read(`docs/reference/${file}`);
    for (const name of Object.keys(await import(join(ROOT, exports[path].node ?? exports[path].default))))
      assert.match(page, new RegExp(`(### |\`|\`function |\`const )${name}\\b`), `${path}: ${name}`);
  }
});

test("docs/errors.md explains every code, and each example gives its code", () => {
  const page = read("docs/errors.md");
  for (const code of Object.keys(EXIT_CODES)) assert.match(page, `\`${code}\``);
  const examples = [...page.matchAll(/^\| `([\w-]+)` +\|[^|]+\| `([^`]+)` +\|$/gm)];
  assert.ok(examples.length > 15);
  for (const [, code, text] of examples) assert.is(runText(text).error?.code, code, text);
});

test("the manual names every command and flag that --help lists", () => {
  const manual = PAGES.map(read).join("\n");
  for (const [, command] of saddlepath(["--help"])
    .stdout.split("\n\n")[2]
    .matchAll(/^ {2}(\w+) /gm)) {
    assert.match(read("docs/command-line.md"), `\`${command}\``);
    for (const [flag] of saddlepath([command, "--help"]).stdout.matchAll(/--[a-z-]+/g))
      assert.ok(new RegExp(`${flag}(?![a-z-])`).test(manual), `${command} ${flag}`);
  }
});

const prose = (page) => read(page).replace(FENCED, "");
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link leads to a file and a heading, and the README lists every page", () => {
  for (const page of [...PAGES, "CONTRIBUTING.md", ...pagesIn("docs/reference")]) {
    for (const [link, file, anchor] of prose(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(existsSync(join(ROOT, target)), `${page}: ${link}`);
      if (anchor) assert.ok(anchorsOf(target).includes(anchor), `${page}: ${link}`);
    }
  }
  for (const page of pagesIn("docs")) assert.ok(read("README.md").includes(`(${page})`), page);
});

test.run();
