import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = process.env.SADDLEPATH_COMMAND ?? join(ROOT, "dist/bin/saddlepath.js");

export function saddlepath(args: string[], { cwd = ROOT } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

const folders: string[] = [];
process.on("exit", () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** An empty folder outside the checkout, removed when the test process ends. */
export function scratchFolder(): string {
  folders.push(mkdtempSync(join(tmpdir(), "saddlepath-")));
  return folders.at(-1);
}
