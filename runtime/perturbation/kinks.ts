import type { Warn } from "../core/errors.js";
import type { Kink, Model, RuntimePart } from "../core/model.js";
import { METHODS_FOR_BOUNDS } from "./blind-spots.js";

const MOST_LISTED = 6;

const METHODS_FOR_JUMPS = "Perfect foresight (simul) honours it.";

const nameOf = ({ operation }: Kink): string => (operation === "comparison" ? "a comparison" : operation);

/** Generated modules with a kink or with regimes hand this to the runtime, so that no other app carries its code. */
export const kinkWarner: RuntimePart = (model: Model, warn: Warn): void => {
  const {
    dynamic: { kinks },
    equations,
  } = model;
  warnOfRegimes(model, warn);
  if (!kinks) return;
  const places = [...new Set(kinks.map((kink) => `${nameOf(kink)} on line ${equations[kink.equation].line}`))];
  const listed =
    places.slice(0, MOST_LISTED).join(", ") +
    (places.length > MOST_LISTED ? `, and ${places.length - MOST_LISTED} more` : "");
  const isContinuous = kinks.every(({ operation }) => ["max", "min", "abs"].includes(operation));
  warn(
    "kink-ignored",
    `Perturbation sees only the side that the steady state is on, so no shock ever reaches the other side of: ${listed}.`,
    { at: equations[kinks[0].equation], hint: isContinuous ? METHODS_FOR_BOUNDS : METHODS_FOR_JUMPS },
  );
};

export function warnOfRegimes({ regimes }: Model, warn: Warn): void {
  if (regimes)
    warn("bound-ignored", "Only OccBin honours occbin_constraints. In this solution, they never bind.", {
      at: regimes.constraints[0],
    });
}
