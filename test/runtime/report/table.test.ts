import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatTable } from "../../../runtime/report/table.js";

const style = { color: false, width: 30 };

test("aligns wide and combining characters", () => {
  const rows = ["消費", "y\u0302", "𝛽", "abc"].map((label) => ({ label, cells: ["1"] }));
  assert.equal(formatTable({ rows }, style).split("\n"), ["  消費  1", "  y\u0302     1", "  𝛽     1", "  abc   1"]);
});

test("wraps into panels that repeat the labels", () => {
  const table = { columns: ["a", "b", "c"], rows: [{ label: "row", cells: ["1.000000", "2.000000", "3.000000"] }] };
  assert.equal(formatTable(table, style).split("\n"), [
    "              a         b",
    "  row  1.000000  2.000000",
    "",
    "              c",
    "  row  3.000000",
  ]);
});

test("cuts a long note, and never a number", () => {
  const rows = [{ label: "c", cells: ["1.5"], note: "consumption of the patient households" }];
  assert.is(formatTable({ rows }, style), "  c  1.5  consumption of the …");
  assert.is(formatTable({ rows }, { color: false, width: 3 }), "  c  1.5");
});

test("shows control characters instead of sending them", () => {
  const rows = [{ label: "c", cells: ["1"], note: "a\x1b[2J\nb\u202e\x9b" }];
  assert.is(formatTable({ rows }, style), "  c  1  a\ufffd[2J b\ufffd\ufffd");
});

test.run();
