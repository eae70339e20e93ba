// `npm run bench:cold`: compiling, a first solve and peak memory, each model in a new process; then growth with size.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadModel } from "saddlepath";
import { createSolver } from "saddlepath/runtime";
import { ROWS } from "./rows.js";
import { medianTime } from "./timing.js";

const COUNTRIES = [10, 30];

async function measure({ name, file, order }) {
  const start = performance.now();
  const model = await loadModel(file, { order });
  const compiled = performance.now();
  const solver = createSolver(model, { order });
  solver.solve();
  const times = [compiled - start, performance.now() - compiled];
  const memory = process.resourceUsage().maxRSS / 1024;
  const cells = [...times, medianTime(() => solver.solve()), memory].map((value) => Number(value.toPrecision(2)));
  console.log(`${name}, order ${order}`.padEnd(30) + cells.map((cell) => `${cell}`.padStart(16)).join(""));
}

if (process.argv[2]) await measure(JSON.parse(process.argv[2]));
else {
  const folder = mkdtempSync(join(tmpdir(), "saddlepath-"));
  const smaller = (row) =>
    COUNTRIES.map((count) => {
      const file = join(folder, `irbc${count}.mod`);
      writeFileSync(file, readFileSync(row.file, "utf8").replace("N=100", `N=${count}`));
      return { ...row, name: `irbc${count}`, file };
    });
  const titles = ["compile, ms", "first solve, ms", "warm solve, ms", "peak, MB"];
  console.log("Model".padEnd(30) + titles.map((title) => title.padStart(16)).join(""));
  try {
    for (const row of ROWS.filter(({ task }) => task === "resolve"))
      for (const one of [...(row.name === "irbc100" ? smaller(row) : []), row])
        execFileSync(process.execPath, [fileURLToPath(import.meta.url), JSON.stringify(one)], { stdio: "inherit" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
