// Real Dynare, under Octave, for the fixtures and the benchmark. No test needs it.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

/** Evaluates Octave code in a fresh process, and returns what it prints. */
export function octave(code, cwd) {
  const { error, status, stdout, stderr } = spawnSync("octave-cli", ["--eval", code], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  if (status !== 0) throw new Error(`Octave failed:\n${stdout.slice(-300)}\n${stderr}`);
  return stdout;
}

/** The value of an Octave expression, after `code` has run. It travels as JSON, with 15 significant digits. */
export function octaveValue(code, expression, cwd) {
  const output = octave(`${code}\nprintf("\\nvalue: %s\\n", jsonencode(${expression}));`, cwd);
  return JSON.parse(/^value: (.*)$/m.exec(output)[1]);
}

export function hasDynare() {
  return spawnSync("octave-cli", ["--eval", "printf('%d', exist('dynare'))"], { encoding: "utf8" }).stdout === "2";
}

/** Dynare writes beside the model, so it works on a copy. `use` gets the copy's folder and the model's name. */
export function withModelCopy(file, use) {
  const folder = mkdtempSync(join(tmpdir(), "saddlepath-"));
  try {
    cpSync(file, join(folder, basename(file)));
    return use(folder, basename(file, ".mod"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Ends a copied model at its first `stoch_simul`, and makes that solve at this order and do nothing else. */
export function keepOnlySolution(folder, name, order) {
  const path = join(folder, `${name}.mod`);
  const [before] = readFileSync(path, "latin1").split(/^[ \t]*stoch_simul\b/m);
  writeFileSync(path, `${before}\nstoch_simul(order=${order}, irf=0, periods=0, nomoments, noprint);\n`, "latin1");
}
