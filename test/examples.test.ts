// The first-order examples, against the answers that `npm run fixtures` recorded from Dynare.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, saddlepath } from "./support/cli.js";

const TOLERANCE = 1e-8;

/** Holds every number in `expected` against its place in `actual`, relative to the largest in its list or record. */
function assertAgrees(actual, expected, path: string) {
  assert.ok(actual, `${path} is missing`);
  assert.equal(Object.keys(actual).sort(), Object.keys(expected).sort(), `${path} has other entries`);
  const numbers = Object.values(expected).filter((value) => typeof value === "number");
  const allowed = 1e-12 + TOLERANCE * Math.max(...numbers.map(Math.abs));
  for (const [key, value] of Object.entries(expected)) {
    if (typeof value !== "number") assertAgrees(actual[key], value, `${path}.${key}`);
    else {
      const agrees = typeof actual[key] === "number" && Math.abs(actual[key] - value) <= allowed;
      assert.ok(agrees, `${path}.${key} is ${actual[key]}, and ${value} in Dynare`);
    }
  }
}

for (const fixture of readdirSync(join(ROOT, "test/fixtures/dynare")).filter((name) => name.endsWith(".json"))) {
  const file = fixture.replace(/json$/, "mod");
  const test = suite(file);
  const dynare = JSON.parse(readFileSync(join(ROOT, "test/fixtures/dynare", fixture), "utf8"));
  const { status, stdout, stderr } = saddlepath(["run", join("examples", file), "--json", "-"]);
  const solved = () => JSON.parse(stdout).steps.at(-1);

  test("runs without a warning", () => {
    assert.is(status, 0, stderr);
    assert.equal(JSON.parse(stdout).diagnostics, []);
  });

  for (const field of ["parameters", "steadyState", "irfs"]) {
    test(`has Dynare's ${field}`, () => assertAgrees(solved()[field], dynare[field], field));
  }

  test("has Dynare's roots", () => {
    const moduli = solved().eigenvalues.map(({ modulus }) => modulus);
    const finite = moduli.filter((modulus) => modulus > 1e-2 && modulus < 1e2);
    assertAgrees(finite, dynare.rootModuli, "roots");
  });

  test("has Dynare's policy and transition functions", () => {
    const { variables, terms } = solved().rule;
    assert.equal(variables.slice(0, dynare.variables.length), dynare.variables);
    for (const [factor, column] of Object.entries(dynare.rule)) {
      const term = terms.find(({ of }) => of.length === 1 && of[0] === factor);
      const coefficients = dynare.variables.map((_, row) => (term ? term.coefficients[row] : 0));
      assertAgrees(coefficients, column, factor);
    }
  });

  test("has Dynare's moments", () => {
    for (const [name, values] of Object.entries(dynare.moments)) assertAgrees(solved().moments[name], values, name);
  });

  test.run();
}
