import type { ResultPath } from "../../runtime/core/calibration.js";
import { everyInstruction, readsOf, withBodies, type Instruction } from "../matlab/code.js";
import { symbolsOf, type Expr, type SymbolExpr, type SymbolKind } from "../symbolic/expr.js";
import type { ModuleSource } from "./module-source.js";
import { localNames, statementsOf } from "./statements.js";
import { literal, propertyAccess } from "./text.js";

type Call = Extract<Instruction, { type: "call" }>;

export interface ProgramParts {
  /** Of the locals, which all three parts share. */
  readonly names: ReadonlyMap<Expr, string>;
  /** Up to the first command. */
  readonly calibration: readonly Instruction[];
  /** From there on. */
  readonly commands: readonly Instruction[];
  /** What `commands` does to the values in force before the first solution. */
  readonly preparation: readonly Instruction[];
  /** The same up to the first command that reads data; empty without `varobs`. */
  readonly observation: readonly Instruction[];
  readonly isSolvedBeforeData: boolean;
  readonly objective?: ObjectiveParts;
}

/** As `Model.objective`. */
interface ObjectiveParts {
  readonly isOutOfReach?: true;
  readonly beforeSolution: readonly Instruction[];
  readonly afterSolution: readonly Instruction[];
}

/** A `return` ends the commands too, so it counts as one. */
const isCommand = (step: Instruction): boolean =>
  (step.type === "call" && step.role !== "setting") || (step.type === "return" && !step.values);

/** Replaces each call, at any depth, by any number of instructions. */
function mapCalls(instructions: readonly Instruction[], map: (call: Call) => Instruction[]): Instruction[] {
  return instructions.flatMap((step) =>
    step.type === "call" ? map(step) : withBodies(step, (body) => mapCalls(body, map)),
  );
}

const callsIn = (instructions: readonly Instruction[]): Call[] =>
  everyInstruction(instructions).filter((step) => step.type === "call");

const runs = (step: Instruction, ...commands: string[]): boolean =>
  step.type === "call" && step.method === "run" && commands.includes(step.args[0] as string);

/** `later` starts at the file's first solution. Nothing if its first objective is found under the same settings. */
function objectiveOf(later: readonly Instruction[], isNested: boolean): ObjectiveParts | undefined {
  const calls = callsIn(later);
  const target = calls.find((call) => runs(call, "planner_objective")) ?? calls.find((call) => runs(call, "osr"));
  if (!target) return undefined;
  const upTo = later.slice(0, later.indexOf(target) + 1);
  const solutions = callsIn(upTo).filter(({ role }) => role === "solution" || role === "observation");
  const last = upTo.indexOf(solutions.at(-1)!);
  const settings = (steps: readonly Instruction[]): Instruction[] =>
    mapCalls(steps, (call) => (call.role === "report" || call.role === "solution" ? [] : [call]));
  const readsResults = symbolsOf(everyInstruction(settings(upTo)).flatMap(readsOf)).some(
    ({ kind }) => kind === "result",
  );
  if (
    isNested ||
    readsResults ||
    last < 0 ||
    !solutions.every((call) => call === target || runs(call, "stoch_simul", "resol"))
  )
    return { isOutOfReach: true, beforeSolution: [], afterSolution: [] };
  const [beforeSolution, afterSolution] = [settings(upTo.slice(0, last)), settings(upTo.slice(last))];
  return beforeSolution.length + afterSolution.length > 0 ? { beforeSolution, afterSolution } : undefined;
}

export function splitProgram(program: readonly Instruction[]): ProgramParts {
  const firstCommand = program.findIndex((step) => everyInstruction([step]).some(isCommand));
  const calibration = firstCommand < 0 ? program : program.slice(0, firstCommand);
  const rest = program.slice(calibration.length);
  const firstSolution = rest.findIndex((step) => step.type === "call" && step.role === "solution");
  // A solution that is still there stands inside an `if` or a loop, and ends the preparation only when it is reached.
  const preparation = mapCalls(firstSolution < 0 ? rest : rest.slice(0, firstSolution), (call) =>
    call.role === "report" || call.role === "observation" ? [] : [call.role === "solution" ? { type: "return" } : call],
  );
  const observed = rest.findIndex((step) =>
    everyInstruction([step]).some((own) => own.type === "call" && own.role === "observation"),
  );
  const observation = mapCalls(rest.slice(0, observed + 1), (call) => {
    if (call.role === "observation") return call === rest[observed] ? [call] : [call, { type: "return" }];
    return call.role === "setting" || call.role === "computation" ? [call] : [];
  });
  return {
    names: localNames(program),
    calibration,
    preparation,
    observation,
    isSolvedBeforeData: firstSolution >= 0 && firstSolution < observed,
    objective: objectiveOf(
      rest.slice(Math.max(0, firstSolution)),
      firstSolution < 0 || callsIn(rest.slice(0, firstSolution)).some(({ role }) => role === "solution"),
    ),
    commands: mapCalls(rest, (call) => (call.role === "defaults" || call.role === "observation" ? [] : [call])),
  };
}

/** The short name and the field of the state that hold each kind of symbol. */
const HOLDERS: Partial<Record<SymbolKind, string>> = {
  parameter: "p",
  variable: "v",
  shock: "v",
  helper: "h",
  array: "a",
};
const FIELDS: Record<string, string> = { p: "parameters", v: "values", h: "helpers", a: "arrays" };

/** Instructions as statements on `state`. */
export function programBody(
  module: ModuleSource,
  instructions: readonly Instruction[],
  names: ProgramParts["names"],
): string {
  const holders = new Set<string>();
  const reference = (symbol: SymbolExpr): string => {
    if (symbol.kind === "result") {
      const path = (JSON.parse(symbol.name) as ResultPath).map((part) => literal(part)).join(", ");
      return `state.result(${path})`;
    }
    holders.add(HOLDERS[symbol.kind]!);
    return propertyAccess(HOLDERS[symbol.kind]!, names.get(symbol) ?? symbol.name);
  };
  const lines = [statementsOf(module, instructions, { reference, target: reference, declaresLocals: false })];
  const aliases = Object.keys(FIELDS)
    .filter((holder) => holders.has(holder))
    .map((holder) => `${FIELDS[holder]}: ${holder}`);
  return (aliases.length > 0 ? [`const { ${aliases.join(", ")} } = state;`, ...lines] : lines).join("\n");
}
