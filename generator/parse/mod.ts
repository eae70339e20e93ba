import { LIMITS } from "../limits.js";
import type { Problems } from "../problems.js";
import { parse } from "./mod.generated.js";
import { isParseFailure, reportSyntaxError } from "./syntax-error.js";
import type { Statement } from "./syntax.js";

interface Broken {
  readonly rule: string;
  readonly at: number;
}

/** What the grammar's actions need, for a parse of text that starts at offset `from`. */
function grammarOptions(problems: Problems, from: number, declared: Set<string>, broken: Broken[] = []): object {
  const tooDeep = (at: number): never =>
    problems.fatal("limit", `Parentheses are nested more than ${LIMITS.nesting} deep.`, from + at);
  return { declared, broken, tooDeep };
}

/** The statements of a .mod file. Stops with every syntax error that it holds. */
export function parseMod(problems: Problems): Statement[] {
  const { text } = problems.source;
  const declared = new Set<string>();
  const broken: Broken[] = [];
  const statements = parse(text, grammarOptions(problems, 0, declared, broken)) as Statement[];
  for (const { rule, at } of broken.sort((a, b) => a.at - b.at)) {
    try {
      parse(text.slice(at), { ...grammarOptions(problems, at, declared), startRule: rule });
      problems.error("syntax", "This statement cannot be read.", at);
    } catch (error) {
      if (!isParseFailure(error)) throw error;
      reportSyntaxError(problems, error, at);
    }
  }
  problems.stopIfAny();
  return statements;
}
