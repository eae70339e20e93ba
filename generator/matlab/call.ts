import { LIMITS } from "../parse/limits.js";
import type { MatlabExpression } from "../parse/matlab-syntax.js";
import type { FunctionDefinition, Unit } from "./companions.js";
import { evaluateList } from "./evaluate.js";
import { execute } from "./execute.js";
import { libraries } from "./library/index.js";
import type { Frame, Machine } from "./machine.js";
import { referencesIn } from "./pass-over.js";
import { Beyond, Mistake, asString, cellOf, type Handle, type Value } from "./values.js";

/** Gives its outputs; `outputs` is the number asked for. */
export type BuiltIn = (
  args: readonly Value[],
  machine: Machine,
  outputs: number,
) => Value | readonly Value[] | undefined;

export type BuiltIns = Readonly<Record<string, BuiltIn>>;

export function builtInNamed({ surroundings: { functions = {} } }: Machine, name: string): BuiltIn | undefined {
  return [functions, ...libraries()].find((library) => Object.hasOwn(library, name))?.[name];
}

/** Runs `body` among variables of its own. */
export function inFrame<Result>(
  machine: Machine,
  frame: Omit<Frame, "globals" | "exits">,
  variables: Map<string, Value>,
  body: () => Result,
): Result {
  if (machine.frames.length > LIMITS.matlabCalls)
    throw new Beyond(`functions that call one another more than ${LIMITS.matlabCalls} deep`);
  const {
    at,
    stem,
    scopes: { length },
  } = machine;
  machine.frames.push({ ...frame, globals: new Set(), exits: {} });
  machine.scopes.push(variables);
  try {
    return body();
  } finally {
    machine.frames.pop();
    machine.scopes.length = length;
    Object.assign(machine, { at, stem });
  }
}

export function boundInputs(machine: Machine, inputs: readonly string[], args: readonly Value[]): Map<string, Value> {
  const isOpenEnded = inputs.at(-1) === "varargin";
  if (args.length > inputs.length && !isOpenEnded) throw new Mistake("a call with too many arguments");
  const named = isOpenEnded ? inputs.slice(0, -1) : inputs;
  const variables = new Map(
    named.slice(0, args.length).map((name, k) => [name, machine.kept(args[k], name === "~" ? "unused" : name)]),
  );
  const rest = args.slice(named.length);
  return isOpenEnded
    ? variables.set("varargin", machine.kept(cellOf(Math.min(1, rest.length), rest.length, rest), "varargin"))
    : variables;
}

export function requireRunnable({ unit }: FunctionDefinition): void {
  if (unit.nestedAt !== undefined) throw new Beyond("functions inside functions", unit.nestedAt);
}

export function callFunction(
  machine: Machine,
  definition: FunctionDefinition,
  args: readonly Value[],
  outputs: number,
): Value[] {
  const { name, unit, body, at } = definition;
  requireRunnable(definition);
  const counts = { inputs: args.length, outputs };
  return inFrame(machine, { unit, counts }, boundInputs(machine, definition.inputs, args), () => {
    const comment = `${name}, in ${unit.file} at line ${machine.context.problems.source.locate(at).line}`;
    const { exits } = machine.frame;
    machine.withJoin(name, (join) => ((exits.return = () => machine.jump(join)), execute(machine, body)), { comment });
    const results = definition.outputs.flatMap((output) => {
      const value = machine.lookUp(output) ?? new Mistake(`${name}, which gives ${output} no value`, at);
      return output === "varargout" && value.kind === "cell" ? value.elements : value;
    });
    return results.slice(0, Math.max(1, outputs));
  });
}

function runScript(machine: Machine, name: string, unit: Unit): void {
  const outer = machine.frame;
  if (machine.frames.length > LIMITS.matlabCalls)
    throw new Beyond(`scripts that call one another more than ${LIMITS.matlabCalls} deep`);
  const { at } = machine;
  const exits: Frame["exits"] = {};
  machine.frames.push({ ...outer, unit, exits });
  machine.withJoin(name, (join) => ((exits.return = () => machine.jump(join)), execute(machine, unit.script!)), {
    comment: unit.file,
  });
  machine.frames.pop();
  machine.at = at;
}

/** Dynare's own solvers are often copied beside a model. Ours do the same job, and can be compiled. */
const OURS_FIRST = new Set(["csolve", "fsolve", "fzero", "dynare_solve"]);

/** A file beside the model comes before one of MATLAB's functions, as it does there. */
export function callNamed(
  machine: Machine,
  name: string,
  args: readonly Value[],
  outputs: number,
  from = machine.frame.unit,
): Value[] {
  const definition = OURS_FIRST.has(name) ? undefined : machine.companions.definition(name, from);
  if (definition) return callFunction(machine, definition, args, outputs);
  const builtIn = builtInNamed(machine, name);
  if (builtIn) return [builtIn(args, machine, outputs) ?? []].flat();
  const unit = machine.companions.unit(name);
  if (!unit || args.length > 0) throw new Beyond(`the function ${name}`);
  runScript(machine, name, unit);
  return [];
}

export function handleOf(machine: Machine, name: string): Handle {
  const { unit } = machine.frame;
  return {
    kind: "handle",
    inputs: machine.companions.definition(name, unit)?.inputs,
    call: (args, outputs) => callNamed(machine, name, args, outputs, unit),
  };
}

/** It keeps the values that its variables have now. */
export function anonymousFunction(machine: Machine, inputs: readonly string[], body: MatlabExpression): Handle {
  const { unit } = machine.frame;
  const captured = [...new Set(referencesIn(body).map(({ name }) => name))].flatMap((name) => {
    const value = inputs.includes(name) ? undefined : machine.lookUp(name);
    return value ? [[name, machine.kept(value, name)] as const] : [];
  });
  return {
    kind: "handle",
    inputs,
    call: (args, outputs) =>
      inFrame(machine, { unit }, new Map([...captured, ...boundInputs(machine, inputs, args)]), () =>
        evaluateList(machine, body, outputs),
      ),
  };
}

/** A handle, or a function's name. */
export const asHandle = (machine: Machine, value: Value | undefined): Handle =>
  value?.kind === "handle" ? value : handleOf(machine, asString(value));
