import type { SessionOverrides } from "../../runtime/commands/session.js";
import type { StochSimulOptions } from "../../runtime/commands/stoch-simul-options.js";
import type { Diagnostic } from "../../runtime/core/errors.js";
import type { Invocation } from "./arguments.js";
import { readProjection } from "./projection-flags.js";

/** What the flags fix, whatever the file says. */
export function readOverrides(call: Invocation, report: (diagnostic: Diagnostic) => void): SessionOverrides {
  const drawn = call.text("seed") === "random" ? Math.floor(Math.random() * 2 ** 31) : undefined;
  if (drawn !== undefined)
    report({ severity: "note", code: "seed", message: `The seed is ${drawn}; --seed ${drawn} repeats this run.` });
  const options: Partial<StochSimulOptions> = {
    order: call.integer("order", 1),
    irf: call.integer("irf", 0),
    periods: call.integer("periods", 0),
    qzCriterium: call.positive("cutoff"),
    seed: drawn ?? call.integer("seed", 0),
  };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return {
    parameters: call.numbersByName("set"),
    guess: call.numbersByName("guess"),
    options: Object.fromEntries(given),
    projection: readProjection(call),
  };
}
