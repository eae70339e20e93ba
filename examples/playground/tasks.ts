// In the worker: what the page can ask of a compiled model.

import type { ModuleSource } from "../../generator/emit/module-source.js";
import { exportedModule } from "../../generator/export/module-text.js";
import { inspectModel } from "../../generator/inspect/inspect.js";
import { placeOfValues, sectionsOf } from "../../generator/inspect/sections.js";
import { pageResults, type Presented } from "../../generator/page/page-data.js";
import { flagsOf } from "../../generator/page/project.js";
import { runInMemory } from "../../generator/run-text.js";
import { solveForExport } from "../../generator/solve-for-export.js";
import { instantiate } from "../../generator/translate.js";
import { EXIT_CODES, type Diagnostic, type ErrorCode } from "../../runtime/core/errors.js";
import type { GivenOptions } from "../../runtime/core/options.js";
import type { Progress } from "../../runtime/core/progress.js";
import type { Values } from "../../runtime/core/results.js";
import { present } from "../../runtime/report/present/presenters.js";
import { adjustableValues, extras, type Compiled } from "./compiled.js";
import type { Ran, TaskName, Tasks } from "./protocol.js";

/** Dynare's default, for a file that would leave nothing to draw. */
const RESPONSES = { irf: 40 };
const ADDED_RESPONSES: Diagnostic = {
  severity: "note",
  code: "added-responses",
  message: `The file asks for no impulse responses, so the playground shows ${RESPONSES.irf} periods of them.`,
};

const fixedBy = ({ order }: Compiled["sources"]["options"]): GivenOptions => (order === undefined ? {} : { order });

function runWith(compiled: Compiled, parameters: Values, more: GivenOptions, progress: Progress): Ran {
  const { translation, sources } = compiled;
  const { analyzed } = translation;
  const presented: Presented[] = [];
  const { results, failure } = runInMemory(
    analyzed.file,
    () => translation,
    { parameters, options: { ...fixedBy(sources.options), ...more } },
    (model) => ({
      output: (output, circumstances) =>
        presented.push({ presentation: present(output, model, circumstances), circumstances }),
      progress,
    }),
  );
  const diagnostics = [...results.diagnostics, ...(more.irf ? [ADDED_RESPONSES] : [])];
  const ran = pageResults({
    name: analyzed.name,
    model: analyzed,
    results: presented,
    diagnostics,
    failedRoots: failure?.evidence.roots,
  });
  const hasFailed = diagnostics.some(({ code }) => EXIT_CODES[code as ErrorCode] === EXIT_CODES.unsolvable);
  return {
    ...ran,
    inForce: adjustableValues(instantiate(translation).model, parameters),
    isUnsolvable: hasFailed && !presented.some(({ presentation }) => presentation.role === "solve"),
    lacksResponses:
      results.steps.at(-1)?.command === "stoch_simul" && ran.solves.every(({ curves }) => curves.length === 0),
  };
}

function run(compiled: Compiled, values: Values, _: undefined, progress: Progress): Ran {
  const ran = runWith(compiled, values, compiled.added ?? {}, progress);
  // Under noprint a failure is only a warning, and comes without its roots.
  if (ran.isUnsolvable && ran.diagnostics.every(({ severity }) => severity !== "error"))
    return runWith(compiled, values, { print: true }, progress);
  if (!ran.lacksResponses || compiled.added) return ran;
  return runWith(compiled, values, (compiled.added = RESPONSES), progress);
}

/** The functions and the constants that `build` writes, without the templates' declarations around them. */
function readableBody({ functions, constants }: ModuleSource): string {
  return [
    ...functions.map(({ name, doc, parameters, body }) => {
      const typed = parameters.map((own) => `${own.name}: ${own.type}`);
      return `${doc ? `/** ${doc} */\n` : ""}function ${name}(${typed.join(", ")}): void {\n${body}\n}`;
    }),
    ...[...constants].map(([name, value]) => `export const ${name} = ${value.replace(/^\{ /, "{\n")};`),
  ].join("\n\n");
}

type Task<Name extends TaskName> = (
  compiled: Compiled,
  values: Values,
  argument: Tasks[Name][0],
  progress: Progress,
) => Tasks[Name][1] | Promise<Tasks[Name][1]>;

export const TASKS: { readonly [Name in TaskName]: Task<Name> } = {
  run,
  derivatives({ translation }, parameters, order) {
    const inspection = inspectModel(translation.analyzed, instantiate(translation).model, { parameters, order });
    return {
      about: placeOfValues(inspection),
      sections: sectionsOf(inspection, { structure: false, equations: true, derivativesOnly: false }),
    };
  },
  async code({ translation: { modules } }, _, name = "dynamic") {
    const shown = modules.find((module) => module.name === name) ?? modules[0];
    return {
      modules: modules.map((module) => module.name),
      module: shown.name,
      text: await extras!.format(readableBody(shown)),
    };
  },
  async export({ translation, sources }, parameters, _, progress) {
    const diagnostics: Diagnostic[] = [];
    const solution = solveForExport(
      translation,
      { parameters, options: fixedBy(sources.options) },
      (found) => diagnostics.push(found),
      progress,
    );
    const flags = [
      ...flagsOf(sources.options),
      ...Object.entries(parameters).map(([name, value]) => `--set ${name}=${value}`),
    ];
    return { text: await extras!.format(exportedModule(translation.analyzed.file, flags, solution)), diagnostics };
  },
};
