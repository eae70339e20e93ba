// Dynare's `M_` and `options_` in the file's own program, where writing to them changes the run.

import { stochSimulOptions } from "../../../runtime/commands/stoch-simul-options.js";
import {
  Beyond,
  fieldOf,
  liveStruct,
  matrixOf,
  scalar,
  stringValue,
  structOf,
  tabulate,
  type LiveFields,
  type Struct,
  type Value,
} from "../../matlab/values.js";
import { modelNameOf } from "../../parse/source.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { declaredField, resultAt, solverOption, symbolsNamed } from "./model-structure.js";
import { hasKnownFields, isKnownField, isSteadyField, optionsOfField } from "./option-fields.js";
import { changesTo, guarded } from "./results.js";

function modelField(program: ProgramBuilder, field: string): Value | undefined {
  const { context } = program;
  const { parameters, shocks } = context.names;
  if (field === "params") return symbolsNamed(context, "parameter", parameters);
  if (field === "Sigma_e")
    return matrixOf(
      shocks.length,
      shocks.length,
      tabulate(shocks.length, shocks.length, (i, j) => resultAt(context, "sigma", i, j)),
    );
  if (field === "fname" || field === "dname") return stringValue(modelNameOf(context.problems.source.file));
  const [, side] = /^maximum(?:_endo)?_(lag|lead)$/.exec(field) ?? [];
  return side
    ? scalar(Number(side === "lag" ? program.timing.hasLag : program.timing.hasLead))
    : declaredField(context, field);
}

export function writeModelField(program: ProgramBuilder, field: string, value: Value): void {
  const { context, machine } = program;
  const { parameters, shocks } = context.names;
  if (field !== "params" && field !== "Sigma_e") throw new Beyond(`code that writes to M_.${field}`);
  const at = program.position(machine.at);
  for (const [i, j, entry] of changesTo(program, modelField(program, field), value)) {
    if (field === "Sigma_e") program.call("setting", "covariance", shocks[i], shocks[j], entry, at);
    else {
      // The workspace has a copy of each parameter, which stays as it is.
      const parameter = context.graph.symbol("parameter", parameters[i]);
      if (!machine.scopes[1].has(parameter.name) && !program.isUnassignedParameter(parameter.name))
        machine.scopes[1].set(parameter.name, machine.kept(scalar(parameter), parameter.name));
      program.shadowed.delete(parameter.name);
      program.assign(parameter, entry);
    }
  }
}

export function modelStructure(program: ProgramBuilder): Struct {
  const copy = (): LiveFields => {
    const params = program.machine.kept(modelField(program, "params")!, "params");
    const sigma = guarded(program, "M_", (field) => modelField(program, field));
    return {
      get: (field) =>
        field === "params" ? params : field === "Sigma_e" ? sigma.get(field) : modelField(program, field),
    };
  };
  return liveStruct({
    get: (field) => modelField(program, field),
    set: (field, value) => writeModelField(program, field, value),
    copy,
  });
}

export function writeOption(program: ProgramBuilder, path: string, value: Value): void {
  if (!isKnownField(path)) throw new Beyond(`code that writes to options_.${path}`);
  const options = optionsOfField(path, value);
  if (isSteadyField(path)) program.setSteadyOptions(options);
  else program.setOptions(options);
}

/** `prefix` leads to a structure inside `options_`. */
export function optionStructure(program: ProgramBuilder, prefix = ""): Struct {
  const get = (field: string): Value | undefined => {
    const path = prefix + field;
    if (hasKnownFields(path)) return optionStructure(program, `${path}.`);
    const value = ["order", "irf", "periods", "drop", "ar", "replic"].includes(path)
      ? stochSimulOptions({ options: program.knownOptions })[path as "irf"]
      : undefined;
    if (value !== undefined) return scalar(value);
    return prefix
      ? fieldOf((solverOption(prefix.slice(0, -1)) as Struct | undefined) ?? structOf({}), field)
      : solverOption(field);
  };
  return liveStruct({
    get,
    set: (field, value) => writeOption(program, prefix + field, value),
    copy: () => ({
      get: (field) => (hasKnownFields(prefix + field) ? (solverOption(field) ?? structOf({})) : get(field)),
    }),
  });
}
