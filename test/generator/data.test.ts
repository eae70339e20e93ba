import * as xlsx from "@e965/xlsx";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../generator/run-text.js";
import { matFile } from "../../runtime/report/mat-file.js";

const MODEL = "var a b; varexo e u; model; a = e; b = u; end; shocks; var e = 1; var u = 1; end; varobs a b;";
const SERIES = { a: [1.5, -0.25, 3], b: [2, NaN, 0.0625] };
const QUARTERS = ["1990Q1", "1990Q2", "1990Q3"];

function read(files, options = `datafile='${Object.keys(files)[0]}'`) {
  const { steps, diagnostics } = runText(`${MODEL} calib_smoother(${options});`, { readFile: (path) => files[path] });
  const error = diagnostics.find(({ severity }) => severity === "error");
  return error?.message ?? [steps[0].smoother.data, steps[0].smoother.dates];
}

function workbook(sheets, bookType = "xlsx") {
  const book = xlsx.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    xlsx.utils.book_append_sheet(book, xlsx.utils.aoa_to_sheet(rows, { UTC: true }), name);
  return new Uint8Array(xlsx.write(book, { type: "array", bookType }));
}

const CLEAN = "date,a,b\n1990Q1,1.5,2\n1990Q2,-0.25,\n1990Q3,3,0.0625\n";
const ROWS = [
  ["date", "a", "b"],
  ...[0, 1, 2].map((t) => [new Date(Date.UTC(1990, 3 * t)), SERIES.a[t], SERIES.b[t] || "#N/A"]),
];

test("a table gives the same series and dates however it was saved", () => {
  const forms = {
    clean: CLEAN,
    "UTF-16": new Uint8Array(Buffer.from(`\ufeff${CLEAN.replaceAll("\n", "\r\n")}`, "utf16le")),
    "Windows-1252, a title": new Uint8Array(Buffer.from(`Données à jour\n\n${CLEAN}`, "latin1")),
    "tabs, old line ends": CLEAN.replaceAll(",", "\t").replaceAll("\n", "\r"),
    "decimal commas": CLEAN.replaceAll(",", ";").replaceAll(".", ","),
    "other case, months, NA": "DATE, A, B\n1990-01,1.5,2\n\n1990-04,-0.25,NA\n1990-07,3,0.0625",
    "days first, #N/A": 'when,b,a\n31/03/1990,2,"1.5"\n30/06/1990,#N/A,-0.25\n30/09/1990,0.0625,3',
    "a colon": CLEAN.replaceAll("Q", ":"),
    "a point": CLEAN.replaceAll("Q", "."),
    "a spreadsheet's day numbers": "date,a,b\n32874,1.5,2\n32964,-0.25,NaN\n33055,3,0.0625",
  };
  for (const [form, content] of Object.entries(forms))
    assert.equal(read({ "d.csv": content }), [SERIES, QUARTERS], form);
});

test("workbooks, by sheet and range, or behind a cover", () => {
  for (const type of ["xlsx", "xls"])
    assert.equal(read({ [`d.${type}`]: workbook({ Cover: [["Notes"]], Data: ROWS }, type) }, "datafile=d"), [
      SERIES,
      QUARTERS,
    ]);
  const files = { "d.xlsx": workbook({ Cover: [["Notes"]], Old: ROWS.slice(0, 2), New: [...ROWS, ["sum", 9, 9]] }) };
  assert.equal(read(files, "datafile=d, xls_sheet=New, xls_range=B1:C4"), [SERIES, undefined]);
  assert.match(read(files), "several sheets of d.xlsx: Old, New");
});

test("MAT files and scripts", () => {
  const stored = matFile(Object.entries(SERIES).map(([name, values]) => [name, Float64Array.from(values)]));
  const script = "all = csvread('n.csv', 1, 1); a = all(:,1); b = all(:,2);";
  assert.equal(read({ "d.m": script, "n.csv": CLEAN.replace(",\n", ",NaN\n") })[0], SERIES);
  assert.equal(read({ "d.mat": stored }, "datafile=d")[0], SERIES);
  assert.equal(
    read({ "d.m": "all = [3 2; -0.5 NaN; 6 0.0625];\na = all(:,1)/2; b = all(:,2);" }, "datafile=d")[0],
    SERIES,
  );
});

test("what is missing or ambiguous is named", () => {
  for (const [content, message] of [
    ["a,c\n1,2", /no series b.* It has: a, c/],
    ["a;b\n1,234;2\n2,500;3", /1,234 may start the decimals or group the thousands/],
    ["a,b\n1,2\n,\n3,4", /Line 3 .* may or may not be a period/],
    ["a,b\n1,5,2,5", /4 cells, and the row of names has 2/],
    [CLEAN.replace("1990Q3", "1990Q4"), /1990Q4 follows 1990Q2/],
    ["date,a,b\n1990.5,1,2\n1990.25,1,2\n1990,1,2", /1990.25 follows 1990.5/],
    ["date,a,b\n2020-01-06,1,2\n2020-01-13,1,2\n2020-01-20,1,2\n2020-03-23,1,2", /2020-03-23 follows/],
    ["obs,a,b\n1,1,2\n2,3,4\nMean,2,3", /"Mean" in place of a date/],
    [CLEAN.replace("-0.25", "about 1"), /a is "about 1" in line 3/],
  ] as const)
    assert.match(read({ "d.csv": content }), message);
  assert.match(read({ "d.csv": CLEAN, "d.m": "a = 1;" }, "datafile=d"), "could be d.m or d.csv");
});

test.run();
