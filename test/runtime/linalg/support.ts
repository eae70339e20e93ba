import { Matrix } from "ml-matrix";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { useWebAssembly, usesWebAssembly } from "../../../runtime/linalg/kernels.js";
import { type Dense, dense, identity, maxAbs, transpose } from "../../../runtime/linalg/matrix.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

export type Random = () => number;

export const SIZES = [0, 1, 2, 3, 4, 5, 6, 7, 8, 13, 33, 70];

/** A suite whose tests run twice, with the same random numbers: on the SIMD kernels and on the plain ones. */
export function onBothPaths(title: string) {
  const group = suite(title);
  group.after.each(() => useWebAssembly(true));
  const test = (name: string, body: (random: Random) => void) => {
    for (const simd of [true, false]) {
      group(`${name} (${simd ? "SIMD" : "plain"})`, () => {
        useWebAssembly(simd);
        assert.is(usesWebAssembly(), simd);
        body(seededRandom(name.length));
      });
    }
  };
  return Object.assign(test, { run: () => group.run() });
}

export function tabulate(rows: number, cols: number, entry: (i: number, j: number) => number): Dense {
  const data = Float64Array.from({ length: rows * cols }, (_, at) => entry(Math.floor(at / cols), at % cols));
  return dense(rows, cols, data);
}

export const fromRows = (rows: number[][]) => tabulate(rows.length, rows[0].length, (i, j) => rows[i][j]);
export const toMatrix = (a: Dense) => Matrix.from1DArray(a.rows, a.cols, a.data);

export function randomMatrix(random: Random, rows: number, cols: number, density = 1): Dense {
  return tabulate(rows, cols, () => (random() < density ? 2 * random() - 1 : 0));
}

/** The product by its definition. */
export function product(...factors: Dense[]): Dense {
  return factors.reduce((a, b) =>
    tabulate(a.rows, b.cols, (i, j) => {
      let sum = 0;
      for (let k = 0; k < a.cols; k++) sum += a.data[i * a.cols + k] * b.data[k * b.cols + j];
      return sum;
    }),
  );
}

export function assertOrthogonal(a: Dense): void {
  assertNear(product(a, transpose(a)).data, identity(a.rows).data, 1e-13, "orthogonality");
}

/** Asserts that two matrices agree to rounding, beside the largest entry. */
export function assertSameMatrix(got: Dense, want: Dense, label: string): void {
  const scale = maxAbs(want.data) || 1;
  const scaled = (a: Dense) => a.data.map((entry) => entry / scale);
  assertNear(scaled(got), scaled(want), 2e-13, label);
}

/** Asserts exact zeros below the diagonal, but for one entry in each complex pair. */
export function assertQuasiTriangular(a: Dense, im?: Float64Array): void {
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < i; j++) {
      const paired = im !== undefined && j === i - 1 && im[j] > 0 && im[i] < 0;
      assert.is(a.data[i * a.cols + j] !== 0, paired, `entry (${i}, ${j})`);
    }
  }
}

/** Asserts that two lists of complex numbers are the same, in any order. */
export function assertSameRoots(got: number[][], want: number[][], tolerance: number): void {
  assert.is(got.length, want.length);
  const left = [...got];
  for (const root of want) {
    const distance = ([re, im]: number[]) => Math.hypot(re - root[0], im - root[1]);
    left.sort((a, b) => distance(b) - distance(a));
    assertNear(left.pop()!, root, tolerance, "root");
  }
}
