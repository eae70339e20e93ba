// What a caller may say of how to solve, checked.

import { invalidArgument, requireInteger, requireNumber } from "../core/arguments.js";
import { byName } from "../core/names.js";
import type { Rule } from "../core/results.js";
import { allVariables } from "../core/variables.js";
import type { ModelState } from "../state/state.js";
import { economyOf, readDomain, type Domain, type Economy } from "./economy.js";
import type { Follower } from "./followers.js";
import type { Frame } from "./frame.js";
import type { GridOptions } from "./grid.js";
import { ProjectionLaw } from "./law.js";
import { defaultRule, sourcesOfRisk, type QuadratureRule } from "./quadrature.js";
import { levelsOfRule, type PolicyLevels } from "./rule-policy.js";
import { readSaved, type SavedProjection } from "./saved.js";
import type { IterationSettings } from "./time-iteration.js";

/** A solution by perturbation, or by projection. */
export type AnySolution = { readonly rule: Rule } | { toJSON(): SavedProjection };

export interface Scheme extends GridOptions {
  /** Gauss–Hermite nodes for each shock, or "monomial". By default 9, 7 and 5 for up to three shocks, then monomial. */
  readonly quadrature?: QuadratureRule;
  /** By state. Others take the start's interval, or the steady state ± 3 first-order standard deviations. */
  readonly domain?: Partial<Domain>;
  /** Refines the grid until the largest Euler error, in the domain and on the economy's path, is below this. */
  readonly accuracy?: number;
  /** Iteration ends when no value on the grid changes by more, relative to its steady state; 1e-9 by default. */
  readonly tolerance?: number;
  /** The same for Newton's steps at a node; a tenth of `tolerance` by default. */
  readonly nodeTolerance?: number;
  /** 2,000 by default. */
  readonly maxIterations?: number;
  /** False for plain time iteration. */
  readonly accelerate?: boolean;
  /** The first guess at the policies; the first-order solution by default. */
  readonly start?: AnySolution | "steady-state";
}

const MOST_QUADRATURE_NODES = 50;

export function readQuadrature(rule: QuadratureRule | undefined, { impulses }: Economy): QuadratureRule {
  if (rule === undefined) return defaultRule(sourcesOfRisk(impulses).length);
  if (rule === "monomial" || (Number.isInteger(rule) && rule >= 1 && rule <= MOST_QUADRATURE_NODES)) return rule;
  throw invalidArgument("quadrature", `"monomial", or a whole number from 1 to ${MOST_QUADRATURE_NODES}`, rule);
}

export function readSettings({
  accuracy,
  tolerance = Math.max(1e-13, Math.min(1e-9, (accuracy ?? 1) / 1000)),
  nodeTolerance,
  maxIterations,
  accelerate = true,
}: Scheme): IterationSettings {
  if (accuracy !== undefined) requireNumber(accuracy, "accuracy", Number.EPSILON);
  if (typeof accelerate !== "boolean") throw invalidArgument("accelerate", "true or false", accelerate);
  return {
    tolerance: requireNumber(tolerance, "tolerance", Number.EPSILON),
    nodeTolerance: requireNumber(nodeTolerance ?? Math.max(tolerance / 10, 1e-13), "nodeTolerance", Number.EPSILON),
    maxIterations: requireInteger(maxIterations ?? 2000, "maxIterations", 1),
    accelerate,
  };
}

const isProjection = (solution: unknown): solution is { toJSON(): SavedProjection } =>
  typeof (solution as { toJSON?: unknown })?.toJSON === "function" && !("rule" in (solution as object));

/** Whether the caller's intervals and lists fit these states. */
function fits({ states }: Economy, { domain, degree, nodes, layer }: Partial<Scheme>): boolean {
  const names = states.flatMap(({ name }) => [name, name.replace(/\(-1\)$/, "")]);
  return (
    Object.keys(domain ?? {}).every((name) => names.includes(name)) &&
    [degree, nodes, layer].every((list) => !Array.isArray(list) || list.length === states.length)
  );
}

/**
 * The economy with all the followers that it can have. A solution that is built on keeps its own, and where the caller
 * speaks of a lag that only followers read, there are none: it is then a state.
 */
export function economyFor(
  state: ModelState,
  scheme: Partial<Scheme>,
  isKept: (follower: Follower) => boolean = () => false,
): Economy {
  const { start, domain } = scheme;
  if (isProjection(start)) {
    const { followers = [], logarithms } = readSaved(state.model, start.toJSON());
    const economy = economyOf(state, ([, variable]) => !followers.some(([, own]) => own === variable));
    return Object.keys(domain ?? {}).length > 0 ? economy : { ...economy, logarithms };
  }
  const reduced = economyOf(state, isKept);
  if (fits(reduced, scheme) || reduced.followers.length === 0) return reduced;
  const whole = economyOf(state, () => true);
  return fits(whole, scheme) ? whole : reduced;
}

/** Any solution of the model as a function of the states, with its frame if it has one. */
export function readSolution(economy: Economy, solution: AnySolution): { levels: PolicyLevels; frame?: Frame } {
  const { model, states } = economy;
  if (isProjection(solution)) {
    const saved = readSaved(model, solution.toJSON());
    if (saved.states.map(({ name }) => name).join() === states.map(({ name }) => name).join())
      return { levels: new ProjectionLaw(model, saved).levels, frame: { domain: saved.domain, axes: saved.axes } };
  } else if (solution?.rule?.variables?.join?.() === allVariables(model).join())
    return { levels: levelsOfRule(economy, solution.rule) };
  throw invalidArgument("The solution", "one of this model, by perturbation or projection", solution);
}

/** The intervals that are given, and for the other states those of the inherited frame, or the default ones. */
export function readFrame(economy: Economy, given: Scheme["domain"], inherited?: Frame): Frame {
  if (inherited && Object.keys(given ?? {}).length === 0) return inherited;
  return {
    domain: readDomain(
      economy,
      given,
      inherited &&
        byName(
          economy.states.map(({ name }) => name),
          (j) => inherited.domain[j],
        ),
    ),
  };
}
