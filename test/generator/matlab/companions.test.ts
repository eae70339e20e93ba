import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/index.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const withFiles = (files) => ({ readFile: (path) => files[path] });
const MODEL = `var y k; varexo e; parameters alpha scale target; alpha = 0.5; target = 4;
  model; y = scale*k(-1)^alpha*exp(e); k = y/2; end; shocks; var e = 1; end;\n`;
const BODY = "if target < 0, check = 1; return; end\ny = target; k = y/2; scale = fzero(@(s) s*k^alpha - y, 1);\n";

const FORMS = {
  new: `function [ys, params, check] = f(ys, exo, M_, options_)\ncheck = 0; params = M_.params;
    for i = 1:M_.param_nbr, eval([M_.param_names{i} ' = params(i);']); end\n${BODY}
    params(strcmp('scale', M_.param_names)) = scale; ys = [y; k];`,
  old: `function [ys, check] = f(ys, exo)\nglobal M_\ncheck = 0;
    for i = 1:size(M_.param_names, 1), eval([deblank(M_.param_names(i, :)) ' = M_.params(' int2str(i) ');']); end\n${BODY}
    M_.params(strmatch('scale', M_.param_names, 'exact')) = scale;
    for i = 1:M_.endo_nbr, ys(i) = eval(deblank(M_.endo_names(i, :))); end`,
};

for (const [form, code] of Object.entries(FORMS)) {
  test(`a steady-state file of the ${form} form calibrates, follows an override, and fails at its own line`, () => {
    const solver = createSolver(modelFrom(MODEL, withFiles({ "model_steadystate.m": code })));
    const { steadyState, parameters } = solver.solve({ target: 18 });
    assertNear([steadyState.y, steadyState.k, parameters.scale], [18, 9, 6], 1e-13);
    const [failure] = solver.determinacy({ target: -1 }).error.diagnostics;
    assert.equal(
      [failure.code, failure.file, failure.line],
      ["steady-state", "model_steadystate.m", form === "new" ? 4 : 5],
    );
    assert.throws(() => solver.solve({ scale: 1 }), /model_steadystate.m computes it/);
  });
}

test("values that are no steady state are refused, with the file's name", () => {
  const { error } = runText(
    `${MODEL}scale = 1; steady;`,
    {},
    withFiles({ "model_steadystate.m": "function [ys, check] = f(ys, exo)\nys = [1; 1]; check = 0;" }),
  );
  assert.match(error.message, "The values of model_steadystate.m are not a steady state");
});

test("steady_state_model calls functions with several outputs", () => {
  const files = withFiles({ "levels.m": "function [y, k] = levels(y)\nk = y/2;" });
  const { last } = runText(
    `${MODEL}steady_state_model; [y, k] = levels(target); scale = y/k^alpha; end; stoch_simul(order=1);`,
    {},
    files,
  );
  assertNear(last.parameters.scale, 4 / Math.SQRT2, 1e-14);
});

test("a function in an equation is differentiated to third order; one that loops is refused", () => {
  const text = (right) =>
    `var y; varexo e; external_function(name=f, nargs=2); model; y = ${right}; end; initval; y = 1; end; stoch_simul(order=3, irf=0, nomoments);`;
  const coefficients = (right, files = {}) =>
    runText(text(right), {}, withFiles(files)).last.rule.terms.map((term) => term.coefficients[0]);
  assertNear(coefficients("f(e, 2)", { "f.m": "function y = f(x, a)\ns = a*x; y = exp(s);" }), [2, 2, 4 / 3], 1e-14);
  assertNear(
    coefficients("f(e, 2)", { "f.m": "function y = f(x, a)\nif x > 1, y = a; else y = exp(a*x); end" }),
    [2, 2, 4 / 3],
    1e-14,
  );
  // The series of Γ(1 + x).
  assertNear(coefficients("gamma(1 + e)"), [-0.5772156649015329, 0.9890559953279725, -0.9074790760808863], 1e-13);
  assertNear(coefficients("1 + norminv(normcdf(e)) + e^2 + e^3"), [1, 1, 1], 1e-12);
  assert.is(
    runText(text("f(e, 2)"), {}, withFiles({ "f.m": "function y = f(x, a)\ny = 1; while y < x, y = 2*y; end" })).error
      .code,
    "unsupported",
  );
});

const AR =
  "var y; varexo e; parameters r s; r = 0.5; s = 0; model; y = s + r*y(-1) + e; end; shocks; var e = 3; end;\n";

test("code reads the results of a command, and writes to Dynare's structures", () => {
  const { last } = runText(`${AR}stoch_simul(order=1, irf=3);
    M_.params(2) = oo_.var(1, 1) + oo_.irfs.y_e(2)/y_e(1) + oo_.dr.ghx + oo_.autocorr{2};\nM_.Sigma_e(1, 1) = 2*M_.Sigma_e(1, 1);\nstoch_simul(order=1);`);
  assertNear([last.parameters.s, last.moments.variance.y], [5.25, 8], 1e-12);
});

test("code calls the solvers in a loop, and reads info", () => {
  const { steps, last } = runText(`${AR}options_.order = 1; options_.noprint = 1; total = 0;
    for value = [0.5 2 0]\nset_param_value('r', value);\n[info, oo_, options_, M_] = stoch_simul(M_, options_, oo_, {'y'});
    if info(1) == 0, total = total + oo_.var(1); else total = total + 100*info(1); end\nend
    set_param_value('r', 0.25);\n[dr, info] = resol(0, M_, options_, oo_);\nset_param_value('s', total + dr.ghx);\nsteady;`);
  assertNear([steps.length, last.steadyState.y], [3, 307.25 / 0.75], 1e-10);
});

test("a copy of oo_ is not read after the run has moved on", () => {
  const { error } = runText(
    `${AR}stoch_simul(order=1);\nfirst = oo_;\nr = 0;\nstoch_simul(order=1);\nset_param_value('s', first.var(1));\nsteady;`,
  );
  assert.match(error.message, "a copy of oo_");
});

test("a file that the code saves is not read as it was before", () => {
  const old = { "kept.txt": "9" };
  const save = "x = 3; save('kept.txt', 'x', '-ascii');\n";
  assert.match(
    runText(`${AR}${save}x = load('kept.txt');\ns = x;\nsteady;`, {}, withFiles(old)).error.message,
    "itself saves",
  );
  const files = withFiles({ ...old, "model_steadystate.m": "function ys = f(ys, exo)\nys = 0*load('kept.txt');" });
  assert.match(runText(`${AR}${save}steady;`, {}, files).error.message, "The steady state loads kept.txt");
  assert.not(runText(`${AR}steady;\n${save}`, {}, files).error);
});

test("code edits a scenario", () => {
  const { paths } = runText(
    `${AR}perfect_foresight_setup(periods=3);\noo_.exo_simul(2:3) = [1; 2];\noo_.endo_simul(1, 1) = 4;\nperfect_foresight_solver;`,
  ).last;
  assertNear(paths.y, [4, 3, 3.5, 1.75], 1e-14);
});

test.run();
