// The package as a user gets it. Too slow for `npm test`, and it needs the registry: run it with `npm run test:package`.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { suite, test as browserTests } from "uvu";
import * as assert from "uvu/assert";
import { browserTest } from "./support/browser.js";
import { ROOT, scratchFolder } from "./support/cli.js";
import { assertNear } from "./support/near.js";

const TSC = join(ROOT, "node_modules/typescript/bin/tsc");
const STRICT = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];

const CAPITAL_RATIO = 0.33 / (1 / 0.98 - 1 + 0.025);

const APP = `
import { loadModel } from "saddlepath";
import { createSolver } from "saddlepath/runtime";
import built from "./js/index.js";
for (const model of [await loadModel("rbc.mod"), built]) {
  const { k, y } = createSolver(model, { order: 1 }).solve({ beta: 0.98 }).steadyState;
  console.log(k / y);
}`;

function run(cwd: string, command: string, ...args: string[]): string {
  const { error, status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8", timeout: 600_000 });
  assert.ok(status === 0, `${command} ${args.join(" ")} failed:\n${error ?? stdout + stderr}`);
  return stdout;
}

/** Packs a copy of the working tree without dist/, so that packing has to build it. */
function tarball(): string {
  const copy = scratchFolder();
  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  run(copy, "npm", "pack");
  return join(
    copy,
    readdirSync(copy).find((name) => name.endsWith(".tgz")),
  );
}

function gitUrl(): string {
  return `git+${pathToFileURL(join(ROOT, ".git"))}#${run(ROOT, "git", "rev-parse", "HEAD").trim()}`;
}

const packed = tarball();

for (const [origin, locate] of Object.entries({ "npm pack": () => packed, "a git URL": gitUrl })) {
  const test = suite(`installed from ${origin}`);
  const project = scratchFolder();
  const saddlepath = (...args: string[]) => run(project, join(project, "node_modules/.bin/saddlepath"), ...args);

  test("installs, with its examples", () => {
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", locate());
    cpSync(join(project, "node_modules/saddlepath/examples/rbc.mod"), join(project, "rbc.mod"));
  });

  test("runs a model", () => assert.match(saddlepath("run", "rbc.mod"), "Consumption"));

  test("builds modules that pass tsc --strict", () => {
    saddlepath("build", "rbc.mod", "--out", "ts");
    run(project, process.execPath, TSC, ...STRICT, "ts/main.ts");
  });

  test("builds JavaScript whose main.js prints what run prints", () => {
    saddlepath("build", "rbc.mod", "--out", "js", "--js");
    assert.is(run(project, process.execPath, "js/main.js"), saddlepath("run", "rbc.mod"));
  });

  test("serves a typed program through its entry points", () => {
    for (const file of ["app.ts", "app.js"]) writeFileSync(join(project, file), APP);
    run(project, process.execPath, TSC, ...STRICT, "app.ts");
    const ratios = run(project, process.execPath, "app.js").trim().split("\n").map(Number);
    assert.equal(
      ratios.map((ratio) => Math.abs(ratio - CAPITAL_RATIO) < 1e-10),
      [true, true],
    );
  });

  test("gets along with an app's own declaration of model files", () => {
    writeFileSync(
      join(project, "own.d.ts"),
      'declare module "*.mod" { const model: import("saddlepath/runtime").Model; export default model; }',
    );
    run(project, process.execPath, TSC, ...STRICT, "app.ts", "own.d.ts");
  });

  test("estimates a model on two threads, and sweeps it", () => {
    saddlepath("examples");
    const flags = ["--draws", "3000", "--chains", "2", "--workers", "2", "--json", "-"];
    const { mode, posterior } = JSON.parse(saddlepath("examples/estimation.mod", ...flags)).steps.find(
      ({ command }) => command === "estimation",
    );
    for (const [name, value] of Object.entries<number>(mode.values))
      assert.ok(Math.abs(posterior.mean[name] - value) < 2 * mode.standardErrors[name], name);
    assert.match(saddlepath("sweep", "examples/nk.mod", "--over", "phi_pi=0.5,2,3"), /\bdeterminate +2/);
  });

  test.run();
}

const VITE_FILES = {
  "vite.config.ts": `import saddlepath from "saddlepath/plugin";
    export default { plugins: [saddlepath.vite()] };`,
  "src/worker.ts": `import { createSolver } from "saddlepath/runtime";
    import model from "./rbc.mod";
    const { k, y } = createSolver(model).solve({ beta: 0.98 }).steadyState;
    postMessage(k / y);`,
  "src/main.ts": `import model, { type Variable } from "./rbc.mod";
    const first: Variable = model.variables[0];
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => (document.body.innerHTML = \`<output title="\${first}">\${data}</output>\`);`,
};

browserTest(
  "a fresh Vite template builds at the first try, with a model in a worker, and then checks names",
  async (page) => {
    const folder = scratchFolder();
    const app = join(folder, "app");
    run(folder, "npx", "--yes", "create-vite@9.4.1", "app", "--template", "vanilla-ts", "--no-interactive");
    run(app, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", packed);
    cpSync(join(ROOT, "examples/rbc.mod"), join(app, "src/rbc.mod"));
    for (const [name, text] of Object.entries(VITE_FILES)) writeFileSync(join(app, name), text);
    run(app, "npm", "run", "build");
    await page.route("http://localhost/**", (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill({ path: join(app, "dist", pathname === "/" ? "index.html" : pathname) });
    });
    await page.goto("http://localhost/");
    assertNear(Number(await page.textContent("output")), CAPITAL_RATIO, 1e-10);
    writeFileSync(join(app, "src/worker.ts"), VITE_FILES["src/worker.ts"].replace("beta:", "betta:"));
    assert.match(spawnSync("npm", ["run", "build"], { cwd: app, encoding: "utf8" }).stdout, /betta.*Did you mean/);
  },
);

browserTests.run();
