import { test } from "uvu";
import * as assert from "uvu/assert";
import { useWebAssembly } from "../../../runtime/linalg/kernels.js";
import { randomLinear, solveLinear } from "../../support/linear-model.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

test("a forward-looking variable is the present value of its driver", () => {
  const solution = solveLinear("y x s", "e", "x = 0.8*x(-1) + e; y = 0.5*y(+1) + x; s = y + 2*x;");
  const impact = [1 / 0.6, 1, 1 / 0.6 + 2];
  assertNear(solution.gu.flat(), impact, 1e-14);
  assertNear(
    solution.gy.flat(),
    impact.map((value) => 0.8 * value),
    1e-14,
  );
  assertNear(
    solution.eigenvalues.map(({ modulus }) => modulus),
    [0.8, 2],
    1e-14,
  );
  assert.equal(solution.determinacy, { verdict: "determinate", explosiveRoots: 1, forwardVariables: 1 });
});

test("a mixed variable follows the stable root of its quadratic", () => {
  const { gy, gu } = solveLinear("y", "e", "y = 0.3*y(-1) + 0.6*y(+1) + e;");
  const root = (1 - Math.sqrt(1 - 4 * 0.18)) / 1.2;
  assertNear([gy[0][0], gu[0][0]], [root, root / 0.3], 1e-14);
});

test("purely backward, forward and static models, and one without shocks", () => {
  const backward = solveLinear("y", "e", "y = y(-1) - 0.5*y(-2) + e;");
  assertNear(backward.irf("e", { periods: 5 }).y, [1, 1, 0.5, 0, -0.25], 1e-14);
  assertNear(
    backward.eigenvalues.flatMap(({ re, im }) => [re, im]),
    [0.5, 0.5, 0.5, -0.5],
    1e-14,
  );
  for (const equation of ["y = 0.5*y(+1) + 2*e;", "y = 2*e;"]) {
    const solution = solveLinear("y", "e", equation);
    assertNear(solution.irf("e", { periods: 2 }).y, [2, 0], 1e-14);
    assertNear(solution.moments().variance.y, 4, 1e-14);
    assertNear(solution.simulate({ periods: 2, shocks: { e: [1, 3] } }).y, [2, 6], 1e-14);
    assert.is(solution.gy[0].length, 0);
  }
  const calm = solveLinear("y", "", "y = 0.5*y(-1);");
  assertNear(calm.simulate({ periods: 2, initial: { y: 4 } }).y, [2, 1], 1e-14);
  assert.is(calm.moments().variance.y, 0);
});

test("a variable may be absent from the current period", () => {
  const solution = solveLinear("q y z", "e", "z = 0.7*z(-1) + e; y = q(-1) + z; y(+1) = 0.5*y + z;");
  // q = E y(+1) − E z(+1) = 0.5·q(-1) + 0.8·z.
  assertNear(solution.irf("e", { periods: 2 }).q, [0.8, 0.4 + 0.56], 1e-14);
  assert.is(solution.eigenvalues.at(-1).modulus, Infinity);
});

test("the rule and its moments do not depend on the units of variables or equations", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const draw = seededRandom(100 + seed);
    const wild = () => 10 ** (20 * draw() - 10);
    const plain = randomLinear(seededRandom(seed), 4 + seed, 3).solution;
    const { solution, units } = randomLinear(seededRandom(seed), 4 + seed, 3, wild, wild);
    const [got, want] = [solution.irf("e0", { periods: 4 }), plain.irf("e0", { periods: 4 })];
    const [gotVariance, wantVariance] = [solution.moments().variance, plain.moments().variance];
    plain.variables.forEach((name, j) => {
      assertNear(
        got[name].map((value) => value * units[j]),
        want[name],
        1e-9,
        `seed ${seed}, ${name}`,
      );
      assertNear(gotVariance[name] * units[j] ** 2, wantVariance[name], 1e-9, `seed ${seed}, variance of ${name}`);
    });
  }
});

test("a faint coefficient counts in full where it is the only link", () => {
  const steered = solveLinear("x y", "e", "x = 2*x(-1) + 1e-14*y + e; y = 2*y(+1);");
  // y must offset the explosive x: with y = a·x(-1) + b·e and x's root at 0.5, a = -1.5e14.
  assertNear(steered.gy.flat(), [0.5, -1.5e14], 1e-12);
  const { variance } = solveLinear("p r", "e", "p = p(-1) + 1e13*e; r = 0.5*r(-1) + 1e-13*p;").moments();
  assert.ok(Number.isNaN(variance.r));
});

test("derivatives that are rounding noise do not blur a true coupling", () => {
  const equations = `z = 0.9*z(-1) + e + 1e-17*(a + b + c + y + y(+1) + a(-1));
    y = 0.5*y(+1) + z; a = 0.5*a(-1) + y; b = 0.5*b(+1) + a; c = 0.5*c(-1) + b;`;
  const { y, z } = solveLinear("a b c y z", "e", equations).irf("e", { periods: 2 });
  assertNear([...z, ...y], [1, 0.9, 1 / 0.55, 0.9 / 0.55], 1e-12);
});

test("the plain path gives the same solution as WebAssembly", () => {
  const numbers = () => {
    const { solution } = randomLinear(seededRandom(7), 40, 5);
    const moments = [solution.moments(), solution.moments({ hpFilter: 1600 })];
    const variances = moments.flatMap(({ variance }) => Object.values(variance));
    return [...solution.gy.flat(), ...solution.gu.flat(), ...variances, ...solution.simulate({ periods: 9 }).v3];
  };
  const want = numbers();
  useWebAssembly(false);
  try {
    assertNear(numbers(), want, 1e-11);
  } finally {
    useWebAssembly(true);
  }
});

test.run();
