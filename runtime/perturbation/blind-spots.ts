import type { Warn } from "../core/errors.js";
import type { Kink, Model } from "../core/model.js";

const MOST_LISTED = 6;

const METHODS = "Perfect foresight (simul) honours it, and so does a global solution (--method piecewise).";
const METHODS_FOR_JUMPS = "Perfect foresight (simul) honours it.";

const nameOf = ({ operation }: Kink): string => (operation === "comparison" ? "a comparison" : operation);

/** Warns of what the model holds, and no derivative at the steady state can show: bounds, corners and jumps. */
export function warnOfBlindSpots({ dynamic: { complementarity, kinks = [] }, equations }: Model, warn: Warn): void {
  const [bounded] = complementarity?.conditions ?? [];
  if (bounded) {
    warn(
      "bound-ignored",
      "Perturbation sees only the steady state's neighbourhood, so this bound has no effect on it.",
      {
        at: equations[bounded.equation],
        hint: METHODS,
      },
    );
  }
  if (kinks.length === 0) return;
  const places = [...new Set(kinks.map((kink) => `${nameOf(kink)} on line ${equations[kink.equation].line}`))];
  const listed =
    places.slice(0, MOST_LISTED).join(", ") +
    (places.length > MOST_LISTED ? `, and ${places.length - MOST_LISTED} more` : "");
  const isContinuous = kinks.every(({ operation }) => ["max", "min", "abs"].includes(operation));
  warn(
    "kink-ignored",
    `Perturbation sees only the side that the steady state is on, so no shock ever reaches the other side of: ${listed}.`,
    { at: equations[kinks[0].equation], hint: isContinuous ? METHODS : METHODS_FOR_JUMPS },
  );
}
