import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../../support/model.js";

test("too few or too many equations are counted in the message", () => {
  assert.match(runText("var x y; model; x = y; end;").error.message, "1 equation for 2 variables");
  assert.is(runText("var x; model; x = 1; x = 2; end;").error.code, "equation-count");
});

test.run();
