import { test } from "uvu";
import * as assert from "uvu/assert";
import { linearText } from "../../support/linear-model.js";
import { runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

test("check linearizes at the steady state, not at the guess", () => {
  const { last, diagnostics } = runText("var y; model; y = sqrt(y(-1)); end; initval; y = 1.5; end; check;");
  assertNear(last.eigenvalues[0].re, 0.5, 1e-8);
  assert.is(last.determinacy.verdict, "determinate");
  assert.equal(diagnostics, []);
});

test("check warns of a failed condition and goes on, where stoch_simul stops", () => {
  const { last, diagnostics } = runText(linearText("y", "e", "y = 2*y(+1) + e;", "check;\nstoch_simul;"));
  assert.equal(last.determinacy, { verdict: "indeterminate", explosiveRoots: 0, forwardVariables: 1 });
  assert.equal(
    diagnostics.map(({ severity, code, line }) => `${severity} ${code} ${line}`),
    ["warning indeterminacy 6", "error indeterminacy 7"],
  );
});

test.run();
