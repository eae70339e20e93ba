import { instantiate, translate, type TranslateOptions } from "../../generator/translate.js";
import { SaddlepathError, type Diagnostic } from "../../runtime/errors.js";
import type { Model } from "../../runtime/model.js";
import { Session, type SessionOverrides } from "../../runtime/program/session.js";

export function modelFrom(text: string, options?: TranslateOptions): Model {
  return instantiate(translate(text, options)).model;
}

/** Runs a file's commands in memory. A failure ends up in `error`, after the steps that finished. */
export function runText(text: string, overrides?: SessionOverrides, options?: TranslateOptions) {
  const steps = [];
  const diagnostics: Diagnostic[] = [];
  try {
    const translation = translate(text, options);
    diagnostics.push(...translation.diagnostics);
    const { model, main } = instantiate(translation);
    const listener = {
      step: (step) => steps.push(step),
      residuals() {},
      plot() {},
      save() {},
      diagnostic: (found) => diagnostics.push(found),
    };
    main(new Session(model, listener, overrides));
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    diagnostics.push(...error.diagnostics);
  }
  return { steps, last: steps.at(-1), diagnostics, error: diagnostics.find(({ severity }) => severity === "error") };
}
