import { Matrix, pseudoInverse } from "ml-matrix";
import { test } from "uvu";
import { LeastSquares } from "../../../runtime/steady/least-squares.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

test("equals the pseudo-inverse at every rank", () => {
  const random = seededRandom(3);
  const draw = (rows, columns) => Matrix.rand(rows, columns, { random }).sub(0.5);
  for (let n = 1; n <= 7; n++) {
    const solver = new LeastSquares(n);
    for (let rank = n; rank >= 0; rank--) {
      const a = rank === 0 ? Matrix.zeros(n, n) : draw(n, rank).mmul(draw(rank, n));
      const scales = Float64Array.from({ length: n }, () => 0.1 + 5 * random());
      const b = draw(n, 1);
      const x = Float64Array.from(b.to1DArray());
      solver.factor(Float64Array.from(a.to1DArray()), scales);
      solver.solveVector(x);
      const want = pseudoInverse(a.mmul(Matrix.diag([...scales])), 1e-11).mmul(b);
      assertNear(x, want.to1DArray(), 1e-8, `size ${n}, rank ${rank}`);
    }
  }
});

test.run();
