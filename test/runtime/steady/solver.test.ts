import { test } from "uvu";
import * as assert from "uvu/assert";
import { staticResiduals } from "../../../runtime/steady/residuals.js";
import { createSteadyStateSolver } from "../../../runtime/steady/solver.js";
import { seededRandom } from "../../support/random.js";
import { equations, solveSteady, steadyFailure } from "../../support/steady.js";

function assertValues(got, want, tolerance = 1e-12) {
  for (const [name, value] of Object.entries<number>(want)) {
    assert.ok(Math.abs(got[name] - value) <= tolerance * (Math.abs(value) || 1), `${name}: ${got[name]} ≠ ${value}`);
  }
}

const GROWTH = equations(
  "c k h y",
  `1/c = 0.99/c(+1) * (0.36*y(+1)/k + 0.975);
   2*c/(1-h) = 0.64*y/h;
   y = k(-1)^0.36 * h^0.64;
   k = 0.975*k(-1) + y - c;`,
);

function growthSolution() {
  const capitalOutput = 0.36 / (1 / 0.99 - 0.975);
  const consumptionShare = 1 - 0.025 * capitalOutput;
  const h = 0.64 / (0.64 + 2 * consumptionShare);
  const y = capitalOutput ** (0.36 / 0.64) * h;
  return { c: consumptionShare * y, k: capitalOutput * y, h, y };
}

test("solves a growth model to full precision without a guess", () => {
  assertValues(solveSteady(GROWTH).values, growthSolution());
});

test("solves it from guesses that are wrong by up to a factor of 20", () => {
  const random = seededRandom(1);
  const want = growthSolution();
  for (let trial = 0; trial < 30; trial++) {
    const guess = Object.entries(want).map(([name, value]) => `${name} = ${value * 20 ** (2 * random() - 1)};`);
    assertValues(solveSteady(`${GROWTH} initval; ${guess.join(" ")} end;`).values, want);
  }
});

test("finds the root that Newton's method reaches from the guess", () => {
  for (const [guess, y] of [
    [0.8, 1],
    [2.2, 2],
    [10, 3],
  ]) {
    assertValues(solveSteady(equations("y", "(y-1)*(y-2)*(y-3) = 0;", `y = ${guess};`)).values, { y });
  }
});

test("recovers from steps that diverge or leave the domain, and from starts without a slope", () => {
  assertValues(solveSteady(equations("y", "atan(y - 1) = 0;", "y = 30;")).values, { y: 1 });
  assertValues(solveSteady(equations("y", "log(y) = -20;", "y = 5;")).values, { y: Math.exp(-20) });
  assertValues(solveSteady(equations("y", "y^2 = 4;")).values, { y: 2 });
  assertValues(solveSteady(equations("y", "sqrt(y) = 3;")).values, { y: 9 });
  assertValues(solveSteady(equations("y", "log(-y) = 1;")).values, { y: -Math.E });
  assertValues(solveSteady(equations("a b", "log(a - b) = 0; a + 2*b = 7;")).values, { a: 3, b: 2 });
});

test("is as accurate in any units", () => {
  for (const unit of [1e-9, 1, 1e9]) {
    for (const factor of [1e-15, 1, 1e15]) {
      const text = `${factor}*(a/${unit})^2 = ${factor}*2*b; b^3 + a/${unit} = 10;`;
      assertValues(solveSteady(equations("a b", text, `a = ${unit}; b = 1;`)).values, { a: 2 * unit, b: 2 });
    }
  }
});

test("finds repeated roots, and roots at a kink", () => {
  assertValues(solveSteady(equations("y", "(y - 2)^2 = 0;")).values, { y: 2 }, 1e-7);
  assertValues(solveSteady(equations("y", "y^2 = 0;", "y = 1;")).values, { y: 0 });
  assertValues(solveSteady(equations("y", "min(y, 5) = 5;")).values, { y: 5 });
});

test("never accepts a solution at infinity, or beside a pole", () => {
  for (const text of ["exp(y) = 0", "1/y = 0", "exp(y) + x = 1", "1/y + x = 1", "exp(-y^2) = 0", "sqrt(y) + x = 0"]) {
    for (const options of [{}, { tolerance: 1e-5 }, { maxIterations: 2000 }]) {
      assert.is(steadyFailure(equations("x y", `x = 1; ${text};`, "y = 0.5;"), options).code, "steady-state", text);
    }
  }
});

test("leaves a variable with a unit root at its guess", () => {
  const priceLevel = equations("p pi", "p = p(-1) + pi - 1; pi = 0.5*pi(-1) + 0.5;", "p = 7;");
  assertValues(solveSteady(priceLevel).values, { p: 7, pi: 1 });
});

test("sees a unit root through the rounding of its coefficients", () => {
  const text = `var y z; parameters a b c; a = 0.1; b = 0.2; c = 0.7;
    model; y = a*y(-1) + b*y(-2) + c*y(-3) + z; z = 0.5*z(-1); end; initval; y = 7; z = 1; end;`;
  assertValues(solveSteady(text).values, { y: 7, z: 0 });
});

test("takes the shortest step where equations repeat each other", () => {
  const { values } = solveSteady(equations("a b", "a + 2*b = 5; 3*a + 6*b = 15;"));
  assertValues(values, { a: 1, b: 2 });
});

test("solves the whole system when one block's answer does not suit the next", () => {
  const { values } = solveSteady(equations("a b", "a*(a - 3) = 0; exp(b) = a - 2;", "a = 0.1;"));
  assertValues(values, { a: 3, b: 0 });
});

test("fills the auxiliary variables", () => {
  const { y } = solveSteady(equations("k", "k = 0.5*k(-3) + 2;"));
  assert.equal([...y], [4, 4, 4]);
});

test("spends one residual evaluation on an exact guess near 0", () => {
  const { model, y, x, p } = solveSteady(equations("y", "y = 0.5*y(-1) + 0.25;"));
  const calls = [];
  const sections = model.static.sections.map((section) => ({
    ...section,
    residual: (...args) => (calls.push("residual"), section.residual(...args)),
    jacobian: () => calls.push("jacobian"),
  }));
  createSteadyStateSolver({ ...model, static: { ...model.static, sections } }, () => {}).solve(y, x, p, {});
  assert.equal(calls, ["residual"]);
});

test("stops at the iteration limit", () => {
  assert.is(steadyFailure(GROWTH, { maxIterations: 1 }).code, "steady-state");
});

const closedForm = (body, level = 1) => `var y z; parameters a;
  model; y = a*${level}; z^2 = 2*y; end; initval; z = ${Math.sqrt(4 * level)}; end; steady_state_model; ${body} end;`;

test("a closed form writes parameters, and keeps the variables that it leaves out", () => {
  const { values, model, y, x, p } = solveSteady(closedForm("a = 2; y = a;"));
  assert.equal(values, { y: 2, z: 2 });
  assert.equal([...p], [2]);
  assert.equal([...staticResiduals(model, y, x, p)], [0, 0]);
});

test("a closed form is held to 1e-5, to the rounding of large terms, or to the given tolerance", () => {
  assert.is(solveSteady(closedForm("a = 2; y = 2.000001;")).values.y, 2.000001);
  assert.is(solveSteady(closedForm("a = 2; y = 2e15 + 1;", 1e15)).values.y, 2e15 + 1);
  assert.is(solveSteady(closedForm("a = 2; y = 2.001;"), { tolerance: 0.01 }).values.y, 2.001);
  assert.is(steadyFailure(closedForm("a = 2; y = 2.001;")).code, "steady-state");
  assert.is(steadyFailure(closedForm("a = 2; y = 2.000001;"), { tolerance: 1e-9 }).code, "steady-state");
});

test("nocheck concerns only a closed form, and warns if that does not fit", () => {
  assert.is(solveSteady(equations("y", "y = 2;", "y = 3;"), { noCheck: true }).values.y, 2);
  assert.is(steadyFailure(equations("y", "y = y(-1) + 1;"), { noCheck: true }).code, "steady-state");
  const given = solveSteady(closedForm("a = 2; y = 3;"), { noCheck: true });
  assert.is(given.values.y, 3);
  assert.match(given.warnings[0], /equation 1 \(line \d+\): residual 1 /);
  assert.equal(solveSteady(closedForm("a = 2; y = a;"), { noCheck: true }).warnings, []);
});

test("a closed form that passes Dynare's absolute test, and is wrong by half, gets a warning", () => {
  assert.match(solveSteady(closedForm("a = 2; y = 3e-6;", 1e-6)).warnings[0], "not a steady state");
});

test("a [static] equation must agree with its [dynamic] partner", () => {
  const tagged = (persistence) => equations("y", `[static] y = 3; [dynamic] y = ${persistence}*y(-1);`);
  assert.is(solveSteady(tagged(1)).values.y, 3);
  assert.match(steadyFailure(tagged(0.5)).message, "residual of 1.5");
});

test.run();
