import { stripVTControlCharacters } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatDiagnostic } from "../../../runtime/report/diagnostic.js";

const style = { color: false, width: 60 };
const error = { severity: "error", code: "syntax", message: "Wrong.", file: "a.mod", line: 7 } as const;

function quoteAndCaret(sourceLine, column = sourceLine.indexOf("?") + 1) {
  return formatDiagnostic({ ...error, sourceLine, column }, style)
    .split("\n")
    .slice(-2);
}

test("shows the message, the place, the line, a caret and the hint", () => {
  const diagnostic = { ...error, message: "Wrong.\nBecause.", column: 5, sourceLine: "y = rh;", hint: "Try rho." };
  const text = formatDiagnostic(diagnostic, style);
  assert.equal(text.split("\n"), [
    "error [syntax]: Wrong.",
    "  Because.",
    "",
    "  a.mod:7:5",
    "    7 │ y = rh;",
    "      ╵     ^",
    "",
    "  Hint: Try rho.",
  ]);
  const colored = formatDiagnostic(diagnostic, { ...style, color: true });
  assert.is.not(colored, text);
  assert.is(stripVTControlCharacters(colored), text);
});

test("leaves out what it does not know", () => {
  assert.is(formatDiagnostic({ severity: "note", code: "c", message: "m" }, style), "note [c]: m");
  assert.is(formatDiagnostic(error, style), "error [syntax]: Wrong.\n\n  a.mod:7");
});

test("keeps the caret under its column, after tabs and in long lines", () => {
  const long = "x + ".repeat(500);
  for (const line of ["\ty =\t?\t1", "\x1b[2J ?", `?${long}`, `${long}?`, `${long}?${long}`]) {
    const [quote, caret] = quoteAndCaret(line);
    assert.is(quote[caret.indexOf("^")], "?");
    assert.ok(quote.length <= style.width && !quote.includes("\x1b") && !quote.includes("\t"));
  }
});

test("counts a wide character as two columns, and can point past the end", () => {
  assert.equal(quoteAndCaret("消費?"), ["    7 │ 消費?", "      ╵     ^"]);
  assert.equal(quoteAndCaret("ab", 3), ["    7 │ ab", "      ╵   ^"]);
});

test.run();
