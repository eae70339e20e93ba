// `npm run bench [-- --runs N WORD…]`: our time beside Dynare's, for the rows whose task or model contains one of the words.
// With several runs, it ends with each row's median over them.
// A task exports `title(row)`, and `ours(row)` and `dynare(row)`, which return milliseconds.
// Where Dynare is not the rival, `baseline(row)` takes its place.
import { spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { hasDynare } from "../support/dynare.js";
import { ROWS } from "./rows.js";
import { median } from "./timing.js";

const MEASURE = fileURLToPath(new URL("measure.js", import.meta.url));
const WIDTHS = [26, 30, 11, 11, 7];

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

const { values, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "1" } },
});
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
function printRow({ title, name, parameter }, ours, theirs, ratio) {
  const rival = theirs === undefined ? [] : [formatTime(theirs), formatRatio(ratio)];
  printLine([title, parameter ? `${name}, ${parameter}` : name, formatTime(ours), ...rival]);
}

const times = rows.map(() => []);
for (let run = 0; run < Number(values.runs); run++) {
  printLine(["Task", "Model", "saddlepath", "Rival", "Ratio"]);
  rows.forEach((row, k) => {
    const ours = measure("ours", row);
    const theirs = withDynare || row.rival === "baseline" ? measure(row.rival, row) : undefined;
    times[k].push([ours, theirs, theirs / ours]);
    printRow(row, ...times[k].at(-1));
  });
  console.log();
}
if (Number(values.runs) > 1) {
  console.log(`Each column's median over the ${values.runs} runs`);
  rows.forEach((row, k) =>
    printRow(
      row,
      ...times[k][0].map((first, column) => (first === undefined ? first : median(times[k].map((own) => own[column])))),
    ),
  );
}
