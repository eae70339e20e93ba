import { test } from "uvu";
import * as assert from "uvu/assert";
import { decode } from "../../../generator/parse/decode.js";
import { modelFrom, runText } from "../../support/model.js";

const CLEAN =
  "// Galí\nvar y (long_name='Café');\nparameters a;\na = 3 - 1;\nmodel;\ny = a*2 - 1; % note\nend;\nsteady;\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test("a file gives the same result however it was saved", () => {
  const variants = {
    "byte-order mark": Buffer.from(`\uFEFF${CLEAN}`),
    "UTF-16": utf16(`\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`),
    "UTF-16, big-endian": utf16(`\uFEFF${CLEAN}`).swap16(),
    "UTF-16 with no mark": utf16(CLEAN),
    "Windows-1252": Buffer.from(CLEAN, "latin1"),
    "Windows-1252 dash and space": Buffer.from(CLEAN.replaceAll(" - ", "\xa0\x96\xa0"), "latin1"),
    "mixed encodings": Buffer.concat([Buffer.from("// í\n", "latin1"), Buffer.from(CLEAN)]),
    "old Mac line ends": Buffer.from(CLEAN.replaceAll("\n", "\r")),
    "tabs and no final newline": Buffer.from(CLEAN.replaceAll(" ", "\t").trimEnd()),
    pasted: Buffer.from(CLEAN.replaceAll(" - ", "\u202f−\u00a0").replace("*", "×").replace("'Café'", "‘Café’")),
  };
  for (const [name, bytes] of Object.entries(variants)) {
    assert.equal(runText(decode(bytes)).last?.steadyState, { y: 3 }, name);
    assert.is(modelFrom(decode(bytes)).labels.get("y").longName, "Café", name);
  }
});

test("quoted text keeps its typography", () => {
  assert.is(modelFrom(CLEAN.replace("Café", "Tobin’s q – real")).labels.get("y").longName, "Tobin’s q – real");
});

test("a binary file is called so", () => {
  assert.match(
    runText(decode(Buffer.from("PK\x03\x04\0\0 and much more of the same"))).error.message,
    "not a text file",
  );
});

test.run();
