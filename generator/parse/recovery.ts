import { LIMITS } from "./limits.js";
import type { Problems } from "./problems.js";
import { ParseError, reportSyntaxError } from "./syntax-error.js";

type Parse = (text: string, options: object) => unknown;

/**
 * Parses with a grammar that skips what it cannot read and notes it in `options.broken`. Each such place is parsed
 * again, from the rule noted there, to learn what was expected. Stops with every syntax error of the file.
 * `reporters` are callbacks of the grammar that hear only the first pass, whose offsets are those of the file.
 */
export function parseWithRecovery(
  problems: Problems,
  parse: Parse,
  grammarOptions: object = {},
  reporters: object = {},
): unknown {
  const { text } = problems.source;
  const broken: { rule: string; at: number }[] = [];
  const attempt = (from: number, more: object): unknown => {
    const tooDeep = (at: number): never =>
      problems.fatal("limit", `Parentheses are nested more than ${LIMITS.nesting} deep.`, from + at);
    try {
      return parse(text.slice(from), { ...grammarOptions, tooDeep, broken: [], ...more });
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      return reportSyntaxError(problems, error, from);
    }
  };
  const tree = attempt(0, { broken, ...reporters });
  for (const { rule, at } of broken.sort((a, b) => a.at - b.at)) {
    if (attempt(at, { startRule: rule }) !== undefined) problems.error("syntax", "This statement cannot be read.", at);
  }
  problems.stopIfAny();
  return tree;
}
