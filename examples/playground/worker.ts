import { SaddlepathError, type Diagnostic } from "../../runtime/core/errors.js";
import type { Progress } from "../../runtime/core/progress.js";
import type { Values } from "../../runtime/core/results.js";
import { compile, type Compiled } from "./compiled.js";
import type { Reply, Request, TaskName, Tasks } from "./protocol.js";
import { TASKS } from "./tasks.js";

const PROGRESS_MS = 100;

/** The last sources: compiled, or what is wrong with them. */
let current: Compiled | { readonly failure: unknown };

function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof SaddlepathError) return error.diagnostics;
  const hint = "This is a fault in saddlepath, not in your file.";
  return [{ severity: "error", code: "internal", message: `saddlepath failed: ${error}`, hint }];
}

/** An edit may have taken away what a slider held. */
const stillHeld = (values: Values, { fileValues }: Compiled["outline"]): Values =>
  Object.fromEntries(Object.entries(values).filter(([name]) => Object.hasOwn(fileValues, name)));

async function answer<Name extends TaskName>(
  { task, argument, sources, values }: Request<Name>,
  reply: (reply: Reply) => void,
): Promise<Tasks[Name][1]> {
  if (sources) {
    try {
      current = compile(sources);
      reply({ kind: "compiled", outline: current.outline, diagnostics: current.translation.diagnostics });
    } catch (failure) {
      current = { failure };
    }
  }
  if ("failure" in current) throw current.failure;
  let told = performance.now();
  const progress: Progress = (own, share) => {
    if (performance.now() - told < PROGRESS_MS) return;
    told = performance.now();
    reply({ kind: "progress", task: own, share });
  };
  return TASKS[task](current, stillHeld(values, current.outline), argument, progress);
}

onmessage = ({ ports: [port] }) => {
  const reply = (message: Reply): void => port.postMessage(message);
  port.onmessage = ({ data }) =>
    answer(data, reply)
      .then((result) => reply({ kind: "done", result }))
      .catch((error) => reply({ kind: "failed", diagnostics: diagnosticsOf(error) }));
};
