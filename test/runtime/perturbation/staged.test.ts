import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/index.js";
import { ROOT } from "../../support/cli.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

// An exogenous block with a cycle, two forward-looking blocks in a row, and variables that only follow.
const LAYERED = modelFrom(`var a b g x p r q k level; varexo e u; parameters phi rho turn discount;
  phi = 1.5; rho = 0.9; turn = 0.3; discount = 0.9;
  model(linear);
  a = rho*a(-1) - turn*b(-1) + e; b = turn*a(-1) + 0.5*b(-1); g = rho*g(-1) + b + u;
  x = 0.3*x(-1) + 0.7*x(+1) - (r - p(+1)) + a(+1); p = 0.2*p(-1) + 0.8*p(+1) + 0.1*x + g; r = 0.5*r(-1) + 0.5*phi*p;
  q = discount*q(+1) + x(+2) - 0.1*k; k = 0.9*k(-1) + 0.1*q(-3); level = level(-1) + p;
  end;`);

const finiteModuli = ({ eigenvalues }) => eigenvalues.map(({ modulus }) => Math.min(modulus, 1e3));

/** Holds the default route against QZ on the whole model, made afresh so that it can have no memory. */
function compareRoutes(model, solver, overrides) {
  const plain = createSolver({ ...model, stages: [] });
  const check = solver.determinacy(overrides);
  const label = JSON.stringify(overrides);
  assert.equal({ ...check, error: undefined }, { ...plain.determinacy(overrides), error: undefined }, label);
  if (check.verdict === "determinate") {
    const [ours, theirs] = [solver.solve(overrides), plain.solve(overrides)];
    for (const part of ["gy", "gu"]) assertNear(ours[part].flat(), theirs[part].flat(), 1e-8, label);
    // A repeated root at 0 comes out of QZ as a root of the rounding error.
    assertNear(finiteModuli(ours), finiteModuli(theirs), 1e-3, label);
  }
  return check.verdict;
}

test("the exogenous block is the first stage, and each later one reads only what came before", () => {
  const names = LAYERED.stages.map(({ variables }) =>
    variables
      .toSorted((a, b) => a - b)
      .map((index) => LAYERED.variables[index])
      .filter(Boolean)
      .join(" "),
  );
  assert.equal([names[0], names[1], LAYERED.stages[0].cycles], ["a b g", "x p r", [[0, 1]]]);
});

test("on a walk across the edge of determinacy and through unit roots, the routes agree whatever came before", () => {
  const random = seededRandom(11);
  const solver = createSolver(LAYERED);
  const verdicts = new Set();
  const at = { phi: 1.05, rho: 0.9, turn: 0.3, discount: 0.9 };
  const edges = { phi: 1, rho: 1, turn: 0, discount: 1 };
  for (let step = 0; step < 400; step++) {
    const name = Object.keys(at)[Math.floor(random() * 4)];
    const size = [1e-5, 1e-3, 0.03, 0.5][Math.floor(random() * 4)] * (2 * random() - 1);
    const move = random();
    at[name] =
      move < 0.1
        ? edges[name]
        : move < 0.4
          ? edges[name] + size
          : move < 0.7
            ? at[name] + size
            : { phi: 1.5, rho: 0.8, turn: 0.3, discount: 0.8 }[name];
    verdicts.add(compareRoutes(LAYERED, solver, { ...at }));
  }
  for (const verdict of ["determinate", "indeterminate", "unstable", "rank-failure"])
    assert.ok(verdicts.has(verdict), verdict);
});

test("an equation's leads or lags count as one, with the same rule and roots, also where they vanish", () => {
  const model = modelFrom(`var a b c d z; varexo e; parameters ahead behind; ahead = 0.2; behind = 0.3; model(linear);
    a = ahead*(a(+1) + b(+1) - c(+1)) + 0.1*d + z; b = 0.5*a + behind*(b(-1) - c(-1) + d(-1));
    c = 0.3*b - 0.2*a + e; d = 0.4*c + 0.1*b; z = 0.8*z(-1) + e; end;`);
  assert.equal(model.stages[1].sums, [[1], [0]]);
  const solver = createSolver(model);
  const verdicts = [
    [0.2, 0.3],
    [0, 0.3],
    [0.2, 0],
    [3, 0.3],
    [0.2, 3],
  ].map(([ahead, behind]) => compareRoutes(model, solver, { ahead, behind }));
  assert.equal(verdicts.slice(0, 4), ["determinate", "determinate", "determinate", "indeterminate"]);
});

test("they agree on the medium-scale model too", () => {
  const model = modelFrom(readFileSync(join(ROOT, "examples/medium.mod"), "utf8"));
  const solver = createSolver(model);
  const verdicts = [1.7, 1.02, 0.5, 1.01, 3].map((phi_pi) => compareRoutes(model, solver, { phi_pi }));
  assert.equal([verdicts[0], verdicts[2]], ["determinate", "indeterminate"]);
});

test("so does doubling, which takes over in a large block, also across the edge and at a unit root", () => {
  const sectors = [...Array(34).keys()];
  const mean = (name: string) => `(${sectors.map((i) => name + i).join(" + ")})/${sectors.length}`;
  const equations = sectors.map(
    (i) => `x${i} = ${0.3 + i / 100}*x${i}(-1) + ${0.69 - i / 100}*x${i}(+1) - (0.2*r + 0.8*phi*p${i} - p${i}(+1)) + e;
      p${i} = 0.69*p${i}(+1) + 0.3*p${i}(-1) + ${0.05 + i / 200}*x${i} + tie*level;`,
  );
  const given = modelFrom(`var r level ${sectors.map((i) => `x${i} p${i}`).join(" ")}; varexo e; parameters phi rho tie;
    phi = 1.5; tie = 0; rho = 0.9; model(linear); ${equations.join("\n")}
    r = 0.5*r(-1) + 0.5*phi*${mean("p")}; level = rho*level(-1) + 0.1*x0; end;`);
  const outcomes = new Set();
  const watched =
    (doubling) =>
    (...args) => {
      const outcome = doubling(...args);
      outcomes.add(outcome);
      return outcome;
    };
  const stages = given.stages.map((stage) => ({ ...stage, doubling: stage.doubling && watched(stage.doubling) }));
  const model = { ...given, stages };
  const random = seededRandom(3);
  const verdicts = new Set();
  for (let walk = 0; walk < 4; walk++) {
    const solver = createSolver(model);
    for (const phi of [1.5, 1.5 + random(), 2, 1 + 0.1 * random(), 1 - 0.1 * random(), 0.5, 3])
      verdicts.add(compareRoutes(model, solver, { phi, rho: [0.9, 1, 1 + 1e-5, 1.01][phi === 2 ? walk : walk % 2] }));
  }
  for (const verdict of ["determinate", "indeterminate", "unstable"]) assert.ok(verdicts.has(verdict), verdict);
  assert.equal([...outcomes], [true, false]);
});

test.run();
