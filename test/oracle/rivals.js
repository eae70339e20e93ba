// Runs one file in each program. Both give { steps, failure }.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = fileURLToPath(new URL(".", import.meta.url));
const MOST_SECONDS = 20;
/** Octave grows slower with every model that it has seen. */
const RUNS_PER_PROCESS = 40;
/** Dynare's own tolerances would hide differences below 1e-5. */
const TIGHT = "options_.solve_tolf = 1e-11; options_.dynatol.f = 1e-11; options_.dynatol.x = 1e-11;\n";

export class Rivals {
  #root = mkdtempSync(join(tmpdir(), "saddlepath-oracle-"));
  #octave;
  #runs = 0;

  ours(text) {
    const file = join(this.#root, "ours.mod");
    writeFileSync(file, text);
    const call = [join(here, "../../dist/bin/saddlepath.js"), "run", file, "--json", "-"];
    const { stdout, stderr } = spawnSync(process.execPath, call, { encoding: "utf8", timeout: 1000 * MOST_SECONDS });
    if (!stdout) return { steps: [], failure: `crash: ${stderr}`, warnings: [] };
    const { steps, diagnostics } = JSON.parse(stdout);
    const error = diagnostics.find(({ severity }) => severity === "error");
    return {
      steps,
      failure: error && `${error.code}: ${error.message}`,
      warnings: diagnostics.map(({ code }) => code),
    };
  }

  async dynare(text) {
    if (++this.#runs % RUNS_PER_PROCESS === 0) this.#stop();
    const name = `m${this.#runs}`;
    const folder = join(this.#root, name);
    mkdirSync(folder);
    writeFileSync(join(folder, `${name}.mod`), TIGHT + text);
    const output = await this.#evaluate(
      `cd('${folder}'); try, dynare ${name} nograph nolog; catch fault, printf('\\nFAULT %s\\n', fault.message); end; cd ..`,
    );
    const record = join(folder, "steps.jsonl");
    const steps = existsSync(record) ? readFileSync(record, "utf8").trim().split("\n").map(JSON.parse) : [];
    rmSync(folder, { recursive: true });
    return { steps, failure: (/^ERROR: (.*)/m.exec(output) ?? /^FAULT (.*)/m.exec(output))?.[1] };
  }

  /** The value of `r` after a script; nothing if Octave stops. */
  async octaveAnswer(files, script) {
    const name = `s${++this.#runs}`;
    for (const [file, text] of Object.entries({ ...files, [`${name}.m`]: script }))
      writeFileSync(join(this.#root, file), text);
    const output = await this.#evaluate(
      `cd('${this.#root}'); clear; try, source('${name}.m'); printf('\\nANSWER%s\\n', sprintf(' %.17g', r)); end`,
    );
    return /^ANSWER (.*)/m.exec(output)?.[1].split(" ").map(Number);
  }

  close() {
    this.#stop();
    rmSync(this.#root, { recursive: true });
  }

  #stop() {
    this.#octave?.kill("SIGKILL");
    this.#octave = undefined;
  }

  #evaluate(code) {
    const octave = (this.#octave ??= spawn("octave-cli", ["--quiet", "--path", here], {
      stdio: ["pipe", "pipe", "ignore"],
      env: { ...process.env, OPENBLAS_NUM_THREADS: "1" },
    }));
    return new Promise((resolve) => {
      let output = "";
      const timer = setTimeout(() => (this.#stop(), resolve("FAULT Dynare did not finish.")), 1000 * MOST_SECONDS);
      octave.removeAllListeners("exit").on("exit", () => {
        if (this.#octave === octave) this.#octave = undefined;
        resolve((clearTimeout(timer), "FAULT Octave crashed."));
      });
      octave.stdout.removeAllListeners("data").on("data", (chunk) => {
        output += chunk;
        if (output.includes("END OF RUN")) resolve((clearTimeout(timer), output));
      });
      octave.stdin.write(`${code}\ndisp(['END OF' ' RUN']); fflush(stdout);\n`);
    });
  }
}
