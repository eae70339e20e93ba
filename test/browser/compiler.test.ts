import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { browserTest } from "../support/browser.js";
import { ROOT } from "../support/cli.js";
import { AR, AR_DATA, arLikelihood } from "../support/economy.js";
import { assertNear } from "../support/near.js";

function bundle(contents) {
  const stdin = { contents, resolveDir: ROOT };
  const options = { bundle: true, minify: true, format: "iife", platform: "browser", write: false, tsconfigRaw: "{}" };
  return buildSync({ stdin, ...options }).outputFiles[0].text;
}

const LIBRARY = bundle(`import * as compiler from "saddlepath"; import * as runtime from "saddlepath/runtime";
  import * as estimation from "saddlepath/estimation"; Object.assign(globalThis, compiler, runtime, estimation);`);

// Brock and Mirman's model: k = αβ exp(z) k(-1)^α.
const TEXT = `var k c z; varexo e; parameters alpha beta;
@#include "calibration.mod"
model; c + k = exp(z)*k(-1)^alpha; 1/c = beta*alpha*exp(z(+1))*k^(alpha - 1)/c(+1); z = 0.9*z(-1) + e; end;
initval; k = 0.2; c = 0.4; end; shocks; var e; stderr 0.01; end; stoch_simul(order=2, irf=0);`;
const CALIBRATION = "alpha = 0.3; beta = 0.96;";
const capital = (beta) => (0.3 * beta) ** (1 / 0.7);

test("modelFromText and runText, with every command, bundle in under 300 kB gzipped, without the formatters", () => {
  const { length } = gzipSync(
    bundle(`import { modelFromText, runText } from "saddlepath"; use(modelFromText, runText);`),
  );
  assert.ok(length < 300_000, `${length} bytes`);
  assert.not.match(LIBRARY, /ts-morph|prettier\/|node:fs/);
});

browserTest("a page runs a model from its text, and says that compile needs Node", async (page) => {
  await page.addScriptTag({ content: LIBRARY });
  const [step, refusal] = await page.evaluate(
    `(async () => {
      const results = runText(${JSON.stringify(TEXT)}, { readFile: (path) => path === "calibration.mod" ? "${CALIBRATION}" : undefined });
      return [JSON.parse(JSON.stringify(results)).steps[0], await compile("").catch((error) => error.message)];
    })()`,
  );
  assertNear(step.steadyState.k, capital(0.96), 1e-12);
  assertNear(step.rule.terms.find(({ of }) => of.join() === "k(-1)").coefficients[0], 0.3, 1e-10);
  assert.match(refusal, "needs Node");
});

browserTest("a model goes to a worker, and its solution comes back", async (page) => {
  await page.addScriptTag({ content: LIBRARY });
  const inWorker = `${LIBRARY}; onmessage = ({ data }) =>
    postMessage(createSolver(restoreModel(data), { order: 2 }).solve({ beta: 0.9 }).toJSON());`;
  const [level, path] = await page.evaluate(
    `new Promise((resolve) => {
      const model = modelFromText(${JSON.stringify(TEXT)}, { readFile: (path) => path === "calibration.mod" ? "${CALIBRATION}" : undefined });
      const worker = new Worker(URL.createObjectURL(new Blob([${JSON.stringify(inWorker)}])));
      worker.onerror = ({ message }) => resolve([message]);
      worker.onmessage = ({ data }) => {
        const solution = loadSolution(model, data);
        resolve([solution.steadyState.k, [...solution.simulate({ periods: 1, shocks: { e: [0.001] } }).k]]);
      };
      worker.postMessage(model.toJSON());
    })`,
  );
  assertNear([level, ...path], [capital(0.9), capital(0.9) * Math.exp(0.001)], 1e-9);
});

browserTest("a page reads data through a model", async (page) => {
  await page.addScriptTag({ content: LIBRARY });
  const [text, csv] = [`${AR} calib_smoother(datafile='d.csv');`, `y\n${AR_DATA.join("\n")}`].map((own) =>
    JSON.stringify(own),
  );
  const found = await page.evaluate(
    `smooth(modelFromText(${text}, { readFile: (path) => path === "d.csv" ? ${csv} : undefined })).logLikelihood`,
  );
  assertNear(found, arLikelihood(AR_DATA), 1e-12);
});

test.run();
