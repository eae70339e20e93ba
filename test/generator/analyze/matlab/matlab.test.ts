import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../../runtime/index.js";
import { modelFrom, runText } from "../../../support/model.js";

const HEAD = "var y; varexo e; parameters a b; a = 1; b = 2; model(linear); y = a + e; end; shocks; var e = 1; end;\n";
const run = (code, parameters = {}, options = {}) => runText(`${HEAD}${code}\nstoch_simul;`, { parameters }, options);
const valueOfA = (code, parameters?) => run(code, parameters).last?.steadyState.y;

test("scalars, vectors, ranges and strings have MATLAB's values", () => {
  const cases = {
    "h = -2^2 + 2^-1": -3.5,
    "v = [1 -2, 3 - 4 b]; h = v(2) + 10*v(end) + 100*length(v)": 418,
    "v = (0:0.1:0.3)'; h = numel(v) + size(v, 2)": 5,
    "m = [1 2; ...\n 3 4\n 5 6]; h = m(2, 1) + sum(m(:, 2)) + m(4)": 17,
    "h = sum(cumprod(b*ones(3, 1))) + [1 2]*[3; 4]": 25,
    "v = zeros(1, 2); v(4) = b; h = mean(v.^2)": 1,
    "s = ['it''s', ' so']; h = strcmp(s, 'it''s so') && ~isempty(s)": 1,
    "h = round(-2.5) + mod(-1, 3) + floor(b/3) + max([1 b])": 1,
    "h = M_.params(strmatch('b', M_.param_names, 'exact')) + get_param_by_name('b') % comment": 4,
    "h = 0; for i = 1:4, h = h + i*b; end": 20,
    "switch 'two'\ncase 'one'\nh = 1;\ncase {'x', 'two'}\nh = 2;\notherwise\nh = 3;\nend": 2,
  };
  for (const [code, value] of Object.entries(cases)) assert.is(valueOfA(`${code}\na = h;`), value, code);
});

test("a vector keeps the values that it was given", () => {
  assert.is(valueOfA("v = [b 1];\nb = 7;\na = v(1) + b;"), 9);
});

test("a choice on a parameter follows an override", () => {
  const code = "if b > 5\n set_param_value('a', 10)\nelseif b > 1\n a = 20;\nelse\n a = 30;\nend";
  assert.equal(
    [{ b: 9 }, {}, { b: 0 }].map((overrides) => valueOfA(code, overrides)),
    [10, 20, 30],
  );
  const model = modelFrom(`${HEAD}if b > 5\nstoch_simul;\nend\na = 4;\nstoch_simul;`);
  assert.equal(
    [{ b: 9 }, {}].map((overrides) => createSolver(model).solve(overrides).steadyState.y),
    [1, 4],
  );
});

test("commands inside a loop run each time, and options_ sets options", () => {
  const { steps } = runText(`${HEAD}options_.irf = 3;\nfor v = [5 6]\nset_param_value('a', v);\nstoch_simul;\nend`);
  assert.equal(
    steps.map((step) => [step.steadyState.y, step.irfs.e.y.length]),
    [
      [5, 3],
      [6, 3],
    ],
  );
});

test("display code is passed over with one note", () => {
  const code =
    "close all; clc\nstoch_simul;\nfigure; plot(1:3, y_e(1:3)', 'r--'); hold on\nif oo_.var(1) > 0, disp('a; b'); end\nkept = oo_.irfs;";
  const { steps, diagnostics } = run(code);
  assert.equal([steps.length, diagnostics.map(({ code }) => code)], [2, ["matlab-passed-over"]]);
});

test("what could change a later result stops at its line, and --skip-matlab goes on with a warning", () => {
  const hazards = [
    "load calibration.mat",
    "s = load('calibration');",
    "eval(input('?'));",
    "M_.params(1) = rand;",
    "M_.endo_nbr = 3;",
    "oo_.dr.ghx = 3;",
    "options_.unheard_of = 1;",
    "calibrate_everything",
    "disp(my_function(1));",
    "h = rand(1);\na = h;",
    "if rand(1) > 0.5, set_param_value('a', 3); end",
    "while rand > 1, options_.order = 1; end",
    "?!",
  ];
  for (const code of hazards) {
    const { steps, error } = run(code);
    assert.equal([steps.length, error?.code, error?.line], [0, "unsupported", 2], code);
    assert.match(error.hint, "--skip-matlab");
    const skipping = run(code, {}, { skipMatlab: true });
    assert.equal([skipping.last.steadyState.y, skipping.diagnostics[0].code], [1, "matlab-skipped"], code);
  }
});

test("after the last result an unknown call is harmless, but not to the defaults of a file that solves nothing", () => {
  assert.is(runText(`${HEAD}stoch_simul;\nmake_my_figures(oo_);`).error, undefined);
  assert.throws(
    () => createSolver(modelFrom(`${HEAD}load calibration`)).solve(),
    (error) => error.code === "unsupported",
  );
});

test("as in Dynare, the rest of a MATLAB line does not change a parameter; we say so", () => {
  const { last, diagnostics } = run("h = 5; a = h;");
  assert.equal([last.steadyState.y, diagnostics[0].code], [1, "matlab-shadows-parameter"]);
});

test("a misspelt command is an error, even at the end", () => {
  assert.match(runText(`${HEAD}stoch_simull(order=1);`).error.message, '"stoch_simul"');
});

test.run();
