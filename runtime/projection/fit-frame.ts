// The frame around the states that the economy visits. A path has a row for each period.

import { EigenvalueDecomposition, Matrix, inverse, solve } from "ml-matrix";
import { dense, type Dense } from "../linalg/matrix.js";
import { addScaled } from "../linalg/views.js";
import { dot } from "../optimize/objective.js";
import { combinations, upTo, type Interval } from "./basis.js";
import { NEGLIGIBLE, QUIET_RANGE, type Economy } from "./economy.js";
import { Placer, axesOf, type Frame } from "./frame.js";
import { sourcesOfRisk } from "./quadrature.js";
import type { PolicyLevels } from "./rule-policy.js";
import { drift, steadyInputs, unlinked } from "./states.js";

/** The share of a path that an axis leaves out at each end, and the margin that it then adds. */
const [TAIL, MARGIN] = [1e-3, 1.05];
/** In standard deviations of the states. A thinner frame would not hold what the model's curvature adds. */
const THINNEST = 0.15;

function rangeOf(values: Float64Array, least: number): Interval {
  const sorted = values.toSorted();
  const [low, high] = [sorted[Math.floor(TAIL * sorted.length)], sorted[Math.ceil((1 - TAIL) * sorted.length) - 1]];
  const [middle, half] = [(low + high) / 2, Math.max(least, (MARGIN * (high - low)) / 2)];
  return [middle - half, middle + half];
}

/**
 * The directions for standardized states. Those that shocks move keep their own, since next period's value of each
 * then stays on its axis. What these do not explain of the others is turned to its principal axes.
 */
function directionsOf(columns: readonly Float64Array[], isShocked: readonly boolean[]): Matrix {
  const d = columns.length;
  const correlation = new Matrix(columns.map((a) => columns.map((b) => dot(a, b) / a.length))).add(
    Matrix.eye(d).mul(RIDGE),
  );
  const [own, rest] = [true, false].map((wanted) => upTo(d).filter((j) => isShocked[j] === wanted));
  const directions = Matrix.eye(d);
  if (rest.length === 0) return directions;
  let unexplained = correlation.selection(rest, rest);
  if (own.length > 0) {
    const slopes = solve(correlation.selection(own, own), correlation.selection(own, rest));
    own.forEach((m, a) => rest.forEach((j, b) => directions.set(m, j, slopes.get(a, b))));
    unexplained = unexplained.sub(correlation.selection(rest, own).mmul(slopes));
  }
  const { eigenvectorMatrix: principal } = new EigenvalueDecomposition(unexplained, { assumeSymmetric: true });
  rest.forEach((m, a) => rest.forEach((j, b) => directions.set(m, j, principal.get(b, a))));
  return directions;
}

/** Keeps the regression regular where two states move as one. */
const RIDGE = 1e-6;

/** A state that stays still gets its `quiet` half-width. */
function frameAround(path: Dense, quiet: readonly number[], isShocked: readonly boolean[] | undefined): Frame {
  const { rows, cols: d } = path;
  const columns = upTo(d).map((j) => new Float64Array(rows).map((_, t) => path.data[t * d + j]));
  const domain = columns.map((column, j) => rangeOf(column, quiet[j]));
  const moving = upTo(d).filter((j) => domain[j][1] - domain[j][0] > 2.001 * quiet[j]);
  if (!isShocked || moving.length < 2) return { domain };
  const means = columns.map((column) => column.reduce((a, b) => a + b) / rows);
  const centred = moving.map((j) => columns[j].map((value) => value - means[j]));
  const deviations = centred.map((column) => Math.sqrt(dot(column, column) / rows));
  const standard = centred.map((column, a) => column.map((value) => value / deviations[a]));
  const directions = directionsOf(
    standard,
    moving.map((j) => isShocked[j]),
  );
  const toOwn = inverse(directions).to2DArray();
  const box = axesOf({ domain });
  const [centre, spans] = [
    box.centre.map((level, j) => (moving.includes(j) ? means[j] : level)),
    box.spans.map((span) => [...span]),
  ];
  moving.forEach((m, a) => {
    const along = new Float64Array(rows);
    standard.forEach((column, b) => addScaled(along, 0, toOwn[b][a], column));
    const [low, high] = rangeOf(along, THINNEST);
    moving.forEach((j, b) => {
      const unit = directions.get(a, b) * deviations[b];
      centre[j] += ((low + high) / 2) * unit;
      spans[m][j] = ((high - low) / 2) * unit;
    });
  });
  return { domain, axes: { centre, spans } };
}

/** Where shocks move the economy, a state that they leave still gets this share of the widest range, within these limits, in its unit. */
const STILL = { share: 0.01, least: 1e-7, most: 0.003 };
/** A state is placed in logarithms only if its path stays above this share of its steady state. */
const CLEAR_OF_ZERO = 0.1;
/** The most by which an axis is stretched to hold where its nodes lead. */
const MOST_STRETCH = 3;

const mapped = ({ rows, cols, data }: Dense, change: (value: number, column: number) => number): Dense =>
  dense(
    rows,
    cols,
    data.map((value, k) => change(value, k % cols)),
  );

function positiveStates({ states, point }: Economy, { rows, cols, data }: Dense): boolean[] {
  return [...steadyInputs(states, point.y)].map(
    (level, j) =>
      (states[j].inLogs || states[j].loadings.length === 0) &&
      level > NEGLIGIBLE &&
      upTo(rows).every((t) => data[t * cols + j] > CLEAR_OF_ZERO * level),
  );
}

/** A curved law takes the frame's corners far beyond a thin axis, where polynomials run wild. So such an axis is stretched. */
function holdingItsCorners({ states, point }: Economy, frame: Frame, levels: PolicyLevels): Frame {
  const [placer, all, d] = [new Placer(frame), point.y.slice(), states.length];
  const reach = Array<number>(d).fill(1);
  for (const [a, b, first, second] of combinations([upTo(d), upTo(d), [-1, 1], [-1, 1]])) {
    if (a > b) continue;
    levels(placer.statesAt(upTo(d).map((m) => (m === a ? first : m === b ? second : 0))), all);
    const next = placer.place(Float64Array.from(states, (state) => unlinked(state, drift(state, all))));
    for (let m = 0; m < d; m++)
      if (states[m].loadings.length === 0)
        reach[m] = Math.min(MOST_STRETCH, Math.max(reach[m], Math.abs(next[m]) || 0));
  }
  return {
    ...frame,
    axes: { ...placer.axes, spans: placer.axes.spans.map((span, m) => span.map((entry) => reach[m] * entry)) },
  };
}

/** The frame around a path that `levels` leads along. */
export function fitFrame(economy: Economy, path: Dense, levels: PolicyLevels, scale: number, turns: boolean): Frame {
  const { states, units, impulses, point } = economy;
  const sizes = states.map(({ column }) => (column < 3 * point.y.length ? units[column % point.y.length] : 1));
  const widest = Math.max(
    ...frameAround(
      path,
      sizes.map(() => 0),
      undefined,
    ).domain.map(([low, high], j) => (high - low) / 2 / sizes[j]),
  );
  const range =
    sourcesOfRisk(impulses).length > 0
      ? Math.max(STILL.least, Math.min(STILL.most, STILL.share * widest))
      : scale * QUIET_RANGE;
  const quiet = sizes.map((size) => range * size);
  const box = frameAround(path, quiet, undefined);
  if (!turns) return box;
  const inLogs = positiveStates(economy, path);
  const placed = mapped(path, (value, j) => (inLogs[j] ? Math.log(value) : value));
  const axes = axesOf(
    frameAround(
      placed,
      quiet.map((half, j) => (inLogs[j] ? range : half)),
      states.map(({ loadings }) => loadings.length > 0),
    ),
  );
  return holdingItsCorners(economy, { ...box, axes: { ...axes, inLogs } }, levels);
}

/** The same path with shocks `ratio` times as large: its swings grow with them, and the shift of its mean with their square. */
export function enlarged(economy: Economy, path: Dense, ratio: number): Dense {
  const [steady, inLogs] = [steadyInputs(economy.states, economy.point.y), positiveStates(economy, path)];
  const offsets = mapped(path, (value, j) => (inLogs[j] ? Math.log(value / steady[j]) : value - steady[j]));
  const means = upTo(path.cols).map(
    (j) => upTo(path.rows).reduce((sum, t) => sum + offsets.data[t * path.cols + j], 0) / path.rows,
  );
  const larger = mapped(offsets, (offset, j) => ratio ** 2 * means[j] + ratio * (offset - means[j]));
  return mapped(larger, (offset, j) => (inLogs[j] ? steady[j] * Math.exp(offset) : steady[j] + offset));
}
