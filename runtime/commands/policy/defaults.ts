import { requireObject, requireOptions } from "../../core/arguments.js";
import type { Warn } from "../../core/errors.js";
import type { Model } from "../../core/model.js";
import { warnerFor, type WarningOption } from "../../core/warnings.js";
import { ModelState, type ParameterValues } from "../../state/state.js";

export interface PolicyOptions<Shock extends string = string, Parameter extends string = string> extends WarningOption {
  /** In place of the file's. */
  readonly parameters?: ParameterValues<Parameter, Shock>;
}

/** The model's defaults, for a function that has these options of its own. `muted` is a warning that does not apply to it. */
export function defaultsFor(
  owner: string,
  model: Model,
  options: PolicyOptions,
  own: readonly string[],
  muted?: string,
): ModelState {
  requireOptions(options, [...own, "parameters", "onWarning"], owner);
  const { parameters = {} } = options;
  requireObject(parameters, "parameters");
  const warn = warnerFor(options);
  const state = new ModelState(model, ((code, ...details) => code === muted || warn(code, ...details)) satisfies Warn);
  state.loadDefaults(parameters);
  return state;
}
