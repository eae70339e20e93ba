import { test } from "uvu";
import * as assert from "uvu/assert";
import { lowRankFactors } from "../../../runtime/linalg/low-rank.js";
import { dense } from "../../../runtime/linalg/matrix.js";
import { multiply } from "../../../runtime/linalg/multiply.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

test("a product with a narrow middle is found again, however its terms differ in size", () => {
  const random = seededRandom(5);
  const drawn = (rows: number, cols: number, shrinking = 1) =>
    dense(
      rows,
      cols,
      new Float64Array(rows * cols).map((_, k) => (random() - 0.5) / shrinking ** (k % cols)),
    );
  for (const rank of [0, 1, 7, 20]) {
    const a = multiply(drawn(45, rank, 3), drawn(rank, 38));
    const [p, q] = lowRankFactors(a, 1e-14, 30);
    assert.is(q.rows, rank);
    assertNear(multiply(p, q).data, a.data, 2e-14);
    if (rank > 1) assert.is(lowRankFactors(a, 1e-14, rank - 1), undefined);
  }
});

test.run();
