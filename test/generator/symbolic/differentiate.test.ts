import { test } from "uvu";
import * as assert from "uvu/assert";
import { dynamicFunctions, finiteDifference } from "../../support/dynamic.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";
import { randomExpression } from "../../support/random-expression.js";
import { seededRandom } from "../../support/random.js";

const LEAVES = ["x", "x(-1)", "x(+1)", "y", "y(-1)", "e", "a", "STEADY_STATE(y)"];
const slopeOf = (expression, x) =>
  -dynamicFunctions(modelFrom(`var x y; model; x = x(-1); y = ${expression}; end;`)).jacobian([
    0,
    0,
    x,
    0,
    0,
    0,
  ])[1][2] + 0;

test("random expressions agree with finite differences", () => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 150; trial++) {
    const [local, first] = [2, 3].map((depth) => randomExpression(random, LEAVES, depth));
    const second = randomExpression(random, [...LEAVES, "shared"], 2);
    const text = `var x y; varexo e; parameters a; a = 0.6; model; # shared = ${local}; x(+1) = ${first}; y(+1) = ${second}; end;`;
    const { size, residual, jacobian } = dynamicFunctions(modelFrom(text));
    const point = Array.from({ length: size }, () => 2 * random() - 1);
    const rows = jacobian(point);
    for (let column = 0; column < size; column++) {
      assertNear(
        rows.map((row) => row[column]),
        finiteDifference(residual, point, column, 1e-4),
        1e-8,
        text,
      );
    }
  }
});

test("second and third derivatives agree with differences of the order below", () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 40; trial++) {
    const [first, second] = [2, 2].map((depth) => randomExpression(random, LEAVES, depth));
    const model = modelFrom(
      `var x y; varexo e; parameters a; a = 0.6; model; x(+1) = ${first}; y(+1) = ${second} + (2 + x)^a; end;`,
      { order: 3 },
    );
    const { size, p, steady } = dynamicFunctions(model);
    const orders = [
      {
        sparsity: model.dynamic.sparsity.map((row) => row.map((column) => [column])),
        evaluate: model.dynamic.jacobian,
      },
      ...model.higher.derivatives,
    ];
    const keys = orders.map(({ sparsity }) =>
      sparsity.flatMap((entries, row) => entries.map((columns) => [row, columns])),
    );
    const valuesOf = (order) => (point) => {
      const out = new Float64Array(keys[order].length);
      orders[order].evaluate(Float64Array.from(point), p, steady, out);
      return out;
    };
    const point = Array.from({ length: size }, () => 2 * random() - 1);
    for (const order of [1, 2]) {
      const exact = new Map(Array.from(valuesOf(order)(point), (value, k) => [String(keys[order][k]), value]));
      for (let column = 0; column < size; column++) {
        const wanted = keys[order - 1].map(
          ([row, columns]) => exact.get(String([row, [...columns, column].sort((a, b) => a - b)])) ?? 0,
        );
        assertNear(wanted, finiteDifference(valuesOf(order - 1), point, column, 1e-4), 1e-7, `${first}; ${second}`);
      }
    }
  }
});

test("at a tie, max and min follow their second argument", () => {
  assert.is(slopeOf("max(x, 2*x)", 0), 2);
  assert.is(slopeOf("min(x, 3*x)", 0), 3);
});

test("abs and sign are flat at zero, and comparisons everywhere", () => {
  assert.is(slopeOf("abs(x) + sign(x) + (x > 0)", 0), 0);
  assert.is(slopeOf("abs(x)", -2), -1);
});

test("a long product is differentiated like a short one", () => {
  const factors = Array.from({ length: 100 }, (_, i) => `${i % 4 === 3 ? "/" : "*"}(x + 0)`);
  assertNear(slopeOf(`1${factors.join("")}`, 1.01), 50 * 1.01 ** 49, 1e-12);
});

test.run();
