import { test } from "uvu";
import * as assert from "uvu/assert";
import { dense } from "../../../runtime/linalg/matrix.js";
import { Coefficients } from "../../../runtime/perturbation/coefficients.js";
import { indicesOf } from "../../../runtime/perturbation/indices.js";
import { Refinement } from "../../../runtime/perturbation/refinement.js";
import { RuleResidual } from "../../../runtime/perturbation/residual.js";
import { linearText } from "../../support/linear-model.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

test("the residual exposes a rule that is slightly off, and Newton's steps mend it", () => {
  const model = modelFrom(linearText("y x", "e", "x = 0.99*x(-1) + e; y = 0.99*y(+1) + x;"));
  const indices = indicesOf(model);
  const jacobian = new Float64Array(indices.part.length);
  model.dynamic.jacobian(new Float64Array(7), new Float64Array(0), new Float64Array(3), jacobian);
  const exact = 0.99 / (1 - 0.99 ** 2);
  const guess = dense(1, 1, Float64Array.of(1.001 * exact));
  const coefficients = new Coefficients(indices);
  assert.ok(coefficients.solve(jacobian, guess));
  assert.ok(new RuleResidual(indices).of(coefficients.g, jacobian) > 1e-6);

  assert.ok(new Refinement(indices, coefficients).apply(jacobian, guess, Float64Array.of(1, 1)));
  assertNear(coefficients.g.data[0], exact, 1e-12);
  assert.ok(new RuleResidual(indices).of(coefficients.g, jacobian) < 1e-14);
});

test.run();
