import type { Explain } from "../../runtime/core/model.js";
import type { AnalyzedModel } from "../analyze/model.js";
import { everyInstruction, type Instruction } from "../matlab/code.js";
import { symbolsOf, type Expr } from "../symbolic/expr.js";
import { formula } from "../symbolic/formula.js";
import { valuesOf } from "../symbolic/value.js";
import { dynamicLayout, staticLayout } from "./layout.js";
import { localNames } from "./statements.js";

const MOST_VALUES_SHOWN = 6;

const shown = (value: number | undefined): string => String(Number(value?.toPrecision(6)));

const assignmentsIn = (code: readonly Instruction[]): (Instruction & { type: "assign" })[] =>
  everyInstruction(code).filter((step) => step.type === "assign");

/** The innermost operation below `expr` whose arguments are numbers and whose result is not. */
function firstFault(expr: Expr, valueOf: ValueOf): Expr {
  for (;;) {
    const taken = expr.op === "select" ? [expr.args[valueOf(expr.args[0]) ? 1 : 2]] : expr.args;
    const faulty = taken.find((arg) => !Number.isFinite(valueOf(arg)));
    if (faulty === undefined) return expr;
    expr = faulty;
  }
}

type ValueOf = (expr: Expr) => number | undefined;

function faultInModel(
  model: AnalyzedModel,
  part: Parameters<Explain>[0],
  row: number,
  valueOf: ValueOf,
): Expr | undefined {
  const residual = (part === "dynamic" ? model.equations : model.staticEquations)[row]?.residual;
  const roots =
    part === "closed-form"
      ? (model.closedForm ?? []).map(({ value }) => value)
      : [residual, ...model.gradientOf(residual).values()];
  const root = roots.filter((expr) => !Number.isFinite(valueOf(expr))).sort((a, b) => a.id - b.id)[0];
  return root && firstFault(root, valueOf);
}

/** Follows a parameter's NaN back through the file's assignments. */
function faultInProgram({ program, parameters }: AnalyzedModel, parameter: number, valueOf: ValueOf): Expr | undefined {
  const faulty = assignmentsIn(program).filter(({ value }) => !Number.isFinite(valueOf(value) ?? 0));
  let fault: Expr | undefined;
  for (let name = parameters[parameter], steps = faulty.length; steps > 0; steps--) {
    const assignment = faulty.find(({ target }) => target.name === name);
    if (!assignment) break;
    fault = firstFault(assignment.value, valueOf);
    if (fault.op !== "symbol") break;
    name = fault.name;
  }
  return fault;
}

/** Lets the runtime's messages look inside an equation, which generated code alone does not allow. */
export function explainerOf(model: AnalyzedModel): Explain {
  let names: Map<Expr, string> | undefined;
  return (part, index, vectors, helpers = {}) => {
    const layout = part === "dynamic" ? dynamicLayout(model) : staticLayout(model);
    const valueOf = valuesOf((symbol) => {
      if (symbol.kind === "helper") return helpers[(names ??= localNames(model.program)).get(symbol)!];
      if (symbol.kind === "array" || symbol.kind === "result") return undefined;
      const { vector, index } = layout.placeOf(symbol);
      return vectors[vector][index];
    });
    const fault =
      part === "parameter" ? faultInProgram(model, index, valueOf) : faultInModel(model, part, index, valueOf);
    if (fault === undefined) return undefined;
    if (fault.op === "symbol") return `${formula(fault)} is ${valueOf(fault)}`;
    const inputs = inputsOf(fault).slice(0, MOST_VALUES_SHOWN);
    const compound = fault.args.filter(({ op, args }) => op !== "named" && args.length > 0 && op !== "negate");
    const values = [...compound, ...inputs].map((input) => `${formula(input)} = ${shown(valueOf(input))}`);
    const given = new Set([
      ...assignmentsIn([...model.program, ...(model.procedure?.code ?? [])]).map(({ target }) => target.name),
      ...(model.closedForm ?? []).map(({ target }) => target.name),
    ]);
    const unset =
      part !== "static"
        ? []
        : symbolsOf([fault]).filter(
            (symbol) => symbol.kind !== "parameter" && !given.has(symbol.name) && valueOf(symbol) === 0,
          );
    const cause =
      unset.length > 0
        ? `; ${unset.map(({ name }) => name).join(", ")} ${unset.length > 1 ? "have" : "has"} no initval`
        : "";
    return `${formula(fault)}${values.length > 0 ? ` with ${values.join(", ")}` : ""}${cause}`;
  };
}

/** The symbols and local variables that the formula of an expression shows. */
function inputsOf(root: Expr): Expr[] {
  const seen = new Set([root]);
  for (const expr of seen) if (expr.op !== "named") for (const arg of expr.args) seen.add(arg);
  return [...seen].filter(({ op }) => op === "symbol" || op === "named");
}
