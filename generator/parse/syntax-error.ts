import type { Problems } from "./problems.js";

interface Expectation {
  readonly type: string;
  readonly text?: string;
  readonly description?: string;
}

/** What the generated parsers throw, in the form in which Peggy calls it. */
export class ParseError extends Error {
  constructor(
    message: string,
    readonly expected: readonly Expectation[] | null,
    _found: unknown,
    readonly location: { readonly start: { readonly offset: number } },
  ) {
    super(message);
  }

  static buildMessage(): string {
    return "The text does not parse.";
  }
}

function describeExpected(expected: readonly Expectation[]): string[] {
  const names = new Set(
    expected.map(({ type, text, description }) => (type === "literal" ? `"${text}"` : description)),
  );
  // A name is one kind of value; the rest are ways to start an entry that would only distract.
  const distracting = [
    "space",
    "text",
    "notes",
    '"solvers"',
    ...(names.has("a value") ? ["a name", '"adl"', '"#"', '"["'] : []),
  ];
  return [...names].filter((name): name is string => name !== undefined && !distracting.includes(name));
}

function describeFound(text: string, at: number): string {
  if (at >= text.length) return "the end of the file";
  const [token] = /^(?:[\p{L}\p{N}_.]{1,40}|.)/su.exec(text.slice(at, at + 80))!;
  if (token === "\n") return "the end of the line";
  const code = token.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  return /^[\p{C}\p{Z}]/u.test(token) ? `the character U+${code}` : `"${token}"`;
}

/** Reports the failure of a parse that began at offset `from`. */
export function reportSyntaxError(problems: Problems, failure: ParseError, from: number): void {
  const { text } = problems.source;
  const at = from + failure.location.start.offset;
  if (text.startsWith("/*", at)) return problems.error("syntax", 'This comment is never closed by "*/".', at);

  const expected = describeExpected(failure.expected ?? []);
  const choices = expected.length > 1 ? `${expected.slice(0, -1).join(", ")} or ${expected.at(-1)}` : expected[0];
  const found = describeFound(text, at);
  const message = choices ? `Expected ${choices}, but found ${found}.` : `Did not expect ${found} here.`;
  const startsLine = text.slice(text.lastIndexOf("\n", at - 1) + 1, at).trim() === "";
  let hint: string | undefined;
  if (expected.includes('"end;"') && at >= text.length) hint = 'A block is not closed by "end;".';
  else if (expected.includes('";"') && startsLine) hint = 'Is a ";" missing at the end of the line before?';
  else if (expected.includes('"end"') && at < text.length) hint = 'Is the block before not closed by "end"?';
  else if (expected.includes('")"') && (text[at] === ";" || startsLine)) hint = 'A "(" is never closed.';
  else if (text[at] === ")" && expected.includes('";"')) hint = 'This ")" closes nothing.';
  problems.error("syntax", message, Math.min(at, Math.max(from, text.trimEnd().length)), hint);
}
