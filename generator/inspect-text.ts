import { invalidArgument, requireOptions } from "../runtime/core/arguments.js";
import { inspectModel, type InspectRequest, type Inspection } from "./inspect/inspect.js";
import { TRANSLATE_OPTION_NAMES, instantiate, translate, type TranslateOptions } from "./translate.js";

/** The options of `inspect`. */
export interface InspectOptions extends TranslateOptions, InspectRequest {}

const OPTION_NAMES = [...TRANSLATE_OPTION_NAMES, "equation", "wrt", "static", "verify", "parameters", "guess"];

/** A model's structure, and its derivatives as formulas and as values. Nothing is read from disk or written to it. */
export function inspect(text: string, options: InspectOptions = {}): Inspection {
  requireOptions(options, OPTION_NAMES, "inspect");
  const { order = 1 } = options;
  if (![1, 2, 3].includes(order)) throw invalidArgument("order", "1, 2 or 3", order);
  const translation = translate(text, { ...options, order: options.verify ? options.order : 1 });
  const inspection = inspectModel(translation.analyzed, instantiate(translation).model, options);
  return { ...inspection, diagnostics: [...translation.diagnostics, ...inspection.diagnostics] };
}
