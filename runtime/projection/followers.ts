// Variables that nothing else reads, such as a growth rate or a price level. They are no part of the grid's problem:
// each follows from its own equation, along the path.

import type { Model, Sparsity } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import { dense } from "../linalg/matrix.js";
import { Schur } from "../linalg/schur.js";
import { addScaled, rowOf } from "../linalg/views.js";

/** Followers are listed so that each reads only earlier ones in the current period. */
export type Follower = readonly [equation: number, variable: number];

/** Takes off, one by one, each variable that only one equation without leads still reads in the current period. */
function peel({ dynamic, timing }: Model, incidence: Sparsity, isKept: (follower: Follower) => boolean): Follower[] {
  const n = incidence.length;
  const readers = incidence.map(() => new Set<number>());
  incidence.forEach((columns, row) =>
    columns.forEach((column) => column >= n && column < 2 * n && readers[column - n].add(row)),
  );
  const bounded = dynamic.complementarity?.conditions ?? [];
  const found: Follower[] = [];
  const waiting = [...readers.keys()];
  for (const variable of waiting) {
    const [equation] = readers[variable];
    if (readers[variable].size !== 1 || timing.forward.includes(variable) || isKept([equation, variable])) continue;
    const looksAhead = incidence[equation].some((column) => column >= 2 * n && column < 3 * n);
    if (looksAhead || !dynamic.sparsity[equation].includes(n + variable)) continue;
    if (bounded.some((bound) => bound.equation === equation || bound.variable === variable)) continue;
    found.push([equation, variable]);
    for (const column of incidence[equation]) if (readers[column - n]?.delete(equation)) waiting.push(column - n);
  }
  return found.reverse();
}

/** How far beyond 1 a root may be, and still count as a unit root. */
const UNIT_ROOT = 1 + 1e-6;

/** Whether the followers' own lags make them explode. Then only the rest can hold them back, as with a debt. */
function isExplosive({ dynamic }: Model, point: Point, followers: readonly Follower[]): boolean {
  const { sparsity } = dynamic;
  const n = sparsity.length;
  const [z, entries] = [steadyPoint(point), new Float64Array(sparsity.flat().length)];
  dynamic.jacobian(z, point.p, z.subarray(2 * n), entries);
  const [starts, variables] = [rowStarts(sparsity), followers.map(([, variable]) => variable)];
  const transition = dense(followers.length, followers.length);
  followers.forEach(([equation, variable], i) => {
    const own = entries[starts[equation] + sparsity[equation].indexOf(n + variable)];
    sparsity[equation].forEach((column, k) => {
      const [j, weight] = [column < 2 * n ? variables.indexOf(column % n) : -1, -entries[starts[equation] + k] / own];
      if (j >= 0 && column < n) transition.data[i * followers.length + j] += weight;
      else if (j >= 0 && j !== i) addScaled(transition.data, i * followers.length, weight, rowOf(transition, j));
    });
  });
  const schur = new Schur(followers.length);
  return !schur.decompose(transition) || followers.some((_, i) => !(Math.hypot(schur.re[i], schur.im[i]) <= UNIT_ROOT));
}

export function rowStarts(sparsity: Sparsity): number[] {
  let start = 0;
  return sparsity.map(({ length }) => (start += length) - length);
}

/** The most followers there can be, apart from those that the caller keeps. */
export function findFollowers(
  model: Model,
  point: Point,
  incidence: Sparsity,
  isKept: (follower: Follower) => boolean,
): Follower[] {
  const kept = new Set<number>();
  for (;;) {
    const followers = peel(model, incidence, (follower) => kept.has(follower[1]) || isKept(follower));
    const lagsRead = new Set(incidence.filter((_, row) => !followers.some(([equation]) => equation === row)).flat());
    let needed = followers.filter(([, variable]) => lagsRead.has(variable));
    const lagged = followers.filter(([, variable]) => model.timing.backward.includes(variable));
    if (needed.length === 0 && lagged.length > 0 && isExplosive(model, point, followers)) needed = lagged;
    if (needed.length === 0) return followers;
    for (const [, variable] of needed) kept.add(variable);
  }
}
