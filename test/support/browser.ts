import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { test } from "uvu";
import * as assert from "uvu/assert";

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);

/** A test with a page, which fails on any error that the page logs and `allowed` does not match. */
export function browserTest(name: string, body: (page) => Promise<void>, allowed?: RegExp): void {
  if (!executablePath) {
    console.log(`Not run, as there is no Chromium on the PATH or in $CHROMIUM: ${name}`);
    return test.skip(name, () => {});
  }
  test(name, async () => {
    const browser = await chromium.launch({ executablePath });
    try {
      const page = await browser.newPage();
      const errors: string[] = [];
      page.on("pageerror", (error) => errors.push(error.message));
      page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      await body(page);
      assert.equal(
        errors.filter((error) => !allowed?.test(error)),
        [],
      );
    } finally {
      await browser.close();
    }
  });
}

export async function download(chart, kind: string): Promise<Buffer> {
  await chart.scrollIntoViewIfNeeded();
  const [file] = await Promise.all([chart.page().waitForEvent("download"), chart.getByText(kind).click()]);
  return readFileSync(await file.path());
}

export const lastColumn = (csv: Buffer) =>
  `${csv}`
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",").at(-1)));
