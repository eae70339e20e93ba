import type { Problems } from "./problems.js";
import { parseWithRecovery } from "./recovery.js";
import { parse } from "./solvedsge.generated.js";
import type { Expression, Name } from "./syntax.js";

/** With no value, it is to be given later. */
export interface ParameterEntry extends Name {
  readonly value: Expression | null;
}

export interface EquationEntry {
  readonly left: Expression;
  readonly right: Expression;
  readonly at: number;
  readonly end: number;
}

export interface SolveDsgeFile {
  readonly states: readonly Name[];
  readonly jumps: readonly Name[];
  readonly shocks: readonly Name[];
  readonly parameters: readonly ParameterEntry[];
  readonly equations: readonly EquationEntry[];
  /** Where the equations begin. */
  readonly at: number;
}

type BlockName = Exclude<keyof SolveDsgeFile, "at">;

/** The language is known by a heading such as "states:". In a .mod file that could only stand in a comment. */
export function isSolveDsge(text: string): boolean {
  const heading = /^[ \t]*(states|jumps|equations)[ \t]*:/im;
  const uncommented = (): string =>
    text
      .split("*/")
      .map((part) => part.split("/*")[0])
      .join("");
  return heading.test(text) && heading.test(uncommented());
}

export function parseSolveDsge(problems: Problems): SolveDsgeFile {
  const blocks = parseWithRecovery(problems, parse) as { type: BlockName; entries: never[]; at: number }[];
  const block = (name: BlockName, isNeeded: boolean): never[] => {
    const [first, second] = blocks.filter(({ type }) => type === name);
    if (second) problems.error("syntax", `There is a second block "${name}:".`, second.at);
    if (!first && isNeeded) problems.error("syntax", `The file has no block "${name}:".`, 0);
    return first?.entries ?? [];
  };
  const file = {
    states: block("states", true),
    jumps: block("jumps", true),
    shocks: block("shocks", false),
    parameters: block("parameters", false),
    equations: block("equations", true),
    at: blocks.find(({ type }) => type === "equations")?.at ?? 0,
  };
  problems.stopIfAny();
  return file;
}
