// Dynare's functions that MATLAB code in a file may call.

import type { BuiltIn, BuiltIns } from "../../matlab/call.js";
import { settled } from "../../matlab/open-indices.js";
import {
  Beyond,
  Mistake,
  asScalar,
  asString,
  asStrings,
  fieldOf,
  isString,
  knownScalar,
  scalar,
  sizeOfValue,
  stringValue,
  type Struct,
  type Value,
} from "../../matlab/values.js";
import type { SymbolExpr } from "../../symbolic/expr.js";
import { solveStochastically } from "../commands/stoch-simul.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { parameterPlace, resultAt, symbolsNamed } from "./model-structure.js";
import { writeModelField, writeOption } from "./structures.js";

/** Dynare's solvers take its structures as arguments. What code has changed in its own copies of them is put in force. */
function adoptCopies(program: ProgramBuilder, args: readonly Value[]): void {
  for (const struct of args.filter((arg) => arg.kind === "struct")) {
    const isModel = struct.live?.get("params") !== undefined;
    if (struct.live?.set || (!isModel && struct.fields.size === 0)) continue;
    if (program.machine.scopes.length > 2) throw new Beyond("a call of Dynare's solvers from inside a function");
    if (isModel)
      for (const field of new Set(["params", ...struct.fields.keys()]))
        writeModelField(program, field, fieldOf(struct, field)!);
    else throw new Beyond("a call of Dynare's solvers with a changed copy of its structures");
  }
}

export function programFunctions(program: ProgramBuilder): BuiltIns {
  const { context } = program;
  const { graph, names } = context;
  const parameterNamed = (name: Value | undefined): SymbolExpr =>
    graph.symbol("parameter", names.parameters[parameterPlace(context, name)]);
  const structures = (...wanted: string[]): Value[] => wanted.map((name) => program.machine.presetAt(0, name)!);
  const info = (): Value => scalar(resultAt(context, "info"));

  const seed: BuiltIn = (args) => {
    // Each command starts from the seed in force, which is what "reset" asks for.
    const last = args.at(-1) ?? stringValue("");
    if (!isString(last)) writeOption(program, "simul_seed", last);
    else if (asString(last) === "default") program.setOptions({ seed: 0 });
    else if (asString(last) !== "reset") throw new Beyond("this way to set the seed");
    return undefined;
  };

  const steady =
    (isShown: boolean): BuiltIn =>
    (args, machine) => {
      adoptCopies(program, args);
      if (isShown) program.call("computation", "steady", {}, program.position(machine.at));
      else program.call("computation", "moveToSteadyState", {});
      return isShown
        ? undefined
        : [
            symbolsNamed(context, "variable", names.variables),
            symbolsNamed(context, "parameter", names.parameters),
            scalar(0),
          ];
    };

  const ignore: BuiltIn = () => undefined;
  const finish: BuiltIn = () => void program.finish();
  return {
    get_param_by_name: ([name]) => scalar(parameterNamed(name)),
    set_param_value: ([name, value], machine) =>
      void program.setParameter(parameterNamed(name), machine.math.expr(asScalar(value && settled(machine, value)))),
    get_shock_stderr_by_name([name], { math }) {
      const place = names.shocks.indexOf(asString(name));
      if (place < 0) throw new Mistake(`a use of the shock ${asString(name)}, which is not declared`);
      return scalar(math.call("sqrt", resultAt(context, "sigma", place, place)));
    },
    set_dynare_seed: seed,
    rng: seed,
    exit: finish,
    quit: finish,
    steady: steady(true),
    steady_: steady(false),
    stoch_simul(args, machine, outputs) {
      adoptCopies(program, args);
      const list = args.findLast((arg) => arg.kind !== "struct");
      const listed = list && !sizeOfValue(list).includes(0) ? asStrings(list) : [];
      const stranger = listed.find((name) => names.kindOf(name) !== "variable");
      if (stranger) throw new Mistake(`a list with ${stranger}, which is no variable`);
      solveStochastically(program, "stoch_simul", listed, machine.at);
      return [info(), ...structures("oo_", "options_", "M_")].slice(0, Math.max(1, outputs));
    },
    resol(args, machine, outputs) {
      adoptCopies(program, args);
      if (args[0]?.kind === "matrix" && knownScalar(args[0]) !== 0) throw new Beyond("resol that only checks");
      solveStochastically(program, "resol", [], machine.at);
      const rest = structures("M_", ...(outputs > 4 ? ["options_"] : []), "oo_");
      return [fieldOf(rest.at(-1) as Struct, "dr")!, info(), ...rest];
    },
    display_parameter_values: (_, machine) => void program.run("report", "parameters", {}, machine.at),
    // Results are in the workspace anyway.
    send_endogenous_variables_to_workspace: ignore,
    send_exogenous_variables_to_workspace: ignore,
    send_irfs_to_workspace: ignore,
  };
}
