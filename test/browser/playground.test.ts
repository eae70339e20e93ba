import { readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { browserTest, download, lastColumn } from "../support/browser.js";
import { ROOT, saddlepath, scratchFolder, started } from "../support/cli.js";
import { assertNear } from "../support/near.js";

const AR = `var y; varexo e; parameters rho; rho = 0.5;
model(linear); y = rho*y(-1) + e; end;
shocks; var e; stderr 1; end;
stoch_simul(irf=3);
`;

async function serving(args: string[], cwd: string, body: (address: string) => Promise<void>) {
  const server = started(["serve", ...args, "--port", "0"], { cwd });
  try {
    await body((await server.until(/http:\S+(?=\n)/))[0]);
  } finally {
    await server.stop();
  }
}

function playgroundTest(name: string, body: (page, address: string) => Promise<void>) {
  browserTest(name, (page) =>
    serving([], ROOT, async (address) => {
      const requests: string[] = [];
      page.on("request", (request) => requests.push(request.url()));
      await page.goto(address);
      await page.waitForSelector("#responses svg");
      await body(page, address);
      const others = requests.filter((url) => !/^(blob|data):/.test(url)).map((url) => url.replace(address, ""));
      assert.equal(
        others.filter((name) => !/^(|sandbox\.html|style\.css|(main|worker|extras)\.js)$/.test(name)),
        [],
      );
    }),
  );
}

const pick = (page, files: Record<string, string>) =>
  page.setInputFiles(
    "#picker",
    Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) })),
  );

async function type(page, name: string, value: number | string) {
  await page.fill(`[aria-label="Value of ${name}"]`, `${value}`);
  await page.keyboard.press("Enter");
}

/** The page shows a run a moment after it is asked for. */
async function assertShows(page, chart: string, expected: number[]) {
  await page.waitForSelector(`${chart} svg`);
  for (let tries = 0; ; tries++) {
    const shown = lastColumn(await download(page.locator(chart), "CSV"));
    try {
      return assertNear(shown, expected, 1e-12);
    } catch (error) {
      if (tries > 30) throw error;
      await page.waitForTimeout(300);
    }
  }
}

const [Y, PI] = ['[data-group="e"] [data-name="y"]', '[data-group="e_u"] [data-name="pi"]'];

function inNode(...flags: string[]): number[] {
  const { stdout } = saddlepath(["examples/nk.mod", "--json", "-", "--no-report", ...flags]);
  return JSON.parse(stdout).steps.at(-1).irfs.e_u.pi;
}

playgroundTest("a mistake is marked on its line, a name is completed, and the mended model solves", async (page) => {
  await pick(page, { "ar.mod": AR });
  await assertShows(page, Y, [1, 0.5, 0.25]);
  await page.click(".cm-line:has-text('stoch_simul')");
  await page.keyboard.press("Home");
  await page.keyboard.type("rho = 1.5*rhoo;");
  await page.waitForSelector(".cm-lintRange-error:has-text('rhoo')");
  assert.match(await page.textContent("#status"), /^Line 4: .*rhoo/);
  await page.keyboard.press("ArrowLeft");
  for (let k = 0; k < 2; k++) await page.keyboard.press("Backspace");
  await page.keyboard.press("Control+Space");
  await page.click(".cm-tooltip-autocomplete li:has-text('rho')");
  await page.waitForSelector(".cm-lintRange-error", { state: "detached" });
  await assertShows(page, Y, [1, 0.75, 0.5625]);
});

playgroundTest("sliders give Node's numbers, beside a pinned run; indeterminacy is explained", async (page) => {
  await page.click("#pin");
  await page.focus('[type=range][aria-label="phi_pi"]');
  await page.keyboard.press("End");
  await assertShows(page, PI, [...inNode("--set", "phi_pi=3"), ...inNode()]);
  assert.match(await page.textContent("fieldset"), /now: phi_pi = 3.*pin 1: phi_pi = 1.5/);
  await type(page, "phi_pi", 0.5);
  await page.waitForSelector("#problem .roots");
  assert.match(await page.textContent("#problem"), /solved at phi_pi = 3, and does not at phi_pi = 0.5.*many stable/);
});

playgroundTest("a link brings back the model and its sliders, and a cut one says so", async (page, address) => {
  await pick(page, { "ar.mod": '@#include "rest.inc"\n', "rest.inc": AR });
  await assertShows(page, Y, [1, 0.5, 0.25]);
  await type(page, "stderr e", 2);
  await page.click("#share");
  const link = page.url();
  await page.evaluate(() => sessionStorage.clear());
  await page.goto("about:blank");
  await page.goto(link);
  await assertShows(page, Y, [2, 1, 0.5]);
  await page.goto(link.slice(0, address.length + 60));
  await page.waitForSelector("#notice:has-text('does not hold a whole model')");
  await page.reload();
  await page.waitForSelector("#responses svg");
  assert.match(await page.textContent("#notice"), "does not hold a whole model");
});

playgroundTest(
  "one's own model outlasts a changed example and a reload, and a box shows only what is in force",
  async (page) => {
    await pick(page, { "ar.mod": AR });
    await assertShows(page, Y, [1, 0.5, 0.25]);
    await type(page, "rho", "0,2");
    await type(page, "rho", "abc");
    assert.is(await page.inputValue('[aria-label="Value of rho"]'), "0.2");
    await page.selectOption("#example", "0");
    await type(page, "phi_pi", 2);
    await page.reload();
    await assertShows(page, PI, inNode("--set", "phi_pi=2"));
    await page.selectOption("#example", { label: "ar.mod" });
    await assertShows(page, Y, [1, 0.2, 0.04]);
  },
);

playgroundTest("a pin of a file that solves twice has each solve's own value", async (page) => {
  await pick(page, { "ar.mod": `${AR}rho = 0.9; stoch_simul(irf=3);` });
  await assertShows(page, Y, [1, 0.5, 0.25, 1, 0.9, 0.81]);
  await page.click("#pin");
  await type(page, "rho", 0.2);
  await page.waitForSelector("fieldset :text('rho = 0.2')");
  assert.equal((await page.locator("fieldset label").allTextContents()).slice(2), [
    "pin 1: rho = 0.5",
    "pin 1: rho = 0.9",
  ]);
});

playgroundTest("a long estimation is cancelled, and the next model solves", async (page) => {
  const read = (name: string) => readFileSync(join(ROOT, "examples", name), "utf8");
  await pick(page, {
    "long.mod": read("estimation.mod").replace("mh_replic=20000", "mh_replic=900000"),
    ...Object.fromEntries(["economy.inc", "economy.csv"].map((name) => [name, read(name)])),
  });
  await page.waitForSelector("progress[value]");
  await page.click("#cancel");
  assert.match(await page.textContent("#status"), /^Cancelled/);
  assert.ok(await page.isDisabled("#pin"));
  await pick(page, { "ar.mod": AR });
  await assertShows(page, Y, [1, 0.5, 0.25]);
});

playgroundTest("the tabs show derivatives and code, a model's text stays text, and the export runs", async (page) => {
  const text = "*/ <img src=x onerror=alert(1)>";
  await pick(page, { "ar.mod": AR.replace("model(linear);", `model(linear); [name='${text}']`) });
  await assertShows(page, Y, [1, 0.5, 0.25]);
  await type(page, "rho", 0.8);
  await page.click("[role=tab][data-tab=derivatives]");
  await page.waitForSelector("#formulas :text('-0.800000')");
  assert.match(await page.textContent("#formulas h3"), text);
  await page.keyboard.press("ArrowRight");
  await page.waitForSelector("#listing :text('function')");
  assert.is(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("#export")]);
  const path = join(scratchFolder(), "ar.mts");
  await file.saveAs(path);
  assertNear((await import(pathToFileURL(path).href)).irf("e", { periods: 3 }).y, [1, 0.8, 0.64], 1e-14);
});

browserTest("serve follows the file and what it includes, and gives out nothing else", async (page) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "ar.mod"), AR.replace("rho = 0.5;", '\n@#include "value.inc"\n'));
  for (const name of ["value.inc", "private.inc"]) writeFileSync(join(folder, name), "rho = 0.5;\n");
  await serving(["ar.mod", "-D", "big=1"], folder, async (address) => {
    assert.match(address, "//127.0.0.1:");
    await page.goto(address);
    await assertShows(page, Y, [1, 0.5, 0.25]);
    assert.equal(await page.locator("#file option").allTextContents(), ["ar.mod", "value.inc"]);
    assert.match(await page.textContent("#options"), "-D big=1");
    await page.click(".cm-line:has-text('stoch_simul')");
    await page.keyboard.press("Home");
    await page.keyboard.type("rho = 0.3;");
    await page.reload();
    await assertShows(page, Y, [1, 0.3, 0.09]);
    writeFileSync(join(folder, "value.inc"), "rho = 0.1;\n");
    await assertShows(page, Y, [1, 0.1, 0.01]);
    assert.match(await page.textContent("#notice"), "in the menu");
    await page.selectOption("#example", { label: "ar.mod" });
    await assertShows(page, Y, [1, 0.3, 0.09]);
    const status = (path: string, headers = {}) =>
      new Promise((done) => get(address, { path, headers }, (answer) => done(answer.destroy().statusCode)));
    for (const path of ["/private.inc", "/ar.mod", "/../../package.json"]) assert.is(await status(path), 404);
    assert.is(await status("/model", { host: "example.org" }), 403);
    await page.goto("about:blank");
  });
});

test.run();
