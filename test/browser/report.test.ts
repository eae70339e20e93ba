import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { browserTest, download, lastColumn } from "../support/browser.js";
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

browserTest(
  "runs are named by what differs; responses have a size; a panel is one figure; it can be dark",
  async (page) => {
    await page.emulateMedia({ colorScheme: "dark" });
    await open(page, example("nk.mod").replace("parameters ", "parameters spare "), "--set", "rho_d=0.5,0.9");
    assert.equal(await page.locator("fieldset label").allTextContents(), ["rho_d = 0.5", "rho_d = 0.9"]);
    const group = page.locator('[data-group="e_d"]');
    assert.match(await group.textContent(), /e_d = 0.2 in period 1.*Deviations from the steady state/);
    const figure = `${await download(group.locator(".panel"), "SVG")}`;
    assert.match(figure, /Output gap[^]*Inflation[^]*Nominal interest rate[^]*rho_d = 0.9/);
    assert.not.match(figure, "var(--");
    assert.not.match(await page.textContent("#tables"), "NaN");
    assert.match(
      await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
      /^rgb\(\d\d, \d\d, \d\d\)/,
    );
    await page.locator("#equations").scrollIntoViewIfNeeded();
    const [base, subscript] = await Promise.all(
      [0, 1].map((k) => page.locator("#equations msub").first().locator("> *").nth(k).boundingBox()),
    );
    assert.ok(subscript.y + subscript.height > base.y + base.height - 1 && subscript.y > base.y + 0.2 * base.height);
    await page.fill("[type=search]", "zzz");
    await page.waitForSelector(":text('Nothing matches')");
    assert.is(await page.locator("h2").count(), 0);
  },
);

test("run prints the page's path, --no-report skips it, and another's file is left alone", () => {
  const { stderr, path, folder } = run(example("nk.mod"));
  assert.match(stderr, `Wrote ${join("m", "report.html")}`);
  assert.not.ok(existsSync(run(example("nk.mod"), "--no-report").path));
  writeFileSync(path, "mine");
  assert.match(saddlepath(["m.mod"], { cwd: folder }).stderr, "no-report");
  assert.is(readFileSync(path, "utf8"), "mine");
});

browserTest("a sweep's page has a map of verdicts, and curves with the closed form", async (page) => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "ar.mod"),
    "var y; varexo e; parameters rho; model(linear); y = rho*y(-1) + e; end; shocks; var e = 1; end; stoch_simul;",
  );
  saddlepath(["sweep", "ar.mod", "--over", "rho=0,0.6,0.8,2", "--over", "stderr e=1,2", "--measure", "std:y"], { cwd });
  await page.goto(pathToFileURL(join(cwd, "ar/report.html")).href);
  assert.equal(lastColumn(await download(page.locator('.map[data-name="verdict"]'), "CSV")).length, 8);
  const curves = lastColumn(await download(page.locator('.chart:not(.map)[data-name="std:y"]'), "CSV"));
  assertNear(
    curves.filter((value) => value > 0),
    [1, 1.25, 5 / 3, 2, 2.5, 10 / 3],
    1e-12,
  );
});

test.run();
