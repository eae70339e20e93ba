import { flatten, type Block, type Item } from "../../matlab/blocks.js";
import { evaluate } from "../../matlab/evaluate.js";
import { Beyond, asMatrix, asScalar, scalar, type Value } from "../../matlab/values.js";
import type { Variable } from "../../matlab/workspace.js";
import type { Control } from "../../parse/matlab-syntax.js";
import type { Expr } from "../../symbolic/expr.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { passOver } from "./pass-over.js";

type Read = (items: readonly Item[]) => void;
type Variables = ReadonlyMap<string, Variable>;

/** What is known of the variables after either of two branches. */
function merge(first: Variables, second: Variables, at: number): Map<string, Variable> {
  const merged = new Map<string, Variable>();
  const isScalar = (variable?: Variable): boolean =>
    typeof variable?.value === "object" && "elements" in variable.value && variable.value.elements.length === 1;
  for (const name of new Set([...first.keys(), ...second.keys()])) {
    const [a, b] = [first.get(name), second.get(name)];
    if (a === b) merged.set(name, a!);
    else if (isScalar(a) && isScalar(b)) merged.set(name, { value: a!.value });
    else merged.set(name, { value: new Beyond(`an "if" that gives ${name} a value in only some cases`, at) });
  }
  return merged;
}

/** When the section's body runs, as a number; absent for `else` and `otherwise`. */
function conditionOf(
  { workspace, context: { graph } }: ProgramBuilder,
  head: Control,
  subject?: Value,
): Expr | undefined {
  if (head.value === undefined) return undefined;
  if (subject === undefined) return asScalar(evaluate(workspace, head.value));
  const labels = (head.value.type === "cell" ? head.value.rows.flat() : [head.value]).map((label) =>
    evaluate(workspace, label),
  );
  const matches = labels.map((label) =>
    typeof label === "string" || typeof subject === "string"
      ? graph.number(Number(label === subject))
      : graph.compare("==", asScalar(label), asScalar(subject)),
  );
  return graph.sum(matches);
}

/** A condition that depends on a parameter is decided by the generated program; any other is decided here. */
function readChoice(program: ProgramBuilder, sections: Block["sections"], read: Read, subject?: Value): void {
  const { workspace } = program;
  for (const [index, { head, body }] of sections.entries()) {
    workspace.at = head.at;
    let condition: Expr | undefined;
    try {
      condition = conditionOf(program, head, subject);
    } catch (error) {
      if (!(error instanceof Beyond)) throw error;
      return passOver(program, [{ type: "block", sections: sections.slice(index), at: head.at }], error);
    }
    const constant = condition ? workspace.constantOf(condition) : 1;
    if (constant === 0) continue;
    if (constant !== undefined) return read(body);

    const before = workspace.variables;
    const outcomes: Variables[] = [];
    const branch = (readBranch: () => void) => (): void => {
      workspace.variables = new Map(before);
      readBranch();
      if (!program.stopped) outcomes.push(workspace.variables);
    };
    program.choose(
      condition!,
      head.at,
      branch(() => read(body)),
      branch(() => readChoice(program, sections.slice(index + 1), read, subject)),
    );
    workspace.variables =
      outcomes.length === 2 ? merge(outcomes[0], outcomes[1], head.at) : new Map(outcomes[0] ?? before);
    return;
  }
}

/** A loop over known values is written out. */
function readLoop(program: ProgramBuilder, [{ head, body }]: Block["sections"], read: Read): void {
  const { workspace } = program;
  const { rows, elements } = asMatrix(evaluate(workspace, head.value!));
  const inside = flatten(body);
  if (inside.some((item) => item.type === "control" && (item.word === "break" || item.word === "continue")))
    throw new Beyond("break and continue");
  if (rows > 1) throw new Beyond("a loop over the columns of a matrix");
  if (!workspace.affords(20 * elements.length * inside.length)) throw new Beyond("a loop of this length");
  for (const element of elements.map((value) => workspace.hold(value))) {
    workspace.set(head.name!, scalar(element));
    read(body);
  }
}

export function readBlock(program: ProgramBuilder, block: Block, read: Read): void {
  const { sections } = block;
  const { word, value } = sections[0].head;
  program.workspace.at = block.at;
  try {
    if (word === "if") readChoice(program, sections, read);
    else if (word === "switch") readChoice(program, sections.slice(1), read, evaluate(program.workspace, value!));
    else if (word === "for") readLoop(program, sections, read);
    else throw new Beyond(`"${word}" blocks`);
  } catch (error) {
    if (!(error instanceof Beyond)) throw error;
    passOver(program, [block], error);
  }
}
