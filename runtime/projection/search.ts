// The order in which the means are tried: the box around the steady state, a frame that fits the economy's path,
// continuation in the size of the shocks, and finer grids.

import { SaddlepathError } from "../core/errors.js";
import { suggestsKink } from "./accuracy.js";
import { expectedCost, measure, solveOn, type Measured, type Setup, type Solved } from "./attempt.js";
import { type Interval, stretch } from "./basis.js";
import { beyondReach } from "./beyond-reach.js";
import { continueToFullSize, type Fitting } from "./continuation.js";
import type { Work } from "./effort.js";
import { fitFrame } from "./fit-frame.js";
import { Placer } from "./frame.js";
import { nextGrid, sizeOf, withFewestNodes, type Grid } from "./grid.js";
import { sourcesOfRisk } from "./quadrature.js";
import { USUAL_GOAL, excessOf, isTolerable, isWorthless, resolved } from "./refinement.js";
import type { PolicyLevels } from "./rule-policy.js";

/** A start may spend so many times what a solve is expected to cost, and at least about a second. */
const [LATITUDE, LEAST_ALLOWANCE] = [3, 5e8];
/** Continuation takes many solves, so its grid is coarser until one costs less than this. */
const CHEAP = 3e8;
/** Gauss–Hermite nodes that are exact to degree 5. */
const FEW_NODES = 3;

export interface Choices extends Omit<Fitting, "fixed"> {
  /** Whether the caller has left the domain, and the grid's size, to saddlepath. */
  readonly choosesDomain: boolean;
  readonly choosesGrid: boolean;
  /** Whether the caller has limited the iterations. Running out of them is then the cause, and nothing else is tried. */
  readonly limitsIterations: boolean;
  /** Throws if a solve shows what no domain or grid can mend. */
  readonly inspect: (found: Measured) => Work<void>;
  /** The caller's start, or the first-order solution; absent for the steady state. */
  readonly start?: PolicyLevels;
}

const allowanceFor = (setup: Setup): number => Math.max(LEAST_ALLOWANCE, LATITUDE * expectedCost(setup));

function* solveDirectly(setup: Setup, { start, choosesGrid }: Choices): Work<Solved | SaddlepathError> {
  const { economy, effort, settings } = setup;
  const allowance = choosesGrid ? allowanceFor(setup) : Infinity;
  const fromSteadyState = (): Work<Solved | SaddlepathError> =>
    effort.attempt(
      allowance,
      solveOn(setup, (_, out) => out.set(economy.point.y), false),
    );
  if (!start) return yield* fromSteadyState();
  const grid = settings.accelerate && withFewestNodes(setup.grid);
  const coarse = grid && (yield* effort.attempt(allowance, solveOn({ ...setup, grid }, start, true)));
  const found = yield* effort.attempt(
    allowance,
    solveOn(setup, coarse && "levels" in coarse ? coarse.levels : start, true),
  );
  // On a wide domain a local solution can be infeasible at the edge, where the steady state's values are not.
  return found instanceof SaddlepathError && found.evidence.residuals ? yield* fromSteadyState() : found;
}

/** Low degrees extrapolate tamely, which matters more on the way than their accuracy. */
function forContinuation(setup: Setup): Setup {
  const { quadrature } = setup;
  let cheap = { ...setup, quadrature: quadrature === "monomial" ? quadrature : Math.min(quadrature, FEW_NODES) };
  const isSteep = (grid: Grid): boolean =>
    grid.method === "smolyak"
      ? Math.max(0, ...grid.layer) > 2
      : grid.method === "chebyshev" && Math.max(...[grid.degree].flat()) > 4;
  const isCrude = (grid: Grid): boolean =>
    sizeOf(grid).terms <= 2 * setup.frame.domain.length + 1 && grid.method !== "piecewise";
  for (
    let grid;
    (grid = nextGrid(cheap.grid, -1)) && (isSteep(cheap.grid) || (expectedCost(cheap) > CHEAP && !isCrude(grid)));
  )
    cheap = { ...cheap, grid };
  return cheap;
}

/** From the last stage of a continuation up to the grid that was asked for, or as near to it as saddlepath's own choice allows. */
function* climb(stage: Measured, setup: Setup, choosesGrid: boolean): Work<Measured | undefined> {
  const { quadrature, settings, grid: wanted } = setup;
  const full = { quadrature, settings };
  const grids = [wanted];
  for (let grid; (grid = nextGrid(grids[0], -1)) && sizeOf(grid).nodes >= sizeOf(stage.grid).nodes;)
    grids.unshift(grid);
  let reached: Measured | undefined;
  for (const grid of grids) {
    const next = yield* resolved(reached ?? stage, { ...full, grid }, !choosesGrid || !reached);
    if (!next) return choosesGrid ? reached : undefined;
    if (choosesGrid && reached && excessOf(next, USUAL_GOAL) > excessOf(reached, USUAL_GOAL)) return reached;
    reached = next;
  }
  return reached;
}

/** The box reaches this much farther than the path, since a longer path goes farther. */
const BEYOND_PATH = 1.25;

/** The solution on a box that holds the whole path, if a bound binds only outside the one it has. */
function* widenedToKink(found: Measured): Work<Measured> {
  const { economy, frame, path, meter, errors } = found;
  if (frame.axes || !path || path.isLost || !suggestsKink(economy.model, meter(path.farthest), errors)) return found;
  const reach = BEYOND_PATH * new Placer(frame).distance(path.farthest);
  const domain = frame.domain.map((ends): Interval => [stretch(-reach, ends), stretch(reach, ends)]);
  const wider = yield* resolved(found, { frame: { domain } });
  return wider && !isWorthless(wider) ? wider : found;
}

/** A solution at the full size of the shocks, before any refinement. */
export function* search(setup: Setup, choices: Choices): Work<Measured> {
  const { choosesDomain, choosesGrid, turns, linear } = choices;
  const solved = yield* solveDirectly(setup, choices);
  if (solved instanceof SaddlepathError && choices.limitsIterations && !solved.evidence.residuals) throw solved;
  const onBox = solved instanceof SaddlepathError ? solved : yield* measure(solved);
  const direct = onBox instanceof SaddlepathError || !choosesDomain ? onBox : yield* widenedToKink(onBox);
  const better = (other: Measured | undefined): Measured | undefined =>
    direct instanceof SaddlepathError || (other && excessOf(other, USUAL_GOAL) < excessOf(direct, USUAL_GOAL))
      ? other
      : direct;
  if (!(direct instanceof SaddlepathError)) {
    yield* choices.inspect(direct);
    if (!choosesDomain || (direct.path ? isTolerable(direct) : !isWorthless(direct))) return direct;
    const fitted =
      direct.path?.isLost !== false
        ? undefined
        : yield* resolved(direct, { frame: fitFrame(setup.economy, direct.path.states, direct.levels, 1, turns) });
    if (fitted && !isWorthless(fitted)) return better(fitted)!;
  }
  const cheap = forContinuation(setup);
  const continued = yield* continueToFullSize(
    cheap,
    { turns, linear, fixed: choosesDomain ? undefined : setup.frame },
    allowanceFor(cheap),
  );
  // Without shocks, the domain's size is saddlepath's own choice too.
  const isEnough = continued.scale === 1 || (choosesDomain && sourcesOfRisk(setup.economy.impulses).length === 0);
  const found = better(continued.stage && isEnough ? yield* climb(continued.stage, setup, choosesGrid) : undefined);
  if (found && (!isWorthless(found) || continued.scale === 1)) return found;
  throw beyondReach(setup, direct instanceof SaddlepathError ? direct : undefined, continued, choices);
}
