import type { Instruction } from "../analyze/model.js";
import type { Expr, SymbolKind } from "../symbolic/expr.js";
import { JavaScriptPrinter } from "./javascript.js";
import type { ModuleSource } from "./module-source.js";
import { literal, propertyAccess } from "./text.js";

export interface ProgramParts {
  /** Up to the first command. */
  readonly calibration: readonly Instruction[];
  /** From there on. */
  readonly commands: readonly Instruction[];
  /** What `commands` does to the values in force before the first solution. */
  readonly preparation: readonly Instruction[];
}

const roleOf = (instruction: Instruction): string => (instruction.type === "assign" ? "setting" : instruction.role);

function before(instructions: readonly Instruction[], isEnd: (role: string) => boolean): readonly Instruction[] {
  const end = instructions.findIndex((instruction) => isEnd(roleOf(instruction)));
  return end < 0 ? instructions : instructions.slice(0, end);
}

export function splitProgram(program: readonly Instruction[]): ProgramParts {
  const calibration = before(program, (role) => role !== "setting");
  const commands = program.slice(calibration.length);
  const preparation = before(commands, (role) => role === "solution").filter((step) => roleOf(step) !== "report");
  return { calibration, commands, preparation };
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
  const lines = instructions.map((instruction) =>
    instruction.type === "assign"
      ? `${printer.value(instruction.target)} = ${printer.value(instruction.value)};`
      : `state.${instruction.method}(${instruction.args.map((arg) => literal(arg, expression)).join(", ")});`,
  );
  const aliases = Object.keys(FIELDS)
    .filter((holder) => holders.has(holder))
    .map((holder) => `${FIELDS[holder]}: ${holder}`);
  return (aliases.length > 0 ? [`const { ${aliases.join(", ")} } = state;`, ...lines] : lines).join("\n");
}
