// Runs the examples on a page of the manual, in order, in a project such as a newcomer has. CONTRIBUTING.md lists the kinds of block.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as assert from "uvu/assert";
import { COMMAND, ROOT, saddlepath, scratchFolder, started } from "./cli.js";

export const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

export const pagesIn = (folder: string) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name}`);

export const PAGES = ["README.md", ...pagesIn("docs")];

export const FENCED = /^( *)(`{3,}|~{3,})(.*)\n([^]*?)^\1\2$/gm;

/** A fence gives the block's kind, and then the name under which the reader is to save it. */
export function blocksOf(page: string) {
  assert.not.match(page.replace(FENCED, ""), /^[ >]*(```|~~~)/m, "A fence is not closed, or is inside a quotation.");
  return [...page.matchAll(FENCED)].map(([, indent, , info, text]) => {
    const [kind, name] = info.trim().split(/ +/);
    return { kind, name, code: text.replace(new RegExp(`^${indent}`, "gm"), "") };
  });
}

function newProject(): string {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(COMMAND, join(cwd, "node_modules/.bin/saddlepath"));
  symlinkSync(ROOT, join(cwd, "node_modules/saddlepath"), "junction");
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ private: true, type: "module" }));
  saddlepath(["examples"], { cwd });
  return cwd;
}

function execute(cwd: string, program: string, ...args: string[]): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
  assert.ok(status === 0, `${program} ${args.join(" ")} failed:\n${error ?? stdout + stderr}`);
  return stdout;
}

const node = (cwd: string, ...args: string[]) => execute(cwd, process.execPath, ...args);
const tool = (path: string) => join(ROOT, "node_modules", path);

/** Whole lines, one after another. A line with only `…` stands for lines that are left out. */
function assertShows(printed: string, shown: string) {
  let rest = `\n${printed.replace(/ +$/gm, "")}\n`;
  for (const excerpt of shown.split(/^…\n/m).filter(Boolean)) {
    const at = rest.indexOf(`\n${excerpt}`);
    assert.ok(at >= 0, `The page shows:\n${excerpt}\nThe output is:\n${printed}`);
    rest = rest.slice(at + excerpt.length);
  }
}

async function awaitJobs(submission: string, cwd: string) {
  const [, job, logs] = /Job (\d+) merges.* are in (.*)\./.exec(submission);
  while (spawnSync("squeue", ["-h", "-j", job], { cwd, encoding: "utf8" }).stdout.trim()) await sleep(200);
  const log = readFileSync(join(logs, "merge.log"), "utf8");
  assert.match(log, "Wrote");
  assert.not.match(log, /^error/m);
}

/** One line of a shell block. It must succeed, unless its comment says "exit code N". */
async function runLine(line: string, project) {
  const { cwd } = project;
  const [command, comment = ""] = line.split(/(?:^| +)#/);
  // test/package.ci.ts installs and packs.
  if (/^(npm |git |$)/.test(command)) return "";
  assert.ok(command.startsWith("npx saddlepath "), `No test runs this command: ${line}`);
  assert.not.match(command.replace(/"[^"$`]*"/g, ""), /["'$`|&;<>()*\\]/, `This needs a shell: ${line}`);
  const words = [...command.matchAll(/(?:"[^"]*"|\S)+/g)].map(([word]) => word.replaceAll('"', ""));
  const args = words.slice(2).filter((word) => word !== "--open");
  if (args.includes("--slurm") && !project.slurm) return "";
  if (args[0] === "serve" || args.includes("--watch")) {
    const running = started(args, { cwd });
    const [printed] = await running.until(/^[^]*Press Ctrl-C to stop\.\n/).finally(running.stop);
    return printed;
  }
  const { status, stdout, stderr } = saddlepath(args, { cwd });
  assert.is(status, Number(/exit code (\d+)/.exec(comment)?.[1] ?? 0), `${line}\n${stderr}`);
  if (args.includes("--slurm")) await awaitJobs(stdout, cwd);
  if (args[0] === "sweep") project.swept = args[1];
  return stdout + stderr;
}

function runTypeScript(file: string, code: string, cwd: string): string {
  const isBundled = /from "[^"]*\.mod"/.test(code);
  // The plugin writes the model's declarations, so it goes first.
  if (isBundled) node(cwd, tool("vite/bin/vite.js"), "build", "--ssr", file, "--outDir", "bundle");
  const strict = ["--strict", "--noEmit", "--skipLibCheck", "--module", "nodenext", "--target", "es2022"];
  node(cwd, tool("typescript/bin/tsc"), ...strict, file);
  if (isBundled) return node(cwd, join("bundle", file.replace(/\.ts$/, ".js")));
  return node(cwd, "--import", import.meta.resolve("tsx"), file);
}

function interpret(program: string, probe: string[], file: string, cwd: string): string | undefined {
  if (spawnSync(program, probe).status === 0) return execute(cwd, program, file);
  console.log(`Not run, as there is no ${program}: an example.`);
}

const PROGRAMS = {
  js: (file, code, cwd) => node(cwd, file),
  ts: runTypeScript,
  python: (file, code, cwd) => interpret("python3", ["-c", "1"], file, cwd),
  r: (file, code, cwd) => interpret("Rscript", ["-e", "library(jsonlite)"], file, cwd),
};

/** Rows of a sweep are held against a sweep of the last swept model, at their points and with their measures. */
function assertSweepRows(code: string, { cwd, swept }) {
  const rows = code
    .trimEnd()
    .split("\n")
    .map((row) => row.split(","));
  const count = rows[0].indexOf("verdict");
  assert.ok(swept && count > 0, `A csv block needs a file name, or must show rows of a sweep:\n${code}`);
  writeFileSync(join(cwd, "shown.csv"), rows.map((row) => `${row.slice(0, count)}\n`).join(""));
  const measures = rows[0].slice(count + 1, -2).flatMap((measure) => ["--measure", measure]);
  node(cwd, COMMAND, "sweep", swept, "--points", "shown.csv", ...measures, "--out", "shown");
  assertShows(readFileSync(join(cwd, "shown/sweep.csv"), "utf8"), code);
}

/** Saves a file. A model that no other block names is run; any other file must be named by one. */
function saveInput({ kind, name, code }, others: string, cwd: string): string {
  assert.ok(name, `A ${kind} block needs a file name after its kind:\n${code}`);
  assert.not(existsSync(join(cwd, name)), `The page has two files named ${name}.`);
  writeFileSync(join(cwd, name), code);
  if (others.includes(kind === "matlab" ? name.replace(/(_steadystate)?\.m$/, "") : name)) return "";
  assert.ok([".mod", ".txt"].includes(extname(name)), `No example reads ${name}.`);
  return node(cwd, COMMAND, name);
}

/** Lines with `--slurm` run only under `slurm`. */
export async function runExamples(page: string, { slurm = false } = {}) {
  const blocks = blocksOf(page);
  if (blocks.length === 0) return;
  const project = { cwd: newProject(), slurm, swept: undefined };
  let printed: string | undefined = "";
  for (const [index, block] of blocks.entries()) {
    const { kind, name, code } = block;
    if (kind === "sh") {
      printed = "";
      for (const line of code.split("\n")) printed += await runLine(line, project);
    } else if (Object.hasOwn(PROGRAMS, kind)) {
      const file = name ?? `example-${index}.${kind}`;
      writeFileSync(join(project.cwd, file), code);
      printed = PROGRAMS[kind](file, code, project.cwd);
      assert.not.match(printed ?? "", /undefined|NaN/, `${code}\nprinted:\n${printed}`);
    } else if (kind === "csv" && !name) assertSweepRows(code, project);
    else if (["mod", "solvedsge", "matlab", "csv"].includes(kind)) {
      const others = blocks.flatMap((other) => (other === block || other.kind === "text" ? [] : [other.code]));
      printed = saveInput(block, others.join("\n"), project.cwd);
    } else if (kind === "text") {
      if (printed !== undefined) assertShows(printed, code);
    } else assert.is(kind, "figure", `No test knows a block of the kind "${kind}":\n${code}`);
  }
}
