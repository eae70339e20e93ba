// A steady state that MATLAB code computes: a file NAME_steadystate.m, or a steady_state_model block that calls functions.

import { boundInputs, inFrame, requireRunnable } from "../../matlab/call.js";
import type { Companions, Unit } from "../../matlab/companions.js";
import { caught } from "../../matlab/evaluate.js";
import { execute } from "../../matlab/execute.js";
import { DYNARE_STRUCTURES } from "../../matlab/harmless.js";
import { Machine } from "../../matlab/machine.js";
import { settled } from "../../matlab/open-indices.js";
import { neededHazard } from "../../matlab/pass-over.js";
import { tidied } from "../../matlab/tidy.js";
import {
  Beyond,
  Mistake,
  asMatrix,
  asScalar,
  columnVector,
  fieldOf,
  liveStruct,
  requireKnown,
  scalar,
  stringList,
  structOf,
  type Scalar,
  type Struct,
  type Value,
} from "../../matlab/values.js";
import type { ClosedFormBlock, Name } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import type { SteadyProcedure } from "../model.js";
import { matlabValues } from "./dynare-expression.js";
import { declaredField, parameterPlace, solverOption, symbolsNamed } from "./model-structure.js";

export interface CompiledSteadyState extends SteadyProcedure {
  /** The names that it sets outside itself. */
  readonly left: readonly string[];
  /** The files that it loads. */
  readonly loaded: readonly string[];
}

export interface SteadySettings {
  readonly companions: Companions;
  readonly skipMatlab: boolean;
  /** A planner's, which the steady state may take as given. */
  readonly instruments: readonly string[];
}

function steadyMachine(
  context: Context,
  { companions, skipMatlab, instruments }: SteadySettings,
  source: string,
  named: (name: string) => Value | undefined,
): Machine {
  const { problems, names } = context;
  const params = symbolsNamed(context, "parameter", names.parameters);
  const globals: Readonly<Record<string, Value>> = {
    M_: liveStruct({ get: (field) => (field === "params" ? params : declaredField(context, field)) }),
    options_: liveStruct({ get: (field) => (field === "instruments" ? stringList(instruments) : solverOption(field)) }),
    oo_: structOf({
      steady_state: symbolsNamed(context, "variable", names.variables),
      exo_steady_state: symbolsNamed(context, "shock", names.shocks),
    }),
  };
  const modelNow = (): Struct => (machine.scopes[0].get("M_") ?? globals.M_) as Struct;
  const machine: Machine = new Machine(context, companions, {
    preset(name, isGlobal) {
      if (Object.hasOwn(globals, name)) return globals[name];
      return isGlobal ? new Beyond(`code that reads the global variable ${name} before it sets it`) : named(name);
    },
    functions: {
      get_param_by_name: ([name]) =>
        scalar(asMatrix(fieldOf(requireKnown(modelNow()), "params")).elements[parameterPlace(context, name)]),
      set_param_value([name, value]) {
        const all = asMatrix(fieldOf(requireKnown(modelNow()), "params")).elements.with(
          parameterPlace(context, name),
          machine.hold(asScalar(value)),
        );
        machine.scopes[0].set("M_", {
          ...modelNow(),
          fields: new Map(modelNow().fields).set("params", columnVector(all)),
        });
        return undefined;
      },
    },
    hazard({ message, hint, at }) {
      if (skipMatlab)
        problems.warning("matlab-skipped", `${message} It is skipped, so results may differ from Dynare's.`, at);
      else
        machine.end({
          type: "fail",
          code: "unsupported",
          message,
          at: problems.source.locate(at),
          hint: `${hint} --skip-matlab goes on without it.`,
        });
    },
    fail: (message, at) =>
      machine.end({
        type: "fail",
        code: "steady-state",
        message: `${source} stops${message ? `: ${message}` : "."}`,
        at: problems.source.locate(at),
      }),
    isChangeable: () => false,
  });
  return machine;
}

/** Runs `give`, which hands over results. Where one is not known, the code stops there instead. */
function giving(machine: Machine, give: () => void): void {
  const failure = caught(give);
  if (!failure) return;
  const { message, at } = neededHazard(machine, failure, machine.at);
  machine.end({
    type: "fail",
    code: "unsupported",
    message,
    at: machine.context.problems.source.locate(at),
    hint: "Write the steady state without it, or give guesses in initval and remove this code.",
  });
}

function write(machine: Machine, kind: "variable" | "parameter", name: string, element: Scalar | undefined): void {
  const target = machine.context.graph.symbol(kind, name);
  if (element !== undefined && element !== target)
    machine.emit({ type: "assign", target, value: machine.math.expr(element) });
}

/** Both forms: `[ys, params, check] = f(ys, exo, M_, options_)`, and the old `[ys, check] = f(ys, exo)` with `global M_`. */
export function compileSteadyFile(context: Context, settings: SteadySettings, unit: Unit): CompiledSteadyState {
  const { names, problems } = context;
  const { file } = unit;
  const [definition] = unit.functions.values();
  if (unit.script || definition.outputs.length === 0)
    return problems.fatal(
      "invalid-value",
      `${file} must hold a function that gives the steady state.`,
      unit.at,
      "Start it with: function [ys, params, check] = f(ys, exo, M_, options_)",
    );
  const machine = steadyMachine(context, settings, file, () => undefined);
  const { inputs, outputs, body } = definition;
  const preset = (name: string): Value => machine.scopes[0].get(name) ?? machine.presetAt(0, name)!;
  const args = [
    symbolsNamed(context, "variable", names.variables),
    symbolsNamed(context, "shock", names.shocks),
    preset("M_"),
    preset("options_"),
  ];
  const left = new Set<string>();

  function finish(): void {
    const output = (name: string): Value =>
      machine.lookUp(name) ?? new Mistake(`${file}, which gives ${name} no value`, definition.at);
    const flag = outputs.length > 1 ? outputs[Math.min(2, outputs.length - 1)] : undefined;
    giving(machine, () => {
      const [failed = 0] = flag ? asMatrix(output(flag)).elements : [];
      const message = `${file} finds no steady state at these parameters: it sets ${flag}.`;
      machine.branch(machine.math.truth(failed), () =>
        machine.end({ type: "fail", code: "steady-state", message, at: problems.source.locate(machine.at) }),
      );
      if (!machine.isReachable) return;
      const levels = asMatrix(output(outputs[0])).elements;
      const parameters = asMatrix(
        outputs.length > 2 ? output(outputs[1]) : fieldOf(requireKnown(preset("M_")) as Struct, "params"),
      ).elements;
      if (levels.length < names.variables.length)
        throw new Mistake(`${file}, which gives ${levels.length} values for ${names.variables.length} variables`);
      if (parameters.length !== names.parameters.length)
        throw new Mistake(`${file}, which gives ${parameters.length} values for ${names.parameters.length} parameters`);
      names.variables.forEach((name, i) => write(machine, "variable", name, levels[i]));
      names.parameters.forEach((name, i) => write(machine, "parameter", name, parameters[i]));
    });
    for (const variables of machine.scopes.slice(0, 2))
      for (const name of variables.keys()) if (!names.kindOf(name) && !DYNARE_STRUCTURES.has(name)) left.add(name);
  }

  inFrame(
    machine,
    { unit, counts: { inputs: Math.min(inputs.length, args.length), outputs: outputs.length } },
    boundInputs(machine, inputs, args.slice(0, inputs.length)),
    () => {
      machine.frame.exits.return = () => (finish(), machine.end({ type: "return" }));
      giving(machine, () => requireRunnable(definition));
      execute(machine, body);
      finish();
    },
  );
  const code = tidied(machine.code);
  return {
    file,
    code: code.at(-1)?.type === "return" ? code.slice(0, -1) : code,
    left: [...left],
    loaded: [...machine.loaded],
  };
}

export function compileSteadyBlock(
  context: Context,
  settings: SteadySettings,
  entries: ClosedFormBlock["entries"],
): CompiledSteadyState {
  const { graph, names, problems } = context;
  const machine = steadyMachine(context, settings, "steady_state_model", (name) => {
    const kind = names.kindOf(name);
    if (settings.instruments.includes(name)) return scalar(graph.symbol("variable", name));
    return kind === "parameter" || kind === "shock" ? scalar(graph.symbol(kind, name)) : undefined;
  });
  const named = (name: Name): Value | undefined => {
    const value = machine.lookUp(name.name);
    if (value || !names.kindOf(name.name)) return value;
    return problems.fatal(
      "misplaced-name",
      `${name.name} is used before steady_state_model gives it a value.`,
      name.at,
    );
  };
  giving(machine, () => {
    for (const { targets, value, at } of entries) {
      Object.assign(machine, { at, stem: targets[0].name });
      const values = matlabValues(machine, value, named, targets.length);
      if (!machine.isReachable) return;
      if (values.length < targets.length) throw new Mistake(`a call that gives fewer than ${targets.length} values`);
      targets
        .map(({ name }, k) => [name, machine.kept(settled(machine, values[k]), name, true)] as const)
        .forEach(([name, kept]) => machine.bind(name, kept));
    }
    for (const [name, value] of machine.scopes[1]) {
      const kind = names.kindOf(name);
      if (kind === "variable" || kind === "parameter") write(machine, kind, name, asScalar(value));
    }
  });
  return { code: tidied(machine.code), left: [], loaded: [...machine.loaded] };
}
