import { randomInnovations } from "../analysis/innovations.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { rowOf } from "../linalg/views.js";
import type { NodeModel } from "./economy.js";
import type { Effort, Work } from "./effort.js";
import { Placer, type Frame } from "./frame.js";
import type { PolicyLevels } from "./rule-policy.js";
import { drift, surprise, unlinked } from "./states.js";

/** So many times as far from the centre as the frame's edge, a path has left the policies behind. */
const LOST = 3;
const BURN_IN = 200;

export interface Path {
  /** A row for each period. */
  readonly states: Dense;
  /** The share of them outside the frame. */
  readonly outside: number;
  /** The states that lie farthest from its centre. */
  readonly farthest: Float64Array;
  /** Whether it ran away at some time, and had to start again. */
  readonly isLost: boolean;
}

/** The states that the economy visits from its steady state, always with the same draws. */
export function* visit(
  { states, point, impulses }: NodeModel,
  levels: PolicyLevels,
  periods: number,
  effort: Effort,
  frame?: Frame,
): Work<Path> {
  const [path, draws] = [dense(periods, states.length), dense(BURN_IN + periods, impulses.rows)];
  const [placer, all, at] = [frame && new Placer(frame), point.y.slice(), new Float64Array(states.length)];
  randomInnovations(impulses, 0)(draws);
  let [outside, isLost, farthest, reach] = [0, false, 0, 0];
  for (let t = -BURN_IN; t < periods; t++) {
    const move = (): number => {
      for (let j = 0; j < at.length; j++)
        at[j] = unlinked(
          states[j],
          drift(states[j], all) + surprise(states[j], draws.data, (BURN_IN + t) * draws.cols),
        );
      return placer?.distance(at) ?? 0;
    };
    let distance = move();
    if (t >= 0 && !(distance <= LOST)) isLost = true;
    if (!(distance <= LOST)) {
      levels(placer!.middle, all);
      distance = move();
    }
    if (t >= 0) rowOf(path, t).set(at);
    if (t >= 0 && distance > 1) outside++;
    if (t >= 0 && distance > reach) [farthest, reach] = [t, distance];
    levels(at, all);
    if (t % 64 === 0 && effort.isDue) yield* effort.pause();
  }
  return { states: path, outside: outside / periods, farthest: rowOf(path, farthest), isLost };
}

export const spacedRows = (path: Dense, count: number): Float64Array[] =>
  Array.from({ length: Math.min(count, path.rows) }, (_, k) =>
    rowOf(path, Math.floor((k * path.rows) / Math.min(count, path.rows))),
  );
