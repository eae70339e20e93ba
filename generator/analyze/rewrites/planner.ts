// Optimal policy. Under commitment the planner's Lagrangian is E Σ βᵗ (Uₜ + Σᵢ λᵢₜ·fᵢₜ), where fᵢ is an equation's left
// side minus its right. Its slope in each variable becomes an equation, and the model is then like any other.

import { counted } from "../../../runtime/core/names.js";
import type { Context } from "../../symbolic/context.js";
import { createDifferentiator, type Gradient } from "../../symbolic/differentiate.js";
import { literalValue, nodesOf, symbolsOf, varies, type Expr, type SymbolKind } from "../../symbolic/expr.js";
import { LONGEST_FORMULA, formula } from "../../symbolic/formula.js";
import type { Graph } from "../../symbolic/graph.js";
import { isJump } from "../../symbolic/kinks.js";
import { createTidier } from "../../symbolic/readable.js";
import { longRun, shift } from "../../symbolic/transform.js";
import { withoutExpectations } from "../auxiliaries.js";
import type { AnalyzedAuxiliary, AnalyzedEquation, AnalyzedPlanner, Complementarity, Draft } from "../model.js";
import type { Rewrite } from "./rewrite.js";

/** The planner as the file declares it. */
export interface WrittenPlanner extends Omit<AnalyzedPlanner, "constraints" | "isLinearQuadratic"> {
  /** Of the command, and of the objective. */
  readonly at: number;
  readonly objectiveAt: number;
  readonly bounds: readonly Complementarity[];
}

type Differentiator = (expr: Expr) => Gradient;

/** A longer tag makes no readable name. */
const LONGEST_STEM = 30;

/** For each of so many equations: `mult_euler` after its tag, or `mult_3`. */
export function multiplierNames({ names }: Context, equations: readonly AnalyzedEquation[]): string[] {
  const stems = equations.map(({ description: { name = "" } }) => (name.match(/[A-Za-z0-9_]+/g) ?? []).join("_"));
  const taken = new Set<string>();
  return stems.map((stem, row) => {
    const isTelling =
      /[A-Za-z]/.test(stem) && stem.length <= LONGEST_STEM && stems.indexOf(stem) === stems.lastIndexOf(stem);
    let name = `mult_${isTelling ? stem : row + 1}`;
    while (names.kindOf(name) || taken.has(name)) name += "_";
    taken.add(name);
    return name;
  });
}

const isConstant = (expr: Expr): boolean => !symbolsOf([expr]).some(varies);

function isPolynomial(expr: Expr, degree: number, gradientOf: Differentiator): boolean {
  if ([...nodesOf([expr])].some((node) => isJump(node) && !isConstant(node))) return false;
  return degree === 0
    ? isConstant(expr)
    : [...gradientOf(expr).values()].every((slope) => isPolynomial(slope, degree - 1, gradientOf));
}

function checkFreedom(
  { names, problems }: Context,
  { equations }: Draft,
  { instruments, isDiscretionary, at }: WrittenPlanner,
): void {
  const free = names.variables.length - equations.length;
  const sizes = `The model has ${counted(equations.length, "equation")} for ${counted(names.variables.length, "variable")}`;
  if (free <= 0)
    problems.error(
      "equation-count",
      `${sizes}, which leaves the planner nothing to choose.`,
      at,
      "Remove the policy rule: each instrument needs one equation less.",
    );
  else if (isDiscretionary && instruments.length !== free)
    problems.error(
      "equation-count",
      `${sizes}, so discretionary_policy needs ${counted(free, "instrument")}, and it names ${instruments.length}.`,
      at,
      "Name them as in instruments=(i).",
    );
}

/** 1 where the planner minimizes, and −1 where it maximizes, as the curvature at the steady state shows. */
function senseOf({ graph: g }: Context, objective: Expr, lagrangian: Expr, gradientOf: Differentiator): Expr {
  const trace = (expr: Expr): Expr =>
    g.sum([...gradientOf(expr)].map(([symbol, slope]) => gradientOf(slope).get(symbol) ?? g.zero));
  const curvature = longRun(g, ({ name }) => g.symbol("steady", name))(
    trace(trace(objective) === g.zero ? lagrangian : objective),
  );
  return g.subtract(g.one, g.multiply(g.number(2), g.compare("<", curvature, g.zero)));
}

function commit(context: Context, draft: Draft, planner: WrittenPlanner, gradientOf: Differentiator): Draft {
  const { graph: g, names, problems } = context;
  const { objective, objectiveAt: at } = planner;
  const toStatic = longRun(g, ({ name }) => g.symbol(names.kindOf(name) as SymbolKind, name));
  const { equations: constraints, auxiliaries } = withoutExpectations(context, draft.equations, toStatic);
  const multipliers = multiplierNames(context, constraints);
  const chosen = [...names.variables, ...auxiliaries.map(({ name }) => name)];
  const [discount, lambdas] = [
    g.symbol("parameter", planner.discount),
    multipliers.map((name) => g.symbol("variable", name)),
  ];
  const terms = new Map(
    chosen.map((name) => [name, [gradientOf(objective).get(g.symbol("variable", name)) ?? g.zero]]),
  );
  constraints.forEach(({ residual }, row) => {
    // A variable dated `lag` in the equation of period t − lag is today's.
    for (const [{ kind, name, lag }, slope] of gradientOf(residual)) {
      if (kind !== "variable") continue;
      const term = shift(g, g.multiply(lambdas[row], slope), -lag);
      const weight = g.power(discount, g.number(Math.abs(lag)));
      terms.get(name)!.push(lag > 0 ? g.divide(term, weight) : g.multiply(weight, term));
    }
  });
  for (const own of draft.equations.filter(({ complementarity }) => complementarity))
    problems.warning(
      "bound-ignored",
      "As in Dynare, this equation gives way at its bound, and the planner does not take that into account.",
      own.at,
      "To bound the planner's choice, use ramsey_constraints.",
    );
  const lagrangian = g.sum(constraints.map(({ residual }, row) => g.multiply(lambdas[row], residual)));
  const tidy = createTidier();
  const conditions = chosen.map((name): AnalyzedEquation => {
    const slope = g.sum(terms.get(name)!);
    const own = planner.bounds.filter(({ variable }) => variable === name);
    const tightest = (side: "lower" | "upper", pick: "max" | "min"): Expr =>
      own.map((bound) => bound[side]).reduce((a, b) => (isInfinite(a) ? b : isInfinite(b) ? a : g.call(pick, a, b)));
    return {
      sides: [tidy(slope), g.zero],
      residual: own.length > 0 ? g.multiply(senseOf(context, objective, lagrangian, gradientOf), slope) : slope,
      complementarity:
        own.length > 0 ? { ...own[0], lower: tightest("lower", "max"), upper: tightest("upper", "min") } : undefined,
      description: {
        text: `${formula(tidy(slope), LONGEST_FORMULA)} = 0`,
        name: `optimal ${name}`,
        ...problems.source.locate(at),
      },
      at,
    };
  });
  const equations = [...constraints.slice(0, draft.equations.length), ...conditions];
  const added = multipliers.map((name, row): AnalyzedAuxiliary => {
    const { name: tag, text } = constraints[row].description;
    return { name, kind: "multiplier", definition: tag ? `"${tag}"` : text, steadyValue: lambdas[row] };
  });
  return {
    ...draft,
    equations,
    staticEquations: draft.staticEquations && [...draft.staticEquations, ...conditions],
    multipliers,
    retimed: {
      equations: [...equations, ...constraints.slice(draft.equations.length)],
      auxiliaries: [...added, ...auxiliaries],
    },
  };
}

const isInfinite = (expr: Expr): boolean => Math.abs(literalValue(expr) ?? 0) === Infinity;

/** The runtime finds the rule, so each instrument only gets an empty equation. */
function leaveToDiscretion(
  { graph: g, problems }: Context,
  draft: Draft,
  planner: WrittenPlanner,
  [isLinear, isQuadratic]: boolean[],
): Draft {
  const { at, objectiveAt, instruments, bounds } = planner;
  const needs = "discretionary_policy needs a linear-quadratic problem";
  if (!isQuadratic)
    problems.error(
      "not-linear",
      `${needs}, and this objective is not quadratic.`,
      objectiveAt,
      "Give its second-order approximation, or use ramsey_model.",
    );
  if (!isLinear && !draft.closedForm && !draft.procedure)
    problems.error(
      "not-linear",
      `${needs}, and the model is not linear.`,
      at,
      "Give steady_state_model, and the model is linearized there.",
    );
  if (bounds.length > 0) problems.error("unsupported", "ramsey_constraints does not apply under discretion.", at);
  const empty = instruments.map((name): AnalyzedEquation => ({
    residual: g.zero,
    description: { text: `${name} is chosen under discretion`, name: `optimal ${name}`, ...problems.source.locate(at) },
    at,
  }));
  return {
    ...draft,
    equations: [...draft.equations, ...empty],
    staticEquations: draft.staticEquations && [...draft.staticEquations, ...empty],
  };
}

export const addPlanner =
  (planner: WrittenPlanner): Rewrite =>
  (context, draft) => {
    const { graph, problems } = context;
    checkFreedom(context, draft, planner);
    if (draft.retimed)
      problems.error("unsupported", "differentiate_forward_vars cannot be used with a planner.", planner.at);
    problems.stopIfAny();
    const gradientOf = createDifferentiator(graph, varies);
    const isLinear = draft.equations.every(({ residual }) =>
      isPolynomial(withoutOperators(graph, residual), 1, gradientOf),
    );
    const isQuadratic = isPolynomial(planner.objective, 2, gradientOf);
    const { isDiscretionary, objective, text, discount, instruments } = planner;
    return {
      ...(isDiscretionary
        ? leaveToDiscretion(context, draft, planner, [isLinear, isQuadratic])
        : commit(context, draft, planner, gradientOf)),
      planner: {
        isDiscretionary,
        objective,
        text,
        discount,
        instruments,
        constraints: draft.equations.length,
        isLinearQuadratic: isLinear && isQuadratic,
      },
    };
  };

/** An expectation is linear, and has no rule of differentiation of its own. */
const withoutOperators = (g: Graph, expr: Expr): Expr => longRun(g, (symbol) => symbol)(expr);
