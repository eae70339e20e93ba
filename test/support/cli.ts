import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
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

/** A command that goes on until it is stopped. `until` waits for more output that matches, and gives the match. */
export function started(args: string[], { cwd = ROOT } = {}) {
  const child = spawn(process.execPath, [COMMAND, ...args], { cwd });
  const ended = once(child, "close");
  process.on("exit", () => child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  return {
    async until(pattern: RegExp): Promise<RegExpExecArray> {
      for (let waits = 0; !pattern.test(output); waits++) {
        if (waits > 3000) throw new Error(`${pattern} never came. The output was:\n${output}`);
        await sleep(20);
      }
      const found = pattern.exec(output);
      output = output.slice(found.index + found[0].length);
      return found;
    },
    stop: () => (child.kill("SIGKILL"), ended),
  };
}
