// Drops the code that no result needs, and the jumps that lead nowhere.

import { symbolsOf, type Expr } from "../symbolic/expr.js";
import {
  bodiesOf,
  everyInstruction,
  isLocal,
  readsOf,
  withBodies,
  writesOf,
  type Instruction,
  type JumpLabel,
} from "./code.js";

type Code = readonly Instruction[];

const endsPath = (step: Instruction | undefined): boolean =>
  step !== undefined &&
  (["exit", "return", "fail"].includes(step.type) ||
    (step.type === "call" && step.method === "stop" && step.role !== "defaults"));

function withoutUnneeded(code: Code): Code {
  const needed = new Set<Expr>();
  const neededLabels = new Set<JumpLabel>();
  const kept = new Set<Instruction>();

  function isNeeded(step: Instruction): boolean {
    if (step.type === "exit") return neededLabels.has(step.label);
    if (["call", "return", "fail"].includes(step.type)) return true;
    const isRead = writesOf(step).some((target) => !isLocal(target) || needed.has(target));
    if (step.type === "compute" && !isRead) return false;
    const holdsNeeded = bodiesOf(step).map(mark).includes(true);
    if (holdsNeeded && "label" in step && step.label) neededLabels.add(step.label);
    return isRead || holdsNeeded;
  }

  function mark(steps: Code): boolean {
    for (const step of steps.toReversed()) {
      if (!isNeeded(step) || kept.has(step)) continue;
      kept.add(step);
      for (const symbol of symbolsOf(readsOf(step))) needed.add(symbol);
    }
    return steps.some((step) => kept.has(step));
  }

  for (let before = -1; before < kept.size + neededLabels.size;) {
    before = kept.size + neededLabels.size;
    mark(code);
  }
  const filter = (steps: Code): Code => steps.filter((step) => kept.has(step)).map((step) => withBodies(step, filter));
  return filter(code);
}

/** Without the exits that only lead to the end of the code. */
function withoutLastExit(code: Code, label: JumpLabel): Code {
  const last = code.at(-1);
  if (last?.type === "exit" && last.label === label) return code.slice(0, -1);
  return last?.type === "if" ? [...code.slice(0, -1), withBodies(last, (body) => withoutLastExit(body, label))] : code;
}

function flattened(code: Code): Code {
  return code.flatMap((written): Code => {
    const step = withBodies(written, flattened);
    if (step.type === "if" && endsPath(step.ifTrue.at(-1))) return [{ ...step, ifFalse: [] }, ...step.ifFalse];
    if (step.type !== "block") return [step];
    const body = step.label ? withoutLastExit(step.body, step.label) : step.body;
    const isLeft =
      step.label && everyInstruction(body).some((inner) => inner.type === "exit" && inner.label === step.label);
    if (isLeft) return [{ ...step, body }];
    return step.comment && body.length > 0 ? [{ type: "block", comment: step.comment, body }] : body;
  });
}

export const tidied = (code: Code): Code => flattened(withoutUnneeded(code));
