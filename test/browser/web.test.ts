import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build, preview } from "vite";
import { createSolver } from "../../runtime/index.js";
import { browserTest } from "../support/browser.js";
import { ROOT, saddlepath, scratchFolder } from "../support/cli.js";
import { modelFrom } from "../support/model.js";
import { assertNear } from "../support/near.js";

const solver = createSolver(modelFrom(readFileSync(join(ROOT, "examples/nk.mod"), "utf8")));
const STRICT = { "Content-Security-Policy": "default-src 'self'; img-src data:" };

async function visitExample(page, headers, visit: (folder: string) => Promise<void>) {
  const outDir = scratchFolder();
  const config = { root: join(ROOT, "examples/web"), logLevel: "error", build: { outDir } } as const;
  await build(config);
  const server = await preview({ ...config, preview: { port: 0, host: "127.0.0.1", headers } });
  try {
    await page.goto(server.resolvedUrls.local[0]);
    await visit(outDir);
  } finally {
    await server.close();
  }
}

async function moveSlider(page) {
  await page.focus("#phi_pi");
  for (let press = 0; press < 10; press++) await page.keyboard.press("ArrowRight");
  const { y, pi, i } = solver.solve({ phi_pi: 2 }).irf("e_d");
  const expected = [y, pi, i].map((path) => `${path[0].toFixed(4)} on impact`);
  assert.equal(await page.locator("figcaption span").allTextContents(), expected);
  await page.keyboard.press("Home");
  assert.match(await page.textContent("#verdict"), "Indeterminate");
}

browserTest("the web example gives Node's numbers as a slider moves", (page) =>
  visitExample(page, {}, () => moveSlider(page)),
);

browserTest(
  "so it does under a policy that forbids eval and WebAssembly, and so does a worker",
  (page) =>
    visitExample(page, STRICT, async (folder) => {
      await moveSlider(page);
      saddlepath(["build", "examples/nk.mod", "--standalone", "--out", join(folder, "nk")]);
      const contents = `import model from "./nk/index.js"; import { createSolver } from "./nk/runtime/index.js";
        let forbidden = false; try { new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)) } catch { forbidden = true }
        postMessage([forbidden, [...createSolver(model).solve({ phi_pi: 2 }).irf("e_u").pi]]);`;
      writeFileSync(
        join(folder, "worker.js"),
        buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, write: false }).outputFiles[0].text,
      );
      const [forbidden, path] = await page.evaluate(
        `new Promise((done, fail) => Object.assign(new Worker("worker.js"), { onmessage: ({ data }) => done(data), onerror: fail }))`,
      );
      assert.ok(forbidden);
      assertNear(path, solver.solve({ phi_pi: 2 }).irf("e_u").pi, 1e-13);
    }),
  /WebAssembly/,
);

test.run();
