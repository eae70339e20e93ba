// Builds dist/. With --sources, writes only the *.generated.* files that the TypeScript sources import.
import { execFileSync } from "node:child_process";
import { appendFileSync, chmodSync, copyFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import peggy from "peggy";
import { compileKernels } from "./build-kernels.js";
import { buildPlayground, embedExamples } from "./build-playground.js";
import { buildStandalone } from "./build-standalone.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const read = (path) => readFileSync(path, "utf8");
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => name.replaceAll("\\", "/"));

/** The first rule of a grammar is its start rule; a line `// also starts at: A, B` adds others. */
function compileGrammars() {
  for (const name of filesIn("generator", ".peggy")) {
    const path = `generator/${name}`;
    const grammar = read(path);
    const first = peggy.parser.parse(grammar).rules[0].name;
    const others = /^\/\/ also starts at: (.*)$/m.exec(grammar)?.[1].split(", ") ?? [];
    const source = peggy.generate(grammar, { output: "source", format: "es", allowedStartRules: [first, ...others] });
    // We word syntax errors ourselves, so the parsers share one small class in place of a copy each of Peggy's.
    const shared = `import { ParseError as peg$SyntaxError } from "${"../".repeat(name.split("/").length - 1)}parse/syntax-error.js";`;
    const lean = source.replace(/^class peg\$SyntaxError[^]*?^}$/m, () => shared);
    writeFileSync(path.replace(/\.peggy$/, ".generated.ts"), `// @ts-nocheck\n${lean}`);
  }
}

/** `compile` reads no disk, so the templates and the version travel inside the code. */
function embedTemplates() {
  const templates = Object.fromEntries(
    filesIn("templates", ".ts")
      .filter((name) => !name.startsWith("page/"))
      .map((name) => [name, read(`templates/${name}`)]),
  );
  for (const name of ["normal-generator", "portable-math"].map((file) => `runtime/analysis/${file}.ts`))
    templates[name] = read(name);
  writeFileSync("generator/emit/templates.generated.ts", `export const TEMPLATES = ${JSON.stringify(templates)};\n`);
  const { version } = JSON.parse(read("package.json"));
  writeFileSync("generator/emit/version.generated.ts", `export const VERSION: string = ${JSON.stringify(version)};\n`);
}

/** The script and style of the pages, which go into each page whole. */
async function embedPage() {
  const { outputFiles } = await build({
    entryPoints: ["templates/page/main.ts", "templates/page/style.css"],
    outdir: "page",
    write: false,
    bundle: true,
    minify: true,
    loader: { ".woff2": "dataurl" },
    target: "es2022",
    banner: { js: `/* Includes Temml.\n${read("node_modules/temml/LICENSE")}*/` },
  });
  const [script, style] = outputFiles.map(({ text }) => JSON.stringify(text));
  const code = `export const SCRIPT: string = ${script};\nexport const STYLE: string = ${style};\n`;
  writeFileSync("generator/page/assets.generated.ts", code);
}

/** The command is one script, because loading many modules would be most of a run's time, and V8 can cache a script. */
async function bundleCommand() {
  const bundle = (entry, name, more) =>
    build({
      entryPoints: [entry],
      outfile: `dist/bin/${name}.js`,
      bundle: true,
      format: "cjs",
      platform: "node",
      target: "node20",
      external: ["ts-morph", "prettier"],
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "bundleUrl" },
      minifyWhitespace: true,
      minifySyntax: true,
      logLevel: "warning",
      ...more,
    });
  const start = '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;';
  await bundle("generator/node/worker.ts", "worker", { banner: { js: start } });
  await bundle("generator/cli/main.ts", "command", {
    banner: { js: `(function (require, __filename, keepBytecode) { ${start}` },
    footer: { js: "})" },
  });
  const hash = createHash("sha256").update(read("dist/bin/command.js")).digest("hex");
  await bundle("generator/cli/launch.ts", "saddlepath", { define: { BUNDLE_HASH: JSON.stringify(hash) } });
  writeFileSync("dist/bin/package.json", '{ "type": "commonjs" }\n');
  chmodSync("dist/bin/saddlepath.js", 0o755);
}

/** tsc leaves out declaration files, and a standalone runtime has no use for this one. */
function declareModelFiles() {
  copyFileSync("runtime/model-files.d.ts", "dist/runtime/model-files.d.ts");
  appendFileSync("dist/runtime/index.d.ts", 'import "./model-files.js";\n');
}

compileGrammars();
embedTemplates();
embedExamples();
await embedPage();
await compileKernels();
if (!process.argv.includes("--sources")) {
  rmSync("dist", { recursive: true, force: true });
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
  await buildPlayground();
  await bundleCommand();
  await buildStandalone();
  declareModelFiles();
}
