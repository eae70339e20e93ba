import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { browserTest } from "../support/browser.js";
import { ROOT, saddlepath, scratchFolder } from "../support/cli.js";
import { assertNear } from "../support/near.js";

const example = (name: string) => readFileSync(join(ROOT, "examples", name), "utf8");

function run(text: string, ...flags: string[]) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "m.mod"), text);
  const { stdout, stderr, status } = saddlepath(["m.mod", "--json", "-", ...flags], { cwd: folder });
  return { folder, stderr, status, steps: JSON.parse(stdout).steps, path: join(folder, "m/report.html") };
}

async function open(page, text: string, ...flags: string[]) {
  const outcome = run(text, ...flags);
  await page.context().setOffline(true);
  page.on("request", (request) => assert.match(request.url(), /^(file|data|blob):/));
  await page.goto(pathToFileURL(outcome.path).href);
  return outcome;
}

async function download(chart, kind: string): Promise<Buffer> {
  await chart.scrollIntoViewIfNeeded();
  const [file] = await Promise.all([chart.page().waitForEvent("download"), chart.getByText(kind).click()]);
  return readFileSync(await file.path());
}

const lastColumn = (csv: Buffer) =>
  `${csv}`
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",").at(-1)));

browserTest("a stochastic run: two solves on the same axes, hover, search, tables and downloads", async (page) => {
  const { steps } = await open(page, `${example("nk.mod")}\nphi_pi = 3; stoch_simul(order=1) y pi i;`);
  const paths = steps.slice(-2).map(({ irfs }) => irfs.e_d.pi);
  const chart = page.locator('[data-group="e_d"] [data-name="pi"]');
  assert.equal(lastColumn(await download(chart, "CSV")), paths.flat());
  assert.match(`${await download(chart, "SVG")}`, /Inflation: response to Demand shock[^]*phi_pi = 3/);
  assert.is((await download(chart, "PNG")).toString("latin1", 1, 4), "PNG");
  await chart.locator("svg").hover({ position: { x: 10, y: 50 } });
  assert.is(
    await chart.locator("output").textContent(),
    `period 1: ${paths.map((path) => path[0].toFixed(6)).join(" ")}`,
  );
  assert.match(await page.textContent("#roots"), "conditions hold");
  assert.match(
    await page.locator('[data-title="Theoretical moments"]').first().textContent(),
    steps.at(-2).moments.variance.y.toFixed(6),
  );
  await page.locator("#equations").scrollIntoViewIfNeeded();
  await page.waitForSelector("#equations math");
  await page.fill("[type=search]", "inflation");
  await page.waitForSelector('#responses [data-name="y"]', { state: "detached" });
  assert.is(await page.locator("#responses figure").count(), 3);
});

browserTest("a perfect-foresight run", async (page) => {
  const { steps } = await open(page, example("liquidity_trap.mod"));
  assert.equal(
    lastColumn(await download(page.locator('#paths [data-name="x"]'), "CSV")),
    steps.at(-1).paths.x.slice(0, -1),
  );
  assert.is(await page.locator("#plots figure").count(), 1);
});

browserTest("a projection run", async (page) => {
  const { steps } = await open(
    page,
    example("growth.txt"),
    "--method",
    "chebyshev",
    "--domain",
    "k=30:45",
    "--at",
    "k=45",
  );
  const curve = lastColumn(await download(page.locator('#policies [data-name="c"]').first(), "CSV"));
  assertNear(curve.at(-1), steps.at(-1).policyAt[0].jumps.c, 1e-14);
  const errors = lastColumn(await download(page.locator('#policies [data-name^="Euler"]').first(), "CSV"));
  assert.ok(Math.max(...errors) < -7);
});

browserTest("after a failure it shows what finished; and a model's text stays text", async (page) => {
  const text = `*/ </script> "x" <img src=x onerror=alert(1)> <!-- \\input{f} 5% & _`;
  const { status, folder } = await open(
    page,
    `var y $\\input{f}$ (long_name='${text}'); varexo e; parameters r; r = 0.5; model(linear); [name='${text}'] y = r*y(-1) + e; end;
    shocks; var e = 1; end; write_latex_original_model; write_latex_definitions; stoch_simul; r = 2; stoch_simul;`,
  );
  assert.is(status, 3);
  assert.match(await page.textContent("pre.error"), "no stable solution");
  assert.is(await page.textContent("#responses figcaption"), `y ${text}`);
  assert.is(await page.locator("img").count(), 0);
  for (const name of ["original", "definitions"]) {
    const latex = readFileSync(join(folder, `m/latex/${name}.tex`), "utf8");
    assert.match(latex, "\\textbackslash{}input\\{f\\} 5\\% \\& \\_");
    assert.not.match(latex, "\\input");
  }
  writeFileSync(join(folder, "i.html"), saddlepath(["inspect", "m.mod", "--format", "html"], { cwd: folder }).stdout);
  await page.goto(pathToFileURL(join(folder, "i.html")).href);
  assert.match(await page.textContent("h3"), text);
  await page.waitForSelector("math");
});

test("run prints the page's path, --no-report skips it, and another's file is left alone", () => {
  const { stderr, path, folder } = run(example("nk.mod"));
  assert.match(stderr, `Wrote ${join("m", "report.html")}`);
  assert.not.ok(existsSync(run(example("nk.mod"), "--no-report").path));
  writeFileSync(path, "mine");
  assert.match(saddlepath(["m.mod"], { cwd: folder }).stderr, "no-report");
  assert.is(readFileSync(path, "utf8"), "mine");
});

test.run();
