import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/perturbation/solver.js";
import { failure, solveLinear } from "../../support/linear-model.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

test("too few explosive roots are indeterminacy, with the roots as evidence", () => {
  const error = failure("indeterminacy", () => solveLinear("y x", "e", "x = 0.25*x(-1) + e; y = 2*y(+1) + x;"));
  assert.match(error.message, "0 explosive roots for 1 forward-looking variable.");
  assert.equal(error.evidence.forwardVariables, ["y"]);
  assertNear(
    error.evidence.roots.map(({ re }) => re),
    [0.25, 0.5],
    1e-14,
  );
});

test("too many leave no stable solution, and the right number in the wrong place fails the rank condition", () => {
  const error = failure("no-stable-solution", () => solveLinear("y x", "e", "x = 2*x(-1) + e; y = 0.5*y(+1) + x;"));
  assert.is(error.evidence.explosiveRoots, 2);
  for (const link of ["", "+ x", "+ 1e9*x"]) {
    failure("rank-condition", () => solveLinear("y x", "e", `x = 1.5*x(-1) + e; y = 2*y(+1) ${link};`));
  }
});

test("a singular model names the equations that depend on each other", () => {
  const sum = "(x + 0.7*y - 0.5*x(-1) - 0.3*y(+1) - z)";
  for (const factor of [2, 0.1, 3e11]) {
    const equations = `z = 0.5*z(-1) + e;\n${sum} = 0;\n${factor}*${sum} = 0;`;
    const error = failure("singular-model", () => solveLinear("x y z", "e", equations));
    assert.match(error.message, "Equations 2 (line 4), 3 (line 5) depend on each other.\nLeft free: x, y.");
    assert.is(error.diagnostics[0].line, 5);
  }
});

test("static variables that appear only as a sum are left free", () => {
  const equations = "z = 0.5*z(-1) + a + b + e; a + b = 0.1*z; z(+1) = 3*(a + b);";
  assert.match(failure("singular-model", () => solveLinear("a b z", "e", equations)).message, "Left free: a, b.");
});

test("an infinite derivative names its equation and variable", () => {
  const model = modelFrom(`var x y; varexo e; model;
    x = 0.5*x(-1) + e;
    [name='root'] y = sqrt(x(-1));
    end; steady_state_model; x = 0; y = 0; end;`);
  const error = failure("not-differentiable", () => createSolver(model).solve());
  assert.match(error.message, "equation 2 (root, line 3) with respect to x(-1) is -Infinity");
  assert.match(error.message, /^x = 0 in the steady state/);
  assert.is(error.diagnostics[0].line, 3);
  assert.equal(error.evidence.values, { x: 0, y: 0 });
});

test("a covariance matrix must be positive semidefinite", () => {
  const withShocks = (block: string) =>
    failure("invalid-covariance", () => solveLinear("y", "a b c", "y = a + b + c;", `shocks; ${block} end;`));
  const pair = withShocks("var a, b = 2;");
  assert.match(pair.message, "covariance of a and b is 2");
  assert.is(pair.diagnostics[0].line, 6);
  assert.match(withShocks("corr a, b = 0.9; corr a, c = 0.9; corr b, c = -0.9;").message, "semidefinite");
});

test.run();
