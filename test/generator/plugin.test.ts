import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as vite from "vite";
import saddlepath from "../../generator/node/plugin.js";
import { ROOT, scratchFolder } from "../support/cli.js";
import { assertNear } from "../support/near.js";

function project(calibration = "rho = 0.5;") {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/saddlepath"), "junction");
  writeFileSync(join(folder, "values.inc"), `${calibration}\n`);
  writeFileSync(
    join(folder, "ar.mod"),
    `var y; varexo e; parameters rho;\n@#include "values.inc"
    model; y = rho*y(-1) + e + erf(e)^4; end; shocks; var e = 1; end; stoch_simul(order=2);`,
  );
  writeFileSync(
    join(folder, "app.js"),
    `import { createSolver } from "saddlepath/runtime"; import model from "./ar.mod";
    export const path = createSolver(model).solve().irf("e", { periods: 3 }).y;`,
  );
  return { folder, entry: join(folder, "app.js"), out: join(folder, "out/app.mjs") };
}

const BUNDLERS = {
  esbuild: ({ entry, out }) =>
    esbuild.build({
      entryPoints: [entry],
      outfile: out,
      bundle: true,
      format: "esm",
      logLevel: "silent",
      plugins: [saddlepath.esbuild()],
    }),
  async rollup({ entry, out }) {
    const bundle = await rollup({ input: entry, external: ["saddlepath/runtime"], plugins: [saddlepath.rollup()] });
    await bundle.write({ file: out });
    assert.ok(bundle.watchFiles.some((path) => path.endsWith("values.inc")));
  },
  vite: ({ folder, entry }) =>
    vite.build({
      root: folder,
      logLevel: "silent",
      plugins: [saddlepath.vite()],
      build: { outDir: "out", lib: { entry, formats: ["es"], fileName: () => "app.mjs" } },
    }),
};

for (const [name, bundle] of Object.entries(BUNDLERS)) {
  test(`${name} builds a model and its types, and shows our diagnostic for a wrong one`, async () => {
    const good = project();
    await bundle(good);
    assertNear((await import(pathToFileURL(good.out).href)).path, [1, 0.5, 0.25], 1e-14);
    assert.match(readFileSync(join(good.folder, "ar.mod.d.ts"), "utf8"), 'Variable = "y"');
    assert.match(await bundle(project("rho = 0.5 +;")).catch(({ message }) => message), /\[syntax\][^]*values\.inc:1/);
  });
}

test("Vite's server compiles again when an included file changes", async () => {
  const { folder } = project();
  const server = await vite.createServer({
    root: folder,
    logLevel: "silent",
    plugins: [saddlepath.vite()],
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, ws: false, watch: null },
  });
  try {
    const code = async () => (await server.transformRequest("/ar.mod")).code;
    assert.match(await code(), "0.5");
    writeFileSync(join(folder, "values.inc"), "rho = 0.75;\n");
    server.watcher.emit("change", join(folder, "values.inc"));
    for (let wait = 0; wait < 100 && !(await code()).includes("0.75"); wait++)
      await new Promise((go) => setTimeout(go, 50));
    assert.match(await code(), "0.75");
  } finally {
    await server.close();
  }
});

test("the first-order solver is at most 45 kB gzipped, and brings no other solver", () => {
  const stdin = { contents: 'export { createSolver } from "saddlepath/runtime";', resolveDir: project().folder };
  const [{ text }] = esbuild.buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  assert.ok(gzipSync(text).length <= 45_000, `${gzipSync(text).length} bytes`);
  assert.not.match(text, /smolyak|fischer-burmeister|riskSlope=/);
});

test.run();
