import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../../support/model.js";

test("a variable in no equation is an error at its declaration", () => {
  const { error } = runText("var x\ny; model; x = 1; x(+1) = x; end;");
  assert.equal([error.code, error.line], ["unused-variable", 2]);
});

test("a shock in no equation is a warning", () => {
  const { steps, diagnostics } = runText("var x; varexo e; model; x = 1; end; steady;");
  assert.equal([steps.length, diagnostics[0].severity, diagnostics[0].code], [1, "warning", "unused-shock"]);
});

test.run();
