import { didYouMean } from "../../../runtime/core/names.js";
import { isBuiltIn } from "../../matlab/functions.js";
import { DYNARE_STRUCTURES, HARMLESS_FUNCTIONS } from "../../matlab/harmless.js";
import type { Workspace } from "../../matlab/workspace.js";
import type { MatlabExpression, Reference } from "../../parse/matlab-syntax.js";

/** Code that we do not run, and that could change a later result. */
export interface Hazard {
  readonly message: string;
  /** What to write instead. */
  readonly hint: string;
  readonly at: number;
  /** It computes a result itself, so it is not passed over even at the end of the file. */
  readonly computes?: boolean;
}

const ASSIGN_INSTEAD = "Write the values in the file, as name = value; or give them with --set.";
const DYNARE_SOLVERS =
  /^(stoch_simul|resol|steady_?|check|simul|perfect_foresight_\w+|dynare\w*|evaluate_steady_state)$/;

/** Dynare leaves a variable's path under its name, and its response to a shock under both names. */
function isResultName({ context: { names } }: Workspace, name: string): boolean {
  if (names.kindOf(name) !== undefined) return true;
  return names.shocks.some(
    (shock) => name.endsWith(`_${shock}`) && names.kindOf(name.slice(0, -shock.length - 1)) === "variable",
  );
}

function callHazard(workspace: Workspace, { name, at }: Reference): Hazard {
  if (name === "load") return { message: "load reads values from a MATLAB file.", hint: ASSIGN_INSTEAD, at };
  if (/^(eval|evalin|evalc|feval|assignin|run)$/.test(name)) {
    return {
      message: `${name} runs code that cannot be read beforehand.`,
      hint: "Write the statements out, or make them with @#for.",
      at,
    };
  }
  if (DYNARE_SOLVERS.test(name)) {
    const hint = "Write it as a command of the file, such as stoch_simul; which may stand inside for or @#for.";
    return { message: `This calls Dynare's function ${name} from MATLAB.`, hint, at, computes: true };
  }
  if (name === "set_param_value" || name === "set_dynare_seed") {
    return { message: `${name} stands in code that saddlepath does not run.`, hint: ASSIGN_INSTEAD, at };
  }
  const suggestion = didYouMean(name, [...workspace.variables.keys(), ...workspace.context.names.parameters]);
  const message = `"${name}" is neither a variable nor a MATLAB function that saddlepath knows.${suggestion}`;
  return { message, hint: `It may compute a calibration. ${ASSIGN_INSTEAD}`, at };
}

/** The first call in an expression that is not known to be harmless. `locals` are further variables. */
export function expressionHazard(
  workspace: Workspace,
  root: MatlabExpression,
  locals: ReadonlySet<string>,
): Hazard | undefined {
  const pending = [root];
  for (const expression of pending) {
    if (expression.type === "function") locals = new Set([...locals, ...expression.parameters]);
    if ("args" in expression) for (const arg of expression.args) pending.push(arg);
    if ("rows" in expression) for (const element of expression.rows.flat()) pending.push(element);
    if (expression.type !== "reference") continue;
    const { name, accessors } = expression;
    const isVariable =
      workspace.variables.has(name) || locals.has(name) || DYNARE_STRUCTURES.has(name) || isResultName(workspace, name);
    if (!isVariable && !isBuiltIn(name) && !HARMLESS_FUNCTIONS.has(name)) return callHazard(workspace, expression);
    for (const arg of accessors.flatMap(({ args }) => args)) pending.push(arg);
  }
  return undefined;
}

/** Writing to one of Dynare's own structures. */
export function targetHazard({ name, accessors, at }: Reference): Hazard | undefined {
  if (!["M_", "oo_", "options_", "ys0_", "ex0_", "Sigma_e", "Sigma_e_"].includes(name)) return undefined;
  const [first] = accessors;
  const path = first?.type === "field" ? `${name}.${first.name}` : name;
  const hints: Readonly<Record<string, string>> = {
    "M_.params": "Write name = value; or set_param_value('name', value).",
    "M_.Sigma_e": "Write a shocks block.",
    Sigma_e: "Write a shocks block.",
    Sigma_e_: "Write a shocks block.",
    options_: "Give the option to its command, as in stoch_simul(irf=20).",
  };
  return {
    message: `This writes to ${path}.`,
    hint: hints[path] ?? hints[name] ?? "Use initval, endval, histval or shocks.",
    at,
  };
}
