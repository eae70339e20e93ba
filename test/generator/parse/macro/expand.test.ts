import { test } from "uvu";
import * as assert from "uvu/assert";
import { readDefinition } from "../../../../generator/parse/macro/defines.js";
import { expandMacros } from "../../../../generator/parse/macro/expand.js";
import { SourceFile } from "../../../../generator/parse/source.js";
import { runText } from "../../../support/model.js";

const expand = (text, options = {}) => expandMacros(new SourceFile("m.mod", text), options).source.text.trim();
const withFiles = (files, more = {}) => ({ file: "models/m.mod", readFile: (path) => files[path], ...more });

test("expressions have the values that Dynare's preprocessor gives them", () => {
  const cases = {
    "1/3": "0.333333333333333",
    '[1,"x",(1,2),true]': "[1, x, (1, 2), true]",
    "-2^2": "-4",
    "1==true": "false",
    "2 in 1:3": "true",
    "1:2+1": "[1, 2, 3]",
    "0:0.1:0.3": "[0, 0.1, 0.2]",
    "6:-2.1:-1": "[6, 3.9, 1.8, -0.3]",
    "[1,2]|[2,3]": "[1, 2, 3]",
    "[1,1,2]&[2,1,1]": "[2, 1, 1]",
    "(1:4)-[2,3]": "[1, 4]",
    '(1:2)*(1:1)*["a"]': "[(1, 1, a), (2, 1, a)]",
    "mod(-1,3) + round(-2.5)": "-4",
    '"abcd"[2:3] + (string) 0.1': "bc0.1",
    '(real) "1" + 2': "3",
    "(array) 5 + (array) 6": "[5, 6]",
    "[i in 1:5 when mod(i,2) == 0]": "[2, 4]",
    "[(j, i+1) for (i,j) in (1:2)^2 when i <= j]": "[(1, 2), (2, 2), (2, 3)]",
    'length("ab") + sum(1:4) + gamma(5)': "36",
    "abs(gamma(0.5)^2 - acos(-1)) < 1e-13 && isempty([]) && !isreal(true)": "true",
  };
  for (const [expression, text] of Object.entries(cases)) assert.is(expand(`@{${expression}}`), text, expression);
});

test("loops, choices and functions", () => {
  const text = `@#define f(x) = x + suffix
    @#define suffix = "_" \\\\
      + "t"  // continued
    @#for (name, n) in ["a", "b"] * (1:3) when n != 2
    @#  if name == "a" && n == 1
    first
    @#  elseif !defined(other)
    @{f(name)}@{n}
    @#  else
    never
    @#  endif
    @#endfor
    // @#error "a comment" @{`;
  assert.equal(expand(text).split(/\s+/).slice(0, 4), ["first", "a_t3", "b_t1", "b_t3"]);
});

test("a given variable is seen by @#ifndef, and a @#define that replaces it is warned of", () => {
  const guarded = "@#ifndef n\n@#define n = 1\n@#endif\n@{n}";
  assert.equal([expand(guarded), expand(guarded, { defines: { n: 2 } })], ["1", "2"]);
  assert.is(expand(`// --+ options: nolog -Dn=3 +--\n${guarded}`).at(-1), "3");
  const { diagnostics } = expandMacros(new SourceFile("m.mod", "@#define n = 1\n"), { defines: { n: 2 } });
  assert.is(diagnostics[0].code, "macro-redefined");
  assert.equal(
    [
      ["a", "US"],
      ["b", '["x", 1+1]'],
    ].map(readDefinition),
    [
      ["a", "US"],
      ["b", ["x", 2]],
    ],
  );
});

test("includes are found beside the model, in given folders and through @#includepath", () => {
  const files = { "models/a.inc": "A", "lib/b.inc": "B", "models/more/c.inc": "C" };
  const text = '@#include "a.inc"\n@#include "b" + ".inc"\n@#includepath "more"\n@#include "c.inc"';
  const { source } = expandMacros(new SourceFile("models/m.mod", text), withFiles(files, { includePaths: ["lib"] }));
  assert.equal(source.text.trim().split(/\s+/), ["A", "B", "C"]);
});

test("an error points into the file that the user wrote", () => {
  const files = { "models/eq.inc": "\n@#for i in 1:2\ny@{i} = 1 + oops;\n@#endfor\n" };
  const { error } = runText('var y1 y2;\nmodel;\n@#include "eq.inc"\nend;', {}, withFiles(files));
  assert.equal([error.file, error.line, error.column, error.sourceLine], ["models/eq.inc", 3, 13, "y@{i} = 1 + oops;"]);
});

test("faults of the macros have their own place and cause", () => {
  const cases = {
    "@#define count = 1\n@{cuont}": ["undeclared-name", 2, 'Did you mean "count"'],
    '\n@#error "no " + "way"': ["macro", 2, "no way"],
    "\n@#if 1\n": ["syntax", 2, "never closed"],
    "@#endfor": ["syntax", 1, "no @#for"],
    "@#defnie x = 1": ["syntax", 1, '"define"'],
    '@{1 + "a"}': ["macro", 1, "a real and a string"],
    "@{[1][2]}": ["macro", 1, "no element 2"],
    '@#include "absent.inc"': ["macro", 1, "absent.inc"],
    "\n\n@{1 +}": ["syntax", 3, "a value"],
  };
  for (const [text, [code, line, words]] of Object.entries(cases)) {
    const { error } = runText(text);
    assert.equal([error.code, error.line], [code, line], text);
    assert.match(error.message, words);
  }
});

test.run();
