import { test } from "uvu";
import * as assert from "uvu/assert";
import { translate } from "../../../generator/translate.js";
import { dynamicFunctions } from "../../support/dynamic.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

test("a long function is cut into parts, which share what they have in common", () => {
  const names = Array.from({ length: 600 }, (_, i) => `x${i}`);
  const total = names.map((name) => `${name}(-1)^2`).join(" + ");
  const text = `var ${names.join(" ")} y; model; y = log(${total}); ${names.map((name) => `${name} = y;`).join(" ")} end;`;
  const { functions, carried } = translate(text).modules.find(({ name }) => name === "dynamic");
  assert.ok(carried > 0);
  assert.ok(functions.every(({ body }) => body.split("\n").filter((line) => line.includes(";")).length < 1000));

  const { size, jacobian } = dynamicFunctions(modelFrom(text));
  const point = Array.from({ length: size }, (_, i) => 1 + i / size);
  const lags = point.slice(0, 600);
  const squares = lags.reduce((sum, x) => sum + x * x, 0);
  assertNear(
    jacobian(point)[0].slice(0, 600),
    lags.map((x) => (-2 * x) / squares),
    1e-14,
  );
});

test("names that JavaScript or the generated code uses are escaped", () => {
  const names = ["new", "Math", "out", "values", "point", "erf_", "k", "k_lag", "new_", "__proto__", "constructor"];
  const equations = names.map((name, i) => `${name} = ${i} + 0*k(-1) + (k(-1) - k)*exp(${name});`);
  const { last } = runText(`var ${names.join(" ")}; model; ${equations.join(" ")} end; steady;`);
  assertNear(
    names.map((name) => last.steadyState[name]),
    names.map((_, i) => i),
    1e-12,
  );
});

test("a name has one meaning in a module, and a nameless constant shows its formula wherever it is used", () => {
  const weight = "exp(a*b*c + a*a*b + b*b*c + a/b)";
  const { functions } = translate(`var x y; parameters a b c; model; # share = a/(a + b);
    x = share*${weight}*x(-1) + log(a + b*c + c*c*y + a*a*x)^2; y = (1 - a)/(1 + b)*x + ${weight}*y(-1); end;`).modules.find(
    ({ name }) => name === "dynamic",
  );
  const definitions = new Map();
  for (const [, name, formula] of functions
    .map(({ body }) => body)
    .join("\n")
    .matchAll(/^const (\w+) = (.*);$/gm)) {
    assert.is(definitions.get(name) ?? formula, formula, name);
    definitions.set(name, formula);
  }
  const second = functions[1].body.split("// Equation 2")[1];
  assert.is(definitions.get("share"), "a / (a + b)");
  assert.match(second, "(1 - a) / (1 + b)");
  assert.match(second, /\/\/ term\d+ = Math\.exp\(/);
});

test.run();
