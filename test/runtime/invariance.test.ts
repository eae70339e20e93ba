// Units, order and names are the author's choice, and change no result.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver, perfectForesight } from "../../runtime/index.js";
import { linearText } from "../support/linear-model.js";
import { modelFrom } from "../support/model.js";
import { assertNear } from "../support/near.js";
import { seededRandom } from "../support/random.js";

const GUESSES = { c: 2, k: 25, n: 0.8, y: 2.6, z: 0, g: 1, q: 0, w: 0 };
const EQUATIONS = [
  "1/c - 0.99/c(+1)*(0.33*y(+1)/k + 0.975)",
  "c*n - 0.67*y/n",
  "y - exp(z)*k(-1)^0.33*n^0.67",
  "c + k + 0.2*g - y - 0.975*k(-1)",
  "z - 0.7*z(-1) - 0.2*z(-2) - e",
  "log(g) - 0.8*log(g(-1)) - u",
  "q - 0.9*q(+1) - z - 0.1*z(+2)^2",
  "w - 0.5*w(+1) - 0.2*w(-1)",
];
const NAMES = Object.keys(GUESSES);
const NEW_NAMES = ["e1", "gamma", "Math", "x_lag", "x", "out", "aux_z_lag1", "point", "new", "__proto__"];

function shuffled(items, random) {
  return items
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

/** The model with each variable counted in `units`, each equation multiplied by a weight, and under other names. */
function written({ unit = () => 1, weight = () => 1, order = (items) => items, names = NAMES }) {
  const units = Object.fromEntries(NAMES.map((name) => [name, unit()]));
  const nameOf = (name) => names[NAMES.indexOf(name)];
  const rewrite = (text) =>
    text.replace(/\b([cknyzgqw])\b(\([+-]\d\))?/g, (_, name, date = "") => `(${units[name]}*${nameOf(name)}${date})`);
  const text = `var ${order(NAMES).map(nameOf).join(" ")}; varexo e u;
    model; ${order(EQUATIONS)
      .map((equation) => `${weight()}*(${rewrite(equation)}) = 0;`)
      .join("\n")} end;
    initval; ${NAMES.map((name) => `${nameOf(name)} = ${GUESSES[name] / units[name]};`).join(" ")} end;
    shocks; var e = 1e-4; var u = 4e-4; end;`;
  const model = modelFrom(text, { order: 3 });
  const inOldUnits = (values, power = 1) =>
    NAMES.flatMap((name) =>
      [values[nameOf(name)]]
        .flatMap((value) => (value.length ? [...value] : value))
        .map((value) => value * units[name] ** power),
    );
  const [first, third] = [1, 3].map((order) => createSolver(model, { order }).solve());
  const shocks = { e: [0.05, -0.02], u: [0, 0.1] };
  return {
    steadyState: inOldUnits(first.steadyState),
    responses: inOldUnits(first.irf("e", { periods: 6 })),
    variances: inOldUnits(first.moments().variance, 2),
    filtered: inOldUnits(first.moments({ hpFilter: 1600 }).variance, 2),
    thirdOrder: inOldUnits(third.simulate({ periods: 6, shocks })),
    prunedMeans: inOldUnits(third.moments().mean),
    foresight: inOldUnits(perfectForesight(model, { periods: 30, shocks }).paths),
  };
}

const PLAIN = written({});
const CHANGES = {
  "rescaling variables": (random) => ({ unit: () => 10 ** (12 * random() - 6) }),
  "rescaling equations": (random) => ({ weight: () => 10 ** (16 * random() - 8) }),
  reordering: (random) => ({ order: (items) => shuffled(items, random) }),
  renaming: (random) => ({ names: shuffled(NEW_NAMES, random) }),
};
CHANGES["all at once"] = (
  (changes) => (random) =>
    Object.assign({}, ...changes.map((change) => change(random)))
)(Object.values(CHANGES));

for (const [title, change] of Object.entries(CHANGES)) {
  test(`${title} changes no result`, () => {
    for (let seed = 0; seed < 12; seed++) {
      const results = written(change(seededRandom(seed)));
      for (const [what, values] of Object.entries(PLAIN))
        assertNear(results[what], values, 1e-8, `seed ${seed}, ${what}`);
    }
  });
}

test("the same call gives the same bits, whatever came before", () => {
  const size = 60;
  const names = Array.from({ length: size }, (_, i) => `v${i}`);
  const equations = names.map(
    (name, i) => `${name} = 0.4*${name}(-1) + lead*${name}(+1) + 0.05*v${(i + 1) % size}(-1) + e;`,
  );
  const text = `parameters lead; lead = 0.3; ${linearText(names.join(" "), "e", equations.join("\n"))}`;
  const solver = createSolver(modelFrom(text));
  const { gy, gu } = solver.solve();
  for (const lead of [3, 0.31, 0.6, 1e6, 0]) {
    solver.determinacy({ lead });
    const again = solver.solve();
    assert.equal([again.gy, again.gu], [gy, gu]);
  }
});

test.run();
