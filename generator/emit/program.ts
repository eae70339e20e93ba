import type { CallRole, Instruction } from "../analyze/model.js";
import type { Expr, SymbolKind } from "../symbolic/expr.js";
import { JavaScriptPrinter } from "./javascript.js";
import type { ModuleSource } from "./module-source.js";
import { literal, propertyAccess } from "./text.js";

type Call = Extract<Instruction, { type: "call" }>;

export interface ProgramParts {
  /** Up to the first command. */
  readonly calibration: readonly Instruction[];
  /** From there on. */
  readonly commands: readonly Instruction[];
  /** What `commands` does to the values in force before the first solution. */
  readonly preparation: readonly Instruction[];
}

function holds(instruction: Instruction, isWanted: (role: CallRole) => boolean): boolean {
  if (instruction.type !== "if") return instruction.type === "call" && isWanted(instruction.role);
  return [...instruction.ifTrue, ...instruction.ifFalse].some((inner) => holds(inner, isWanted));
}

/** Replaces each call, also inside an `if`, by any number of instructions. */
function mapCalls(instructions: readonly Instruction[], map: (call: Call) => Instruction[]): Instruction[] {
  return instructions.flatMap((step) => {
    if (step.type === "if")
      return { ...step, ifTrue: mapCalls(step.ifTrue, map), ifFalse: mapCalls(step.ifFalse, map) };
    return step.type === "call" ? map(step) : step;
  });
}

export function splitProgram(program: readonly Instruction[]): ProgramParts {
  const firstCommand = program.findIndex((step) => holds(step, (role) => role !== "setting"));
  const calibration = firstCommand < 0 ? program : program.slice(0, firstCommand);
  const rest = program.slice(calibration.length);
  const firstSolution = rest.findIndex((step) => step.type === "call" && step.role === "solution");
  // A solution that is still there stands inside an `if`, and ends the preparation only when that branch is taken.
  const preparation = mapCalls(firstSolution < 0 ? rest : rest.slice(0, firstSolution), (call) =>
    call.role === "report" ? [] : [call.role === "solution" ? { type: "return" } : call],
  );
  return { calibration, preparation, commands: mapCalls(rest, (call) => (call.role === "defaults" ? [] : [call])) };
}

/** The short name and the field of the state that hold each kind of symbol. */
const HOLDERS: Partial<Record<SymbolKind, string>> = { parameter: "p", variable: "v", shock: "v", helper: "h" };
const FIELDS: Record<string, string> = { p: "parameters", v: "values", h: "helpers" };

/** Instructions as statements on `state`. */
export function programBody(module: ModuleSource, instructions: readonly Instruction[]): string {
  const holders = new Set<string>();
  const printer = new JavaScriptPrinter(module.imports, (expr) => {
    if (expr.op !== "symbol") return undefined;
    holders.add(HOLDERS[expr.kind]!);
    return propertyAccess(HOLDERS[expr.kind]!, expr.name);
  });
  const expression = (value: object): string | undefined => ("op" in value ? printer.value(value as Expr) : undefined);
  const statement = (step: Instruction): string => {
    if (step.type === "assign") return `${printer.value(step.target)} = ${printer.value(step.value)};`;
    if (step.type === "return") return "return;";
    if (step.type === "call")
      return `state.${step.method}(${step.args.map((arg) => literal(arg, expression)).join(", ")});`;
    const [ifTrue, ifFalse] = [step.ifTrue, step.ifFalse].map((branch) => branch.map(statement).join("\n"));
    return `if (${printer.condition(step.condition)}) {\n${ifTrue}\n}${ifFalse && ` else {\n${ifFalse}\n}`}`;
  };
  const lines = instructions.map(statement);
  const aliases = Object.keys(FIELDS)
    .filter((holder) => holders.has(holder))
    .map((holder) => `${FIELDS[holder]}: ${holder}`);
  return (aliases.length > 0 ? [`const { ${aliases.join(", ")} } = state;`, ...lines] : lines).join("\n");
}
