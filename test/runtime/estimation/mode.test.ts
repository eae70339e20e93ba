import { test } from "uvu";
import * as assert from "uvu/assert";
import { createPosterior, findMode } from "../../../runtime/estimation-entry.js";
import { maximize } from "../../../runtime/optimize/maximize.js";
import { AR, AR_DATA } from "../../support/economy.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const T = AR_DATA.length;
const MEAN = AR_DATA.reduce((a, b) => a + b) / T;
const DEVIATION = Math.sqrt(AR_DATA.reduce((sum, y) => sum + (y - MEAN) ** 2, 0) / T);

function modeOf(text: string) {
  const warnings: string[] = [];
  const posterior = createPosterior(modelFrom(text), {
    data: { y: AR_DATA },
    onWarning: ({ message }) => warnings.push(message),
  });
  return { ...findMode(posterior), warnings };
}

test("maximum likelihood of white noise has the closed form's estimates and standard errors", () => {
  const { x, standardErrors, laplace, warnings } = modeOf(
    `${AR} rho = 0; estimated_params; mu, 1.5; stderr e, 1; end;`,
  );
  assertNear(x, [MEAN, DEVIATION], 1e-6);
  assertNear(Object.values(standardErrors), [DEVIATION / Math.sqrt(T), DEVIATION / Math.sqrt(2 * T)], 1e-5);
  assert.equal([laplace, warnings], [NaN, []]);
});

test("a mode at a bound is on it, and is named", () => {
  const { x, atBounds, warnings } = modeOf(`${AR} rho = 0; estimated_params; mu, 1.5, 0, 2; stderr e, 1; end;`);
  assertNear(x, [2, Math.hypot(DEVIATION, MEAN - 2)], 1e-6);
  assert.equal([x[0], atBounds, warnings], [2, ["mu"], ["The mode of mu is at its upper bound, 2."]]);
});

const scaled = (equation: string, estimated: string) =>
  `var y; varexo e; parameters a b; a = 1; b = 1; model; ${equation}; end; shocks; var e; stderr 1; end; varobs y;
  estimated_params; ${estimated}; end;`;

test("an open sign stays that of the first value, and the units of a first value do not matter", () => {
  for (const start of [0.5, 1, 2, 3, -1, -2]) {
    const { x } = modeOf(scaled("y = b + a*e", `a, ${start}; b, 2`));
    assertNear(x, [Math.sign(start) * DEVIATION, MEAN], 1e-5);
  }
  const { x, standardErrors, warnings } = modeOf(scaled("y = b*1e-7 + e", "b, 0; stderr e, 1e-5"));
  assertNear([x[0] / 1e7, x[1], standardErrors.b / 1e7], [MEAN, DEVIATION, DEVIATION / Math.sqrt(T)], 1e-5);
  assert.equal(
    warnings.filter((message) => !message.startsWith("The mean of y")),
    [],
  );
});

test("a sum of equal values is not taken for a product", () => {
  assert.match(modeOf(scaled("y = 2 + (a + b)*e", "a, 0.5; b, 0.5")).warnings[0], "a and b enter only as a sum");
});

test("what the data cannot tell apart is named, with priors or without", () => {
  const text = (
    mean,
    a,
    b,
  ) => `var y; varexo e; parameters a b; model; y = ${mean} + e; end; shocks; var e = 1; end; varobs y;
    estimated_params; a, ${a}; b, ${b}; stderr e, ${a}; end;`;
  const product = modeOf(text("a*b", 1, 3));
  assertNear(
    [product.x[0] * product.x[1], product.standardErrors["stderr e"]],
    [MEAN, DEVIATION / Math.sqrt(2 * T)],
    1e-5,
  );
  assert.equal([product.standardErrors.a, product.warnings.length], [NaN, 1]);
  assert.match(product.warnings[0], "a and b enter only as a product");
  const priors = ["gamma_pdf, 1, 0.5", "gamma_pdf, 3, 0.5"] as const;
  assert.match(modeOf(text("b - a", ...priors)).warnings[0], "a and b enter only as a difference, so only the priors");
  assert.match(modeOf(text("a + 0*b", ...priors)).warnings[0], "b has no effect");
});

test("a mode at the edge of determinacy is found along that edge", () => {
  // y has the mean a + b, and the model is determinate only while a + 2b < 2. The prior keeps a near 0.5.
  const { x, warnings } = modeOf(`var y p; varexo e; parameters a b; model; y = a + b + e; p = (a + 2*b)/2*p(+1); end;
    shocks; var e = 1; end; varobs y; estimated_params; a, normal_pdf, 0.5, 0.2; b, 0.1, uniform_pdf, , , -5, 5; end;`);
  const a = (0.5 / 0.04 + (T / 2) * (MEAN - 1)) / (1 / 0.04 + T / 4);
  assertNear(x, [a, 1 - a / 2], 2e-3);
  assert.match(warnings[0], "an edge, beyond which there is indeterminacy");
});

const objectiveOf = (value) => ({
  value,
  gradient(x, out) {
    x.forEach((at, k) => (out[k] = (value(x.with(k, at + 1e-6)) - value(x.with(k, at - 1e-6))) / 2e-6));
    return value(x);
  },
});
const everywhere = (n) => ({
  lower: Array(n).fill(-Infinity),
  upper: Array(n).fill(Infinity),
  scales: Array(n).fill(1),
});

test("the search follows a curved valley, leaves a saddle, and finds a higher peak from other starts", () => {
  const valley = objectiveOf(([a, b]) => -100 * (b - a * a) ** 2 - (1 - a) ** 2);
  assertNear(maximize(valley, everywhere(2), Float64Array.of(-1.2, 1), { restarts: 0 }).x, [1, 1], 1e-4);
  const saddle = objectiveOf(([a, b]) => -((a * a - 1) ** 2) - b * b);
  assertNear(maximize(saddle, everywhere(2), Float64Array.of(0, 0), { restarts: 0 }).value, 0, 1e-8);
  const twoPeaks = objectiveOf(([a]) => -((a * a - 1) ** 2) + a / 2);
  const { x, nearest } = maximize(twoPeaks, everywhere(1), Float64Array.of(-0.2), { restarts: 8 });
  assert.ok(x[0] > 1 && nearest.x[0] < 0);
});

test("a function that rises without end has no peak", () => {
  assert.is(
    maximize(
      objectiveOf(([a]) => a),
      everywhere(1),
      Float64Array.of(0),
      { restarts: 0 },
    ).kind,
    "rising",
  );
});

test.run();
