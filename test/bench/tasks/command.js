// The whole command on a model file, from the start of the process to its end.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { octave, withModelCopy } from "../../support/dynare.js";
import { medianTime } from "../timing.js";

const COMMAND = fileURLToPath(new URL("../../../dist/bin/saddlepath.js", import.meta.url));

export const title = () => "whole command";

export function ours({ file }) {
  return withModelCopy(file, (cwd, name) =>
    medianTime(() =>
      execFileSync(process.execPath, [COMMAND, "run", name], { cwd, stdio: "pipe", maxBuffer: 2 ** 28 }),
    ),
  );
}

export function dynare({ file }) {
  return withModelCopy(file, (cwd, name) => medianTime(() => octave(`dynare ${name} nograph`, cwd)));
}
