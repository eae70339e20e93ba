// `npm run bench [-- WORD…]`: our time beside Dynare's, for the rows whose task or model contains one of the words.
// A task exports `title(row)`, and `ours(row)` and `dynare(row)`, which return milliseconds.
// Where Dynare is not the rival, `baseline(row)` takes its place.
import { spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { hasDynare } from "../support/dynare.js";
import { ROWS } from "./rows.js";

const MEASURE = fileURLToPath(new URL("measure.js", import.meta.url));
const WIDTHS = [26, 20, 11, 11, 7];

/** NaN after a failure, whose reason has gone to standard error. */
function measure(side, row) {
  const { status, stdout } = spawnSync(process.execPath, [MEASURE, side, JSON.stringify(row)], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status === 0) return Number(stdout);
  process.exitCode = 1;
  return NaN;
}

function formatTime(time) {
  if (Number.isNaN(time)) return "failed";
  const [value, unit] = time < 1 ? [time * 1000, "µs"] : time < 1000 ? [time, "ms"] : [time / 1000, "s"];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

const formatRatio = (ratio) => (Number.isNaN(ratio) ? "" : `${ratio.toFixed(ratio < 2 ? 2 : ratio < 10 ? 1 : 0)}×`);

function printLine(cells) {
  console.log(cells.map((cell, i) => (i < 2 ? cell.padEnd(WIDTHS[i]) : cell.padStart(WIDTHS[i]))).join("  "));
}

const words = process.argv.slice(2);
const rows = [];
for (const row of ROWS) {
  const task = await import(`./tasks/${row.task}.js`);
  const title = task.title(row);
  const text = `${row.task} ${title} ${row.name}`;
  if (words.length === 0 || words.some((word) => text.includes(word)))
    rows.push({ ...row, title, rival: task.baseline ? "baseline" : "dynare" });
}
if (rows.length === 0) {
  console.error(`No row matches: ${words.join(" ")}`);
  process.exit(1);
}

const withDynare = hasDynare();
console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}.`);
console.log(
  `Medians, after warming up. The rival is Dynare, ${withDynare ? "on Octave" : "which is not installed"}; for projection, plain iteration; and for A : B, B.\n`,
);
printLine(["Task", "Model", "saddlepath", "Rival", "Ratio"]);
for (const row of rows) {
  const ours = measure("ours", row);
  const cells = [row.title, row.name, formatTime(ours)];
  if (withDynare || row.rival === "baseline") {
    const theirs = measure(row.rival, row);
    cells.push(formatTime(theirs), formatRatio(theirs / ours));
  }
  printLine(cells);
}
