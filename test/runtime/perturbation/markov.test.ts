import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/index.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const EQUATIONS = "x = 0.3*x(-1) + 0.6*x(+1) - 0.2*(r - p(+1)) + a; p = 0.9*p(+1) + 0.1*x + b(+1); r = 0.5*r(-1) + p;";
const COVARIANCE = (a, b) => `shocks; var ${a} = 1; var ${b} = 4; corr ${a}, ${b} = 0.3; end;`;
const given = modelFrom(`var x p r; varexo a b; model(linear); ${EQUATIONS} end; ${COVARIANCE("a", "b")}`);

test("the Sylvester route equals the process written as equations, with real and with complex roots", () => {
  for (const persistence of [
    [
      [0.9, 0],
      [0.2, 0.5],
    ],
    [
      [0.7, -0.6],
      [0.5, 0.6],
    ],
    [
      [1, 0],
      [0, 0],
    ],
  ]) {
    const [[aa, ab], [ba, bb]] = persistence;
    const process = `a = ${aa}*a(-1) + ${ab}*b(-1) + e; b = ${ba}*a(-1) + ${bb}*b(-1) + u;`;
    const written = modelFrom(
      `var x p r a b; varexo e u; model(linear); ${EQUATIONS} ${process} end; ${COVARIANCE("e", "u")}`,
    );
    // Without stages, QZ sees the process too.
    const whole = createSolver({ ...written, stages: [] }).solve();
    const markov = createSolver(given, { persistence }).solve();
    assertNear(markov.gu.slice(0, 3).flat(), whole.gu.slice(0, 3).flat(), 1e-11);
    assertNear(markov.irf("a").x, whole.irf("e").x, 1e-11);
    assertNear(markov.simulate({ periods: 30 }).p, whole.simulate({ periods: 30 }).p, 1e-10);
    assertNear(markov.moments({ hpFilter: 1600 }).variance.r, whole.moments({ hpFilter: 1600 }).variance.r, 1e-10);
    assertNear(createSolver(written).solve().gy.flat(), whole.gy.flat(), 1e-11);
  }
});

test("a process that outgrows the discounting, or has the wrong shape, is refused", () => {
  assert.throws(
    () =>
      createSolver(given, {
        persistence: [
          [9, 0],
          [0, 0],
        ],
      }).solve(),
    (error) => error.code === "no-stable-solution",
  );
  assert.throws(() => createSolver(given, { persistence: [[1]] }), /2 rows of 2 numbers/);
});

test.run();
