import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const GROWING = (declaration, equation) => `var g; varexo e; parameters a b; a = 0.3; b = 0.7; ${declaration}
  model; g = 1.02*exp(e); ${equation} end; initval; g = 1.02; k = 1; end; shocks; var e = 1; end; stoch_simul(order=1, irf=2);`;
const IN_LEVELS = "trend_var(growth_factor=g) A; var(deflator=A) k;";

test("a trend of either kind is taken out", () => {
  const { steadyState, irfs } = runText(GROWING(IN_LEVELS, "k = k(-1)^a*A^b;")).last;
  const k = 1.02 ** (-0.3 / 0.7);
  assertNear([steadyState.k, irfs.e.k[0]], [k, -0.3 * k], 1e-12);
  const logs = runText(
    GROWING("log_trend_var(log_growth_factor=log(g)) A; var(log_deflator=A) k;", "k = a*k(-1) + b*A(+1);"),
  ).last;
  assertNear(logs.steadyState.k, (0.4 * Math.log(1.02)) / 0.7, 1e-12);
});

test("growth that is not balanced is refused, also when an override makes it so", () => {
  assert.match(runText(GROWING(IN_LEVELS, "k = k(-1)^a*A;")).error.message, "balanced growth");
  assert.match(
    runText(GROWING(IN_LEVELS, "k = k(-1)^a*A^b;"), { parameters: { b: 0.5 } }).error.message,
    "balanced growth",
  );
});

const THREE =
  "var x y z; parameters a; a = 2; model; [name='first'] x = a; [name='second', kind='own'] y = x + 1; z = 7; end;";
const steadyOf = (text, options?) => runText(`${text} steady;`, {}, options).last.steadyState;

test("equations are removed and replaced by their tags", () => {
  assert.equal(steadyOf(`${THREE} model_replace('second'); y = 5*x; end;`), { x: 2, y: 10, z: 7 });
  assert.equal(steadyOf(`${THREE} model_remove([name='second', kind='own'], 'z');`), { x: 2 });
  assert.equal(steadyOf(`// --+ options: exclude_eqs=first +--\n${THREE} initval; x = 4; end;`), { y: 5, z: 7 });
  assert.equal(steadyOf(`// --+ options: include_eqs=[first, second] +--\n${THREE}`), { x: 2, y: 3 });
});

test("declarations are changed and removed", () => {
  assert.equal(
    steadyOf(
      "var y n w; parameters a; change_type(parameters) n; change_type(var) a; var_remove w; n = 3; model; y = n; a*y = 6; end;",
    ),
    { y: 3, a: 2 },
  );
  assert.is(runText("var y; model_options(linear); model; y = y(-1)^2; end;").error.code, "not-linear");
});

test("a homotopy stays on its branch, and says how far it came", () => {
  const text = (
    to,
  ) => `var y; parameters a; model; (y - a)*(y - a + 1) = -max(0, a - 20)*1e3; end; initval; y = 0.1; end;
    homotopy_setup; a, 0, ${to}; end; steady(homotopy_mode=MODE, homotopy_steps=40);`;
  for (const mode of ["1", "2"]) assertNear(runText(text(-10).replace("MODE", mode)).last.steadyState.y, -10, 1e-12);
  assert.match(runText(text(40).replace("MODE", "3")).error.message, /homotopy comes 50% of its way, to a = 20/);
});

test("values are loaded from a file", () => {
  const files = { readFile: (path) => (path === "v.txt" ? "a 4\ny -1.9\n" : undefined) };
  assert.equal(steadyOf("var y; parameters a; model; y^2 = a; end; load_params_and_steady_state('v.txt');", files), {
    y: -2,
  });
});

const FORWARD = "var y; varexo e; model; y = exp(e) + 0.5*y(+1); end; initval; e = 1; y = 5; end; steady;";

test("Dynare 6's endval_steady and relative_to_initval", () => {
  const { paths, shockPaths } =
    runText(`${FORWARD} endval; e = 2; end; mshocks(relative_to_initval); var e; periods 1; values 1.5; end;
    perfect_foresight_setup(periods=3, endval_steady); perfect_foresight_solver;`).last;
  assertNear([shockPaths.e[0], paths.y[0], paths.y[3]], [1.5, Math.exp(1.5) + Math.exp(2), 2 * Math.exp(2)], 1e-12);
});

test("linear_approximation, and differentiate_forward_vars at the horizon", () => {
  const shock = "shocks; var e; periods 2; values 2; end;";
  assertNear(runText(`${FORWARD} ${shock} simul(periods=2, linear_approximation);`).last.paths.y[1], 3 * Math.E, 1e-12);
  const { paths, firstPeriod } = runText(
    `${FORWARD.replace("model;", "model(differentiate_forward_vars);")} ${shock} simul(periods=2);`,
  ).last;
  assertNear(paths.y[2 - firstPeriod], 2 * Math.exp(2), 1e-12);
});

test("adl declares its weights", () => {
  const { irfs } = runText(
    "var y; varexo e; model; y = adl(e, 'p', [1 3]); end; p_lag_1 = 2; p_lag_3 = 5; shocks; var e = 1; end; stoch_simul(order=1, irf=4);",
  ).last;
  assertNear(irfs.e.y, [0, 2, 0, 5], 1e-12);
});

test.run();
