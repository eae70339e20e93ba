// Each method against exact solutions, off the grid.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { project } from "../../../runtime/index.js";
import { BURNSIDE, burnsidePrice } from "../../support/burnside.js";
import { ROOT } from "../../support/cli.js";
import { modelFrom } from "../../support/model.js";
import { seededRandom } from "../../support/random.js";

const TEXT = readFileSync(join(ROOT, "test/fixtures/models/brock_mirman.txt"), "utf8");
const BROCK_MIRMAN = modelFrom(TEXT);
const SCHEMES = [
  [{ method: "chebyshev", degree: 10 }, 1e-6],
  [{ method: "smolyak", layer: 4 }, 1e-5],
  [{ method: "piecewise", nodes: 101 }, 2e-3],
] as const;

function assertExact(solution, exact, variable: string, bound: number, domain = solution.domain) {
  const random = seededRandom(5);
  for (let i = 0; i < 60; i++) {
    const at = Object.entries<number[]>(domain).map(([name, [a, b]]) => [name, a + (b - a) * random()]);
    const { states, jumps } = solution.policy(Object.fromEntries(at));
    const error = Math.abs(jumps[variable] / exact(solution.parameters, states) - 1);
    assert.ok(error < bound, `${JSON.stringify(solution.scheme)} is off by ${error} at ${at}`);
  }
}

const consumption = ({ alpha, beta }, { k, z = 0 }) => (1 - alpha * beta) * Math.exp(z) * k ** alpha;

for (const [scheme, bound] of SCHEMES) {
  test(`${scheme.method}: Brock–Mirman`, () => {
    assertExact(project(BROCK_MIRMAN, scheme), consumption, "c", bound);
    const wide = { parameters: { alpha: 0.4, beta: 0.99, rho: 0.95 }, domain: { k: [0.12, 0.36], z: [-0.2, 0.2] } };
    assertExact(project(BROCK_MIRMAN, { ...scheme, ...wide }), consumption, "c", bound);
  });

  test(`${scheme.method}: Brock–Mirman without shocks`, () => {
    const text = TEXT.replace("k, z", "k")
      .replace("\ne\n", "\n")
      .replace(/z\(\+1\) = .*/, "");
    const solution = project(modelFrom(text.replace(/exp\(z(\(\+1\))?\)\*/g, "")), scheme);
    assertExact(solution, consumption, "c", bound);
    assert.is(solution.sigma, undefined);
  });

  test(`${scheme.method}: Burnside`, () => {
    const calibrations = [
      {},
      { rho: -0.139, sigma: 0.0348 },
      { theta: -10, rho: -0.139, sigma: 0.0348 },
      { rho: 0.9, sigma: 0.005 },
    ];
    const price = (parameters, { x }) => burnsidePrice(parameters, x);
    for (const parameters of calibrations)
      assertExact(project(modelFrom(BURNSIDE), { ...scheme, parameters }), price, "y", bound);

    // Here the price is so convex that extrapolating it along a line costs 0.3% at the domain's edge.
    const wide = project(modelFrom(BURNSIDE), {
      ...scheme,
      parameters: { rho: 0.9, sigma: 0.01 },
      domain: { x: [-0.1, 0.136] },
    });
    assertExact(wide, price, "y", bound, { x: [-0.051, 0.087] });
  });
}

test("the other kinds of node, tensor products and anisotropic layers", () => {
  for (const scheme of [
    { method: "chebyshev", degree: [8, 6], nodeKind: "extrema" },
    { method: "chebyshev", degree: 7, nodes: [12, 9], nodeKind: "extrema" },
    { method: "smolyak", layer: [4, 3] },
    { method: "smolyak", layer: 3, nodeKind: "even" },
  ])
    assertExact(project(BROCK_MIRMAN, scheme), consumption, "c", 1e-5);
});

const growthWith = (process: string, shocks = "e") =>
  modelFrom(`var c k A; varexo ${shocks}; parameters alpha beta; alpha = 0.3; beta = 0.95;
    model; k = A*k(-1)^alpha - c; 1/c = beta*alpha*A(+1)*k^(alpha - 1)/c(+1); ${process}; end;
    initval; k = 0.17; c = 0.4; A = 1; end; shocks; var e; stderr 0.02; end;`);

test("in a .mod file, a process in levels or logarithms stands in for its lag and its shock", () => {
  const exact = ({ alpha, beta }, states) => (1 - alpha * beta) * states.A * states["k(-1)"] ** alpha;
  for (const [process, states] of [
    ["log(A) = 0.9*log(A(-1)) + e", "k(-1) A"],
    ["A = A(-1)^0.9*exp(e)", "k(-1) A"],
    ["A = 0.1 + 0.9*A(-1) + e", "k(-1) A"],
    ["A = 0.3 + 0.5*A(-1) + 0.2*A(-2) + e", "k(-1) A(-1) A"],
  ]) {
    const solution = project(growthWith(process), { method: "chebyshev" });
    assert.is(solution.states.join(" "), states);
    assertExact(solution, exact, "c", 1e-6);
  }
});

test("a process with a bound keeps its lag and its shock", () => {
  const solution = project(growthWith("A = max(0.5, 0.1 + 0.9*A(-1) + e)"), { method: "smolyak" });
  assert.equal(solution.states, ["k(-1)", "A(-1)", "e"]);
  const exact = (_, states) => 0.715 * (0.1 + 0.9 * states["A(-1)"] + states.e) * states["k(-1)"] ** 0.3;
  assertExact(solution, exact, "c", 1e-4);
});

test("expectations see correlated shocks, by either rule", () => {
  const model = modelFrom(`var y a b; varexo e u; model; y = exp(a(+1) + b(+1)); a = 0.5*a(-1) + e; b = u; end;
    initval; y = 1; end; shocks; var e; stderr 0.1; var u; stderr 0.05; corr e, u = 0.6; end;`);
  const variance = 0.01 + 0.0025 + 2 * 0.6 * 0.1 * 0.05;
  for (const quadrature of [7, "monomial"]) {
    const solution = project(model, { method: "chebyshev", quadrature });
    assertExact(solution, (_, { a }) => Math.exp(a / 2 + variance / 2), "y", quadrature === 7 ? 1e-10 : 1e-7);
  }
});

test.run();
