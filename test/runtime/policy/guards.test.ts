// Settings of policy and surprises that would otherwise change a number without a word.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../../generator/index.js";

function diagnosticsOf(text: string, options = {}) {
  const { diagnostics } = runText(text, options);
  return diagnostics.map(({ severity, code, message }) => `${severity} ${code}: ${message}`).join("\n");
}

const PLANNER = `var pi y s; varexo u; parameters beta; beta = 0.99;
  model(linear); pi = beta*pi(+1) + 0.1*y + s; s = 0.5*s(-1) + u; end;
  shocks; var u; stderr 1; end; planner_objective pi^2 + y^2; ramsey_model(planner_discount=beta);`;

test("the planner's discount factor cannot be estimated", () => {
  const estimation =
    "estimated_params; beta, 0.95, 0.9, 0.999; end; varobs pi; estimation(datafile='d.csv', mode_compute=0);";
  const readFile = (name: string) => (name.endsWith("d.csv") ? "pi\n0.1\n-0.4\n0.3\n0.9\n" : undefined);
  assert.match(diagnosticsOf(PLANNER + estimation, { readFile }), /error unsupported: beta cannot be estimated/);
});

test("the plain solver refuses news that is learnt later", () => {
  const text = `var y; varexo g; model; y = 0.5*y(+1) + g; end; shocks(learnt_in=3); var g; periods 4; values 1; end;
    perfect_foresight_with_expectation_errors_setup(periods=10); perfect_foresight_solver;`;
  assert.match(diagnosticsOf(text), /error invalid-value: .*learnt_in/);
});

test.run();
