import type { Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";

export const METHODS_FOR_BOUNDS =
  "Perfect foresight (simul) honours it, and so does a global solution (--method piecewise).";

/** Warns of what the model holds, and no derivative at the steady state can show: bounds, corners and jumps. */
export function warnOfBlindSpots(model: Model, warn: Warn): void {
  const { equations } = model;
  const { complementarity, kinkWarner } = model.dynamic;
  const [bounded] = complementarity?.conditions ?? [];
  if (bounded) {
    warn(
      "bound-ignored",
      "Perturbation sees only the steady state's neighbourhood, so this bound has no effect on it.",
      {
        at: equations[bounded.equation],
        hint: METHODS_FOR_BOUNDS,
      },
    );
  }
  (kinkWarner as typeof warnOfBlindSpots | undefined)?.(model, warn);
}
