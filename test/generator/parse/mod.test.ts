import { test } from "uvu";
import * as assert from "uvu/assert";
import { ModelState } from "../../../runtime/state/state.js";
import { modelFrom, runText } from "../../support/model.js";

const valueOf = (expression) => {
  const state = new ModelState(modelFrom(`var y; parameters a; a = ${expression}; model; y = a; end;`));
  state.loadDefaults();
  return state.p[0];
};
const errorsOf = (text) => runText(text).diagnostics.map(({ code, line, column }) => `${code} ${line}:${column}`);

test("operators bind as in Dynare", () => {
  const cases = {
    "-2^2": -4,
    "2^-1*3": 1.5,
    "8/2/2": 2,
    "1-2-3": -4,
    "--3": 3,
    "1+2<4==1": 1,
    "2^3^2": 64,
    "-3^2/4*2": -4.5,
  };
  for (const [expression, value] of Object.entries(cases)) assert.is(valueOf(expression), value, expression);
});

test("numbers come in all of Dynare's spellings", () => {
  for (const spelling of ["0.2", ".2", "2e-1", "2.E-1", "2.D-1", "20d-2"]) assert.is(valueOf(spelling), 0.2);
  assert.is(valueOf("Inf"), Infinity);
});

test("comments of each kind stand anywhere, and names keep their labels", () => {
  const model = modelFrom(`% one\nvar y $\\hat y$ (long_name='Output, % of GDP') /* two\n */, Y; // three
    MODEL; [name='first; one', other='x'] y = /* four */ 1; % five\n Y - y; END;`);
  assert.equal(model.variables, ["y", "Y"]);
  assert.equal(model.labels.get("y"), { longName: "Output, % of GDP", texName: "\\hat y" });
  assert.equal(
    model.equations.map(({ text, name }) => [text, name]),
    [
      ["y = 1", "first; one"],
      ["Y - y", undefined],
    ],
  );
});

test("a keyword is one only where a statement starts with it", () => {
  const { last } = runText(
    "var check model; parameters periods; periods = 3; model; check = periods; model = 2*check; end; steady;",
  );
  assert.equal(last.steadyState, { check: 3, model: 6 });
});

test("one pass reports every syntax error, each at its own place", () => {
  const text = "var x y;\nparameters a;\na = 1 +;\nmodel;\nx = (a;\ny = 2 x;\nend;\nsteady(;";
  assert.equal(errorsOf(text), ["syntax 3:8", "syntax 5:7", "syntax 6:7", "syntax 8:8"]);
});

test("an open comment or block is named as such", () => {
  assert.match(runText("var y; /* model; y = 1; end;").error.message, "never closed");
  assert.match(runText("var y; model; y = 1;\n").error.message, '"end;"');
});

test("a^b^c in the model asks for parentheses", () => {
  assert.match(runText("var y; model; y = 2^y^2; end;").error.hint, "(a^b)^c");
});

test.run();
