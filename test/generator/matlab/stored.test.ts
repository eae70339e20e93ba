import { readFileSync } from "node:fs";
import { zlibSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readStoredValues } from "../../../generator/matlab/stored/index.js";
import { Beyond } from "../../../generator/matlab/values.js";
import { runText } from "../../support/model.js";
import { seededRandom } from "../../support/random.js";

const stored = (name) => readFileSync(new URL(`../../fixtures/stored/${name}.mat`, import.meta.url));

function run(code, files) {
  const text = `var y; parameters a;\n${code}\na = h;\nmodel; y = a; end; steady;`;
  const { last, error } = runText(text, {}, { readFile: (path) => files[path] });
  return error?.message ?? last.steadyState.y;
}

test("every level gives numbers, matrices by their columns, and strings", () => {
  for (const name of ["level4", "level5", "compressed", "text"])
    assert.is(
      run("load data\nh = x + 10*m(2, 1) + 100*m(1, 3) + 1000*strcmp(name, 'abc');", { "data.mat": stored(name) }),
      1340.25,
      name,
    );
});

test("structures, cells and masks come whole", () => {
  for (const name of ["level5", "compressed", "text"]) {
    const code =
      "d = load('data.mat'); v = [5 6]; h = d.s.inner.value + 10*d.c{3}(2) + 100*v(d.flags) + 1000*strcmp(d.c{2}, 'two');";
    assert.is(run(code, { "data.mat": stored(name) }), 1547, name);
  }
  assert.is(
    run("load data many small sp\nh = sum([many.a]) + 10*small(1) + 100*sp(1, 2) + exist('x', 'var');", {
      "data.mat": stored("compressed"),
    }),
    873,
  );
});

test("a value that we cannot hold stops only code that needs it", () => {
  assert.match(run("load data\nh = cube(1);", { "data.mat": stored("level5") }), "three dimensions");
  assert.match(run("load data\nh = z;", { "data.mat": stored("level5") }), "complex");
});

test("a table of numbers takes its file's name", () => {
  assert.is(run("load table.txt\nh = table(2, 1);", { "table.txt": "% a comment\r\n1, 2\r\n3.5D0\t4\r\n" }), 3.5);
  assert.match(run("h = load('table.txt');", { "table.txt": "1 2\n3" }), "rows differ");
});

test("version 7.3 gets the way out, and a file that inflates without end is refused", () => {
  const header = stored("level5").subarray(0, 128);
  const newer = Buffer.concat([Buffer.from("MATLAB 7.3 MAT-file".padEnd(124)), header.subarray(124)]);
  assert.match(run("load data\nh = x;", { "data.mat": newer }), "save(file, '-v7')");
  const packed = zlibSync(new Uint8Array(2 ** 28 + 8), { level: 1 });
  const bomb = Buffer.concat([header, new Uint8Array(Uint32Array.of(15, packed.length).buffer), packed]);
  assert.match(run("load data\nh = x;", { "data.mat": bomb }), "more than 256 MB");
});

test("a mutated file is read or refused, never an internal error", () => {
  const random = seededRandom(3);
  let refused = 0;
  for (let trial = 0; trial < 2000; trial++) {
    const bytes = Uint8Array.from(stored(["level4", "level5", "compressed", "text"][trial % 4]));
    for (let edits = 0; edits <= trial % 3; edits++)
      bytes[Math.floor(random() * bytes.length)] = [0, 255, 127, 256 * random()][Math.floor(4 * random())];
    try {
      readStoredValues("data.mat", trial % 7 === 0 ? bytes.subarray(0, random() * bytes.length) : bytes);
    } catch (error) {
      assert.instance(error, Beyond, `${trial}: ${error.stack}`);
      refused++;
    }
  }
  assert.ok(refused > 200 && refused < 1900);
});

test.run();
