import { LIMITS } from "../parse/limits.js";
import type { Control, MatlabStatement } from "../parse/matlab-syntax.js";
import { parseMatlab } from "../parse/matlab.js";
import type { Problems } from "../parse/problems.js";
import type { Native, Statement } from "../parse/syntax.js";

/** `if`, `for`, `while`, `switch`, `try` or `function`, with a section for its opening word and each dividing one. */
export interface CodeBlock {
  readonly type: "block";
  readonly sections: { readonly head: Control; readonly body: Item[] }[];
  readonly at: number;
}

/** A MATLAB block may hold Dynare's statements, so the two languages share one tree. */
export type Item = Exclude<Statement, Native> | MatlabStatement | CodeBlock;

const DIVIDERS: Readonly<Record<string, string>> = {
  elseif: "if",
  else: "if",
  case: "switch",
  otherwise: "switch",
  catch: "try",
};
const OPENERS = ["if", "for", "while", "switch", "try", "function"];

export function nestBlocks(problems: Problems, statements: readonly (Statement | MatlabStatement)[]): Item[] {
  const top: Item[] = [];
  const open: CodeBlock[] = [];
  for (const item of statements.flatMap<Item>((statement) =>
    statement.type === "native" ? parseMatlab(problems, statement) : statement,
  )) {
    // A function need not be closed before the next one.
    if (
      item.type === "control" &&
      item.word === "function" &&
      open.length === 1 &&
      open[0].sections[0].head.word === "function"
    )
      open.pop();
    const inner = open.at(-1);
    const body = inner?.sections.at(-1)!.body ?? top;
    if (item.type !== "control") body.push(item);
    else if (OPENERS.includes(item.word)) {
      open.push({ type: "block", sections: [{ head: item, body: [] }], at: item.at });
      body.push(open.at(-1)!);
      if (open.length > LIMITS.nesting)
        problems.fatal("limit", `Blocks are nested more than ${LIMITS.nesting} deep.`, item.at);
    } else if (inner && item.word === "end") open.pop();
    else if (inner && DIVIDERS[item.word] === inner.sections[0].head.word)
      inner.sections.push({ head: item, body: [] });
    else body.push(item);
  }
  const unclosed = open.find(({ sections }) => sections[0].head.word !== "function");
  if (unclosed)
    problems.error("syntax", `This "${unclosed.sections[0].head.word}" is never closed by "end".`, unclosed.at);
  return top;
}

/** The items and all that stand inside them, block heads included. */
export function flatten(items: readonly Item[]): Item[] {
  return items.flatMap((item) =>
    item.type === "block" ? item.sections.flatMap(({ head, body }) => [head, ...flatten(body)]) : item,
  );
}
