import { counted } from "../../runtime/core/names.js";
import type { Control, MatlabStatement } from "../parse/matlab-syntax.js";
import { DELETION, assign, stemFor } from "./assign.js";
import type { CodeBlock, Item } from "./blocks.js";
import { caught, evaluate, evaluateList } from "./evaluate.js";
import { runLoop } from "./loops.js";
import { Abandoned, type Machine } from "./machine.js";
import { conditionOf } from "./operators.js";
import { hasEffect, noteSaves, passOver } from "./pass-over.js";
import {
  Beyond,
  EMPTY,
  Mistake,
  asScalar,
  asString,
  isString,
  requireKnown,
  type Scalar,
  type Value,
} from "./values.js";

function assignAll(machine: Machine, { targets, value }: MatlabStatement & { type: "matlab-assignment" }): void {
  const isDeletion = value.type === "matrix" && value.rows.length === 0;
  machine.stem = stemFor(targets[0]);
  const values = isDeletion
    ? [targets[0].accessors.length > 0 ? DELETION : EMPTY]
    : evaluateList(machine, value, targets.length);
  if (values.length < targets.length) throw new Beyond(`this call with ${counted(targets.length, "output")}`);
  // All are computed before any is set.
  const kept = targets.length > 1 ? targets.map((target, k) => machine.kept(values[k], stemFor(target))) : values;
  targets.forEach((target, k) => assign(machine, target, kept[k]));
}

function leave(machine: Machine, { word, at }: Control): void {
  const { exits } = machine.frame;
  const join = word === "break" || word === "continue" ? exits[word] : undefined;
  if (join) machine.jump(join);
  else if (word === "return" && exits.return) exits.return();
  else machine.context.problems.error("syntax", `This "${word}" belongs to no block.`, at);
}

/** Runs the sections of an `if`, or of a `switch` on `subject`, from the first on. */
function runChoice(machine: Machine, sections: CodeBlock["sections"], subject?: Value): void {
  const { math } = machine;
  const matches = (label: Value): Scalar => {
    if (label.kind === "cell") return math.reduce(label.elements.map(matches), math.or, 0);
    if (isString(label) || isString(subject))
      return Number(isString(label) && isString(subject) && asString(label) === asString(subject));
    return math.compare("==", asScalar(subject), asScalar(label));
  };
  for (const [index, { head, body }] of sections.entries()) {
    let condition: Scalar = 1;
    machine.at = head.at;
    const failure =
      head.value &&
      caught(
        () =>
          (condition = subject
            ? matches(evaluate(machine, head.value!))
            : conditionOf(machine, evaluate(machine, head.value!))),
      );
    if (failure) return giveUp(machine, { type: "block", sections: sections.slice(index), at: head.at }, failure);
    if (condition === 0) continue;
    return machine.branch(
      condition,
      () => execute(machine, body),
      () => runChoice(machine, sections.slice(index + 1), subject),
    );
  }
}

function runTry(machine: Machine, [{ body }, handler]: CodeBlock["sections"]): void {
  const depth = machine.scopes.length - 1;
  machine.withJoin("tried", (done) => {
    machine.withJoin("attempt", (failed) => {
      machine.handlers.push((error) => {
        if (handler?.head.name) machine.scopes[depth].set(handler.head.name, error);
        machine.jump(failed);
      });
      execute(machine, body);
      machine.handlers.pop();
      machine.jump(done);
    });
    execute(machine, handler?.body ?? []);
  });
}

function runBlock(machine: Machine, block: CodeBlock): void {
  const { sections } = block;
  const { word, value } = sections[0].head;
  if (word === "if") runChoice(machine, sections);
  else if (word === "switch")
    runChoice(machine, sections.slice(1), machine.kept(requireKnown(evaluate(machine, value!)), "choice"));
  else if (word === "for" || word === "while") runLoop(machine, sections[0]);
  else if (word === "try") runTry(machine, sections);
  else throw new Beyond("a function that is defined in this place");
}

function runItem(machine: Machine, item: Item): void {
  switch (item.type) {
    case "matlab-assignment":
      return assignAll(machine, item);
    case "matlab-expression":
      if (hasEffect(machine, item.value)) return void evaluateList(machine, item.value, 0);
      noteSaves(machine, [item], true);
      return void machine.skipped.add(item.at);
    case "matlab-unread":
      throw new Beyond("this statement");
    case "control":
      return leave(machine, item);
    case "block":
      return runBlock(machine, item);
    default:
      return machine.surroundings.foreign!(item);
  }
}

function giveUp(machine: Machine, item: Item, reason: Beyond): void {
  if (!machine.isReachable) return;
  if (reason instanceof Mistake && machine.handlers.length > 0) return machine.raise(`MATLAB stops at ${reason.what}.`);
  if (machine.isStrict) throw new Abandoned();
  passOver(machine, item, reason);
}

/** Runs each item, or passes over it if it is outside our subset. */
export function execute(machine: Machine, items: readonly Item[]): void {
  for (const item of items) {
    if (!machine.isReachable) return;
    machine.at = item.at;
    machine.spend(1);
    const failure = caught(() => runItem(machine, item));
    machine.at = item.at;
    if (failure) giveUp(machine, item, failure);
  }
}
