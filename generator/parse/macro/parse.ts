import { didYouMean } from "../../../runtime/core/names.js";
import { LIMITS } from "../limits.js";
import { Problems } from "../problems.js";
import type { SourceFile } from "../source.js";
import { ParseError, reportSyntaxError } from "../syntax-error.js";
import { parse } from "./macro.generated.js";
import type { Loop, MacroExpression, Piece } from "./syntax.js";

const DIRECTIVES =
  "define if ifdef ifndef elseif else endif for endfor include includepath echo error echomacrovars".split(" ");

/** A branch with no condition is the `@#else`. */
export interface Branch {
  readonly condition?: MacroExpression;
  readonly body: MacroNode[];
}

export type MacroNode =
  | Exclude<Piece, { type: "if" | "elseif" | "for" | "else" | "endif" | "endfor" }>
  | { readonly type: "choice"; readonly branches: Branch[]; readonly at: number }
  | { readonly type: "loop"; readonly loop: Loop; readonly body: MacroNode[]; readonly at: number };

type Block = Extract<MacroNode, { type: "choice" | "loop" }>;

function nest(problems: Problems, pieces: readonly Piece[]): MacroNode[] {
  const top: MacroNode[] = [];
  const open: Block[] = [];
  const opener = ({ type }: Pick<Block, "type">): string => (type === "loop" ? "@#for" : "@#if");
  for (const piece of pieces) {
    const { at } = piece;
    const inner = open.at(-1);
    const body = inner?.type === "loop" ? inner.body : (inner?.branches.at(-1)!.body ?? top);
    const begin = (block: Block): void => {
      body.push(block);
      if (open.push(block) > LIMITS.nesting)
        problems.fatal("limit", `Macro blocks are nested more than ${LIMITS.nesting} deep.`, at);
    };
    switch (piece.type) {
      case "for":
        begin({ type: "loop", loop: piece.loop, body: [], at });
        break;
      case "if":
      case "elseif":
      case "else":
      case "endif":
      case "endfor": {
        const condition = "value" in piece ? piece.value : undefined;
        const wanted = piece.type === "endfor" ? "loop" : "choice";
        if (piece.type === "if") begin({ type: "choice", branches: [{ condition, body: [] }], at });
        else if (inner?.type !== wanted)
          problems.fatal("syntax", `This @#${piece.type} belongs to no ${opener({ type: wanted })}.`, at);
        else if (inner.type === "loop" || piece.type === "endif") open.pop();
        else if (!inner.branches.at(-1)!.condition)
          problems.fatal("syntax", `@#${piece.type} cannot follow @#else.`, at);
        else inner.branches.push({ condition, body: [] });
        break;
      }
      default:
        body.push(piece);
    }
  }
  const unclosed = open.at(-1);
  if (unclosed) problems.fatal("syntax", `This ${opener(unclosed)} is never closed.`, unclosed.at);
  return top;
}

function parseFrom<Result>(problems: Problems, startRule: string): Result {
  const tooDeep = (at: number): never =>
    problems.fatal("limit", `Parentheses are nested more than ${LIMITS.nesting} deep.`, at);
  const isDirective = (word: string, at: number): boolean =>
    DIRECTIVES.includes(word) ||
    problems.fatal("syntax", `There is no directive "@#${word}".${didYouMean(word, DIRECTIVES)}`, at);
  return parse(problems.source.text, { startRule, tooDeep, isDirective });
}

export function parseMacros(file: SourceFile): MacroNode[] {
  const problems = new Problems(file);
  try {
    return nest(problems, parseFrom(problems, "File"));
  } catch (error) {
    if (error instanceof ParseError) reportSyntaxError(problems, error, 0);
    problems.stopIfAny();
    throw error;
  }
}

/** The value of a `-D name=value`, or undefined if it is not a macro expression. */
export function parseDefinition(file: SourceFile): MacroExpression | undefined {
  try {
    return parseFrom(new Problems(file), "Definition");
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}
