import { dense, type Dense } from "../linalg/matrix.js";
import type { FreeSpace } from "../optimize/free-space.js";
import type { Plan } from "./plan.js";

/** A start lies at least this share of its scale from an end. */
export const MARGIN = 1e-6;

/** The plan's root in free coordinates: over the stretch a deviation from the centre, which may be on a bound. */
export function freeRoot({ centre, root }: Plan, space: FreeSpace): Dense {
  const n = centre.length;
  const rows = centre.map((at, k) => {
    const row = root.slice(k * n, (k + 1) * n);
    const deviation = Math.hypot(...row);
    const stretches = [0, 1, -1].map((side) =>
      space.stretch(k, space.enter(centre.with(k, at + side * deviation), MARGIN)[k]),
    );
    return row.map((entry) => entry / Math.max(stretches[0], Math.max(...stretches) / 2));
  });
  return dense(n, n, Float64Array.from(rows.flat()));
}
