import { flatten, type Item } from "../../matlab/blocks.js";
import { DYNARE_STRUCTURES } from "../../matlab/harmless.js";
import type { Beyond } from "../../matlab/values.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { expressionHazard, targetHazard, type Hazard } from "./hazards.js";

function assignedNames(item: Item): string[] {
  if (item.type === "matlab-assignment") return item.targets.map(({ name }) => name);
  return item.type === "control" && item.name ? [item.name] : [];
}

/** The statement at `at` needs a value that we do not have. */
export function neededHazard(program: ProgramBuilder, reason: Beyond, at: number): Hazard {
  const use = reason.at === undefined ? "" : `, and line ${program.position(at).line} needs its result`;
  return {
    message: `saddlepath does not run ${reason.what}${use}.`,
    hint: "Write the value in the file, as name = value;",
    at: reason.at ?? at,
  };
}

function hazardOf(
  program: ProgramBuilder,
  item: Item,
  locals: ReadonlySet<string>,
  reason: Beyond,
): Hazard | undefined {
  const { workspace } = program;
  const { at } = item;
  const hint = "Make the choice with @#if, or write the statement outside the block.";
  switch (item.type) {
    case "matlab-unread":
      return {
        message: "saddlepath cannot read this line, as Dynare's language or as MATLAB.",
        hint: "Mend it, or remove it.",
        at,
      };
    case "matlab-assignment": {
      const parameter = item.targets.find(({ name }) => program.isUnassignedParameter(name));
      if (parameter)
        return { message: `${parameter.name} is set by ${reason.what}.`, hint: "Write its value in the file.", at };
      const hazards = item.targets.map((target) => targetHazard(target) ?? expressionHazard(workspace, target, locals));
      const ofValue = expressionHazard(workspace, item.value, locals);
      return ofValue?.computes ? ofValue : (hazards.find(Boolean) ?? ofValue);
    }
    case "control":
      if (item.word === "return")
        return { message: "Whether the file returns here depends on code that saddlepath does not run.", hint, at };
      return item.value && expressionHazard(workspace, item.value, locals);
    case "matlab-expression":
      if (
        item.value.type === "reference" &&
        item.value.name === "set_param_value" &&
        reason.at !== undefined &&
        reason.at < at
      )
        return neededHazard(program, reason, at);
      return expressionHazard(workspace, item.value, locals);
    default: {
      const message = `This statement stands in a MATLAB block that saddlepath does not run, because of ${reason.what}.`;
      return { message, hint, at, computes: item.type === "command" };
    }
  }
}

/** Leaves out code that we do not run: with a note if it cannot change a result, and otherwise as a hazard. */
export function passOver(program: ProgramBuilder, items: readonly Item[], reason: Beyond): void {
  const all = flatten(items);
  const locals = new Set(all.flatMap(assignedNames));
  const hazards = all.flatMap((item) => hazardOf(program, item, locals, reason) ?? []);
  const hazard = hazards.find(({ computes }) => computes) ?? hazards[0];
  if (hazard) program.hazard(hazard);
  if (!program.stopped) for (const { at } of all) program.skipped.add(at);
  for (const name of locals) if (!DYNARE_STRUCTURES.has(name)) program.workspace.forget(name, reason);
}
