import { runProgram } from "../../generator/run-program.js";
import { translate, type TranslateOptions } from "../../generator/translate.js";
import { DATA_RUNNERS } from "../../runtime/commands/data/runners.js";
import { POLICY_RUNNERS } from "../../runtime/commands/policy/runners.js";
import type { SessionOverrides } from "../../runtime/commands/session.js";
import { SaddlepathError } from "../../runtime/core/errors.js";

export { modelFromText as modelFrom } from "../../generator/text-model.js";

/** Runs a file's commands in memory. A failure ends up in `error`, after the steps that finished. */
export function runText(text: string, overrides: SessionOverrides = {}, options?: TranslateOptions) {
  const expected = (error) => {
    if (error instanceof SaddlepathError) return error;
    throw error;
  };
  const { results } = runProgram("model", () => [translate(text, options), overrides], {}, expected, {
    ...DATA_RUNNERS,
    ...POLICY_RUNNERS,
  });
  const { steps } = results;
  const diagnostics = results.diagnostics.filter(({ code }) => code !== "no-command");
  return { steps, last: steps.at(-1), diagnostics, error: diagnostics.find(({ severity }) => severity === "error") };
}
