import { solveLyapunov } from "../../../runtime/linalg/lyapunov.js";
import { copyOf, transpose } from "../../../runtime/linalg/matrix.js";
import { Schur } from "../../../runtime/linalg/schur.js";
import { assertNear } from "../../support/near.js";
import { SIZES, fromRows, onBothPaths, product, randomMatrix, tabulate } from "./support.js";

const test = onBothPaths("Lyapunov");

test("satisfies X = TXTᵀ + C with a symmetric X", (random) => {
  for (const n of SIZES) {
    const schur = new Schur(n);
    schur.decompose(tabulate(n, n, () => (2 * random() - 1) / Math.sqrt(n)));
    const root = randomMatrix(random, n, 3);
    const c = product(root, transpose(root));
    const x = copyOf(c);
    solveLyapunov(schur.t, x);
    assertNear(
      x.data,
      product(schur.t, x, transpose(schur.t)).data.map((entry, at) => entry + c.data[at]),
      1e-12,
    );
    assertNear(x.data, transpose(x).data, 0);
  }
});

test("gives the variance of an AR(2) with complex roots", () => {
  const [a, b] = [1.2, -0.8];
  const x = fromRows([
    [1, 0],
    [0, 0],
  ]);
  solveLyapunov(
    fromRows([
      [a, b],
      [1, 0],
    ]),
    x,
  );
  const variance = (1 - b) / ((1 + b) * ((1 - b) ** 2 - a ** 2));
  const covariance = (variance * a) / (1 - b);
  assertNear(x.data, [variance, covariance, covariance, variance], 1e-14);
});

test.run();
