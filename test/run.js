// Runs every *.test.ts whose path contains one of the given words, each in a process of its own.
// A file passes only if uvu reports on it and it exits cleanly, so one that ends early or hangs cannot pass.
import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, stripVTControlCharacters } from "node:util";

const { values: options, positionals: words } = parseArgs({
  allowPositionals: true,
  options: {
    folder: { type: "string", default: fileURLToPath(new URL(".", import.meta.url)) },
    // Seconds of silence after which a file is stopped. uvu prints a mark after each test.
    timeout: { type: "string", default: "120" },
  },
});

function execute(file) {
  return new Promise((resolve) => {
    const child = spawn(process.execPath, ["--import", import.meta.resolve("tsx"), file], {
      stdio: ["ignore", "pipe", "pipe"],
    });
    const streams = [child.stdout, child.stderr];
    let output = "";
    let timedOut = false;
    const timer = setTimeout(() => {
      timedOut = true;
      child.kill("SIGKILL");
      for (const stream of streams) stream.destroy();
    }, 1000 * options.timeout);
    for (const stream of streams) {
      stream.setEncoding("utf8").on("data", (text) => {
        output += text;
        // Only progress counts: a hung test may well keep logging.
        if (/[•✘]/.test(text)) timer.refresh();
      });
    }
    child.on("close", (status, signal) => {
      clearTimeout(timer);
      resolve({ output, timedOut, ending: status ?? signal });
    });
  });
}

/** A fault of the file as a whole counts as one failure. */
function judge({ output, timedOut, ending }) {
  const summaries = stripVTControlCharacters(output).matchAll(/Total: +(\d+)\s+Passed: +(\d+)\s+Skipped: +(\d+)/g);
  const [total, passed, skipped] = [...summaries].at(-1)?.slice(1).map(Number) ?? [0, 0, 0];
  const counts = { passed, failed: total - passed, skipped };
  const broken = (fault) => ({ ...counts, failed: counts.failed + 1, fault });
  if (timedOut) return broken(`stopped after ${options.timeout} s without progress`);
  if (counts.failed > 0) return { ...counts, fault: `${counts.failed} of ${total} failed` };
  if (ending !== 0) return broken(`crashed, or left a promise unsettled (exit ${ending})`);
  if (total + skipped === 0) return broken("ran no tests; is test.run() missing?");
  return counts;
}

const queue = readdirSync(options.folder, { recursive: true })
  .filter((name) => name.endsWith(".test.ts"))
  .map((name) => relative(".", join(options.folder, name)).replaceAll("\\", "/"))
  .filter((file) => words.length === 0 || words.some((word) => file.includes(word)))
  .sort();
const verdicts = [];

async function work() {
  while (queue.length > 0) {
    const file = queue.shift();
    const run = await execute(file);
    const verdict = judge(run);
    verdicts.push({ file, ...verdict });
    for (const [line] of run.output.matchAll(/^Not run.*/gm)) console.log(line);
    console.log(verdict.fault ? `FAIL  ${file}\n${run.output}` : `ok    ${file} (${verdict.passed})`);
  }
}

await Promise.all(Array.from({ length: Math.min(availableParallelism(), 8) }, work));

console.log();
if (verdicts.length === 0) console.log(`No test file matches: ${words.join(" ")}`);
for (const { file, skipped } of verdicts) if (skipped) console.log(`Skipped ${skipped} in ${file}`);
for (const { file, fault } of verdicts) if (fault) console.log(`Failed ${file}: ${fault}`);
const [passed, failed, skipped] = ["passed", "failed", "skipped"].map((key) =>
  verdicts.reduce((sum, verdict) => sum + verdict[key], 0),
);
console.log(`${passed} passed, ${failed} failed${skipped ? `, ${skipped} skipped` : ""}`);
process.exitCode = failed > 0 || verdicts.length === 0 ? 1 : 0;
