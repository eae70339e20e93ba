// What code could do, judged without running it.

import { didYouMean } from "../../runtime/core/names.js";
import { KEYWORDS } from "../parse/keywords.js";
import type { MatlabExpression, MatlabStatement, Reference } from "../parse/matlab-syntax.js";
import { fileNameOf } from "../parse/source.js";
import { flatten, type Item } from "./blocks.js";
import { builtInNamed } from "./call.js";
import { storedName, type Unit } from "./companions.js";
import { caught, evaluate } from "./evaluate.js";
import { HARMLESS_FUNCTIONS } from "./harmless.js";
import type { Machine } from "./machine.js";
import type { Hazard } from "./surroundings.js";
import { Beyond, Mistake, asString } from "./values.js";

const ASSIGN_INSTEAD = "Write the values in the file, as name = value; or give them with --set.";

/** Functions that we run, and that act on more than their outputs. */
const ACTING =
  /^(load|persistent|eval|evalin|evalc|feval|assignin|run|clear|clearvars|global|addpath|error|rethrow|assert|exit|quit|set_\w+|rng|display_parameter_values)$/;
/** Of those, the ones that can only end the run, or that are no loss. */
const MAY_BE_LEFT = /^(error|rethrow|assert|addpath|clear|clearvars|display_parameter_values)$/;
const DYNARE_SOLVERS =
  /^(stoch_simul|resol|steady_?|check|simul|perfect_foresight_\w+|dynare(_estimation\w*)?|evaluate_steady_state)$/;

/** A name this short is near too many others to be taken for a slip. */
const SHORTEST_COMMAND = 4;

/** Every name that an expression reads or calls. */
export function referencesIn(root: MatlabExpression): Reference[] {
  const [pending, found, own] = [[root], [] as Reference[], new Set<string>()];
  for (const expression of pending) {
    if (expression.type === "function") for (const name of expression.parameters) own.add(name);
    if ("args" in expression) for (const arg of expression.args) pending.push(arg);
    if ("rows" in expression) for (const element of expression.rows.flat()) pending.push(element);
    if (expression.type === "handle") found.push({ ...expression, type: "reference", accessors: [] });
    if (expression.type !== "reference") continue;
    if (!own.has(expression.name) || found.length === 0) found.push(expression);
    for (const arg of expression.accessors.flatMap(({ args }) => args)) pending.push(arg);
  }
  return found;
}

function expressionsOf(item: Item): MatlabExpression[] {
  if (item.type === "matlab-assignment") return [item.value, ...item.targets];
  return (item.type === "matlab-expression" || item.type === "control") && item.value ? [item.value] : [];
}

function assignedNames(item: Item): readonly string[] {
  if (item.type === "matlab-assignment") return item.targets.map(({ name }) => name);
  return item.type === "control" && item.name ? [item.name] : [];
}

/** Names that `global` lists. */
function globalsOf(item: Item): string[] {
  const isGlobal = item.type === "matlab-expression" && item.value.type === "reference" && item.value.name === "global";
  return isGlobal
    ? (item.value as Reference).accessors.flatMap(({ args }) =>
        args.flatMap((arg) => (arg.type === "string" ? arg.value : [])),
      )
    : [];
}

interface Scan {
  readonly machine: Machine;
  readonly unit: Unit | undefined;
  readonly isVariable: (name: string) => boolean;
  /** Whether an assignment to this name could reach beyond the code. */
  readonly isShared: (name: string) => boolean;
  readonly seen: Set<object>;
  /** Why the code is not run. */
  readonly reason?: Beyond;
}

function hazardOfCall(scan: Scan, { name, at }: Reference): Hazard | undefined {
  const { machine, seen } = scan;
  if (name === "~" || scan.isVariable(name)) return undefined;
  if (DYNARE_SOLVERS.test(name)) {
    const hint = "Write it as a command of the file, such as stoch_simul; which may stand inside for or @#for.";
    return {
      message: `saddlepath does not run this call of Dynare's function ${name}${scan.reason ? `, because of ${scan.reason.what}` : ""}.`,
      hint,
      at,
      computes: true,
    };
  }
  if (ACTING.test(name) && !MAY_BE_LEFT.test(name) && name !== "global")
    return scan.reason
      ? neededHazard(machine, scan.reason, at)
      : { message: `${name} stands in code that saddlepath does not run.`, hint: ASSIGN_INSTEAD, at };
  const definition = machine.companions.definition(name, scan.unit);
  const unit = definition?.unit ?? machine.companions.unit(name);
  if (unit) {
    const items = flatten(definition?.body ?? unit.script!);
    if (seen.has(definition ?? unit)) return undefined;
    seen.add(definition ?? unit);
    // What a script assigns stays behind, and we would not know it.
    if (!definition) return hazardAmong({ ...scan, unit, isShared: () => true }, items);
    const globals = items.flatMap(globalsOf);
    const isVariable = (own: string): boolean => definition.inputs.includes(own) || globals.includes(own);
    return hazardAmong({ ...scan, unit, isVariable, isShared: (own) => globals.includes(own) }, items, true);
  }
  if (builtInNamed(machine, name) || HARMLESS_FUNCTIONS.has(name)) return undefined;
  const suggestion = didYouMean(name, [...machine.scopes.at(-1)!.keys(), ...machine.context.names.parameters]);
  const message = `"${name}" is neither a variable, nor a file beside the model, nor a MATLAB function that saddlepath knows.${suggestion}`;
  return { message, hint: `It may compute a calibration. ${ASSIGN_INSTEAD}`, at };
}

function hazardOfItem(scan: Scan, item: Item, leavesOnlyItself: boolean): Hazard | undefined {
  const { at } = item;
  const hint = "Make the choice with @#if, or write the statement outside the block.";
  const cause = scan.reason ? `, because of ${scan.reason.what}` : "";
  if (item.type === "matlab-unread")
    return {
      message: "saddlepath cannot read this line, as Dynare's language or as MATLAB.",
      hint: "Mend it, or remove it.",
      at,
    };
  if (!["control", "matlab-assignment", "matlab-expression"].includes(item.type))
    return {
      message: `This statement stands in a MATLAB block that saddlepath does not run${cause}.`,
      hint,
      at,
      computes: item.type === "command",
    };
  const calls = expressionsOf(item)
    .flatMap(referencesIn)
    .flatMap((reference) => hazardOfCall(scan, reference) ?? []);
  if (calls.length > 0) return calls.find(({ computes }) => computes) ?? calls[0];
  if (item.type === "control" && ["return", "break", "continue"].includes(item.word) && !leavesOnlyItself)
    return {
      message: `Whether this ${item.word} is reached depends on code that saddlepath does not run${cause}.`,
      hint,
      at,
    };
  const shared = assignedNames(item).find(scan.isShared);
  if (shared === undefined) return undefined;
  return {
    message: scan.reason
      ? `This sets ${shared}, and saddlepath does not run ${scan.reason.what}.`
      : `This sets ${shared}.`,
    hint: ASSIGN_INSTEAD,
    at,
  };
}

function hazardAmong(outer: Scan, items: readonly Item[], isFunction = false): Hazard | undefined {
  const locals = new Set(items.flatMap(assignedNames));
  const scan = { ...outer, isVariable: (name: string): boolean => locals.has(name) || outer.isVariable(name) };
  const hasLoop = items[0]?.type === "control" && (items[0].word === "for" || items[0].word === "while");
  const hazards = items.flatMap(
    (item) =>
      hazardOfItem(scan, item, isFunction || (hasLoop && item.type === "control" && item.word !== "return")) ?? [],
  );
  return hazards.find(({ computes }) => computes) ?? hazards[0];
}

function scanOf(machine: Machine, reason?: Beyond): Scan {
  const isShared = (name: string): boolean =>
    (machine.scopes.length === 2 || machine.frame.globals.has(name)) && machine.surroundings.isShared?.(name) === true;
  return {
    machine,
    unit: machine.frame.unit,
    isVariable: (name) => machine.lookUp(name) !== undefined,
    isShared,
    seen: new Set(),
    reason,
  };
}

/** What an expression could change, besides giving its value. */
export const hazardIn = (machine: Machine, value: MatlabExpression): Hazard | undefined =>
  hazardAmong(scanOf(machine), [{ type: "matlab-expression", value, at: machine.at }]);

export const hazardInItem = (machine: Machine, item: Item): Hazard | undefined =>
  hazardAmong(scanOf(machine), flatten([item]));

/** Whether a statement that is only this expression needs running. A call of one of the model's own files may `error`. */
export function hasEffect(machine: Machine, value: MatlabExpression): boolean {
  const name = value.type === "reference" && machine.lookUp(value.name) === undefined ? value.name : "";
  return (
    ACTING.test(name) ||
    hazardIn(machine, value) !== undefined ||
    (name !== "" && machine.companions.definition(name, machine.frame.unit) !== undefined)
  );
}

/** The statement at `at` needs a value that we do not have. */
export function neededHazard({ context: { problems } }: Machine, reason: Beyond, at: number): Hazard {
  const [cause, here] = [reason.at ?? at, at].map((place) => problems.source.locate(place));
  const where = `line ${here.line}${here.file !== cause.file ? ` of ${here.file ?? fileNameOf(problems.source.file)}` : ""}`;
  const use = here.line === cause.line && here.file === cause.file ? "" : `, and ${where} needs its result`;
  const verb = reason instanceof Mistake ? "MATLAB would stop at" : "saddlepath does not run";
  return {
    message: `${verb} ${reason.what}${use}.`,
    hint: "Write the value in the file, as name = value;",
    at: reason.at ?? at,
  };
}

/** A call that we do not know, and that is one slip away from a command, was meant as that command. */
export function reportMisspeltCommand(machine: Machine, item: MatlabStatement): void {
  const name =
    item.type === "matlab-unread"
      ? item.name
      : "value" in item && item.value?.type === "reference"
        ? item.value.name
        : null;
  if (!name || name.length <= SHORTEST_COMMAND || machine.frames.length > 1) return;
  const hazard = hazardIn(machine, { type: "reference", name, accessors: [], at: item.at });
  const suggestion = hazard && !hazard.computes && !builtInNamed(machine, name) && didYouMean(name, KEYWORDS, 2);
  if (suggestion) machine.context.problems.error("syntax", `There is no command "${name}".${suggestion}`, item.at);
}

/** Notes the files that code which is not run would write. `canRead` says that their names can be worked out here. */
export function noteSaves(machine: Machine, items: readonly Item[], canRead: boolean): void {
  for (const { name, accessors } of items.flatMap(expressionsOf).flatMap(referencesIn)) {
    if (!["save", "csvwrite", "dlmwrite", "writematrix"].includes(name) || machine.lookUp(name)) continue;
    const args = (accessors[0]?.args ?? []).filter((arg) => arg.type !== "string" || !arg.value.startsWith("-"));
    const file = args[name === "writematrix" ? 1 : 0];
    let written = file ? "*" : "matlab";
    if (file && (canRead || file.type === "string")) caught(() => (written = asString(evaluate(machine, file))));
    machine.companions.saved.add(storedName(written));
  }
}

/** Leaves out code that we do not run: with a note if it cannot change a result, and otherwise as a hazard. */
export function passOver(machine: Machine, item: Item, reason: Beyond): void {
  const all = flatten([item]);
  const isDynares = item.type !== "block" && item.type !== "control" && !item.type.startsWith("matlab");
  if (item.type === "matlab-expression" || item.type === "matlab-unread") reportMisspeltCommand(machine, item);
  const hazard = isDynares ? neededHazard(machine, reason, item.at) : hazardAmong(scanOf(machine, reason), all);
  if (hazard) machine.surroundings.hazard(hazard);
  if (machine.isReachable) for (const { at } of all) machine.skipped.add(at);
  noteSaves(machine, all, false);
  reason.at ??= item.at;
  // It is known to be missing, which a later `try` must not take for a fault of MATLAB's own.
  const unknown =
    reason instanceof Mistake ? new Beyond(`code at which MATLAB would stop too: ${reason.what}`, reason.at) : reason;
  for (const name of new Set(all.flatMap(assignedNames)))
    if (!scanOf(machine).isShared(name)) machine.bind(name, unknown);
}
