// Differentiates compiled code in forward mode: each local gets a local for each direction in which it moves.
// A root moves as the implicit function theorem says, so no search is differentiated.

import { createDifferentiator } from "../symbolic/differentiate.js";
import { symbolsOf, type Expr, type SymbolExpr } from "../symbolic/expr.js";
import type { Graph } from "../symbolic/graph.js";
import {
  bodiesOf,
  everyInstruction,
  isLocal,
  readsOf,
  stemOf,
  writesOf,
  type Instruction,
  type JumpLabel,
} from "./code.js";
import { tidied } from "./tidy.js";

type Code = readonly Instruction[];
type Computation = Extract<Instruction, { type: "compute" }>;
type Directions = Map<SymbolExpr, Set<SymbolExpr>>;

/** More choices than this may be a bisection whose loop is written out. */
const MOST_FORKS = 12;

const readWithin = (step: Instruction): SymbolExpr[] =>
  symbolsOf(everyInstruction(bodiesOf(step).flat()).flatMap(readsOf));

/** For each symbol, the parameters and the unknowns of enclosing searches that can move it. */
function findDirections(code: Code, parameters: readonly SymbolExpr[]): Directions {
  const steps = everyInstruction(code);
  const unknowns = steps.flatMap((step) => (step.type === "compute" ? (step.unknowns ?? []) : []));
  const found: Directions = new Map([...parameters, ...unknowns].map((symbol) => [symbol, new Set([symbol])]));
  const moves = steps.map((step) => {
    const isSearch = step.type === "compute" && step.body !== undefined;
    const inner = everyInstruction([step]).flatMap((own) => (own.type === "compute" ? (own.unknowns ?? []) : []));
    return {
      sources: isSearch ? readWithin(step) : symbolsOf(readsOf(step)),
      targets: writesOf(step).filter(isLocal),
      inner,
    };
  });
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const { sources, targets, inner } of moves) {
      for (const target of targets) {
        const own = found.get(target) ?? found.set(target, new Set()).get(target)!;
        const before = own.size;
        for (const source of sources)
          for (const direction of found.get(source) ?? []) if (!inner.includes(direction)) own.add(direction);
        isGrowing ||= own.size > before;
      }
    }
  }
  return found;
}

/** Square systems only. */
function hasRule({ routine, targets, args, unknowns }: Computation): boolean {
  if (unknowns) return targets.length === 2 * unknowns.length + 1;
  return routine === "solveLinear" && (args[1] as readonly unknown[]).length === (args[0] as number) ** 2;
}

/**
 * Code that assigns to `slopeSymbol(result, parameter)` in place of each of its results, for values at which the original
 * does not fail. Nothing if it has an operation without a rule.
 */
export function differentiateCode(
  g: Graph,
  code: Code,
  parameters: readonly SymbolExpr[],
  slopeSymbol: (result: SymbolExpr, parameter: SymbolExpr) => SymbolExpr,
): Code | undefined {
  const directions = findDirections(code, parameters);
  const directionsOf = (symbols: readonly SymbolExpr[]): SymbolExpr[] => [
    ...new Set(symbols.flatMap((symbol) => [...(directions.get(symbol) ?? [])])),
  ];
  const lacksRule = (step: Instruction): boolean =>
    step.type === "array" || (step.type === "compute" && !hasRule(step) && directionsOf(step.targets).length > 0);
  const isFork = (step: Instruction): boolean =>
    step.type === "if" &&
    directionsOf(symbolsOf([step.condition])).length > 0 &&
    [step.ifTrue, step.ifFalse].every((branch) => branch.at(-1)?.type === "assign");
  // Bisection finds its root by choices alone, and those have no slope.
  const bisects = (step: Instruction): boolean => step.type === "loop" && everyInstruction(step.body).some(isFork);
  const steps = everyInstruction(code);
  if (steps.some(lacksRule) || steps.some(bisects) || steps.filter(isFork).length > MOST_FORKS) return undefined;

  const gradientOf = createDifferentiator(g, (symbol) => directionsOf([symbol]).length > 0, "higher");
  const tangent = (symbol: SymbolExpr, direction: SymbolExpr): SymbolExpr =>
    g.symbol("helper", `d_${stemOf(symbol)}_d_${stemOf(direction)}#${symbol.id}.${direction.id}`);
  const slopeOf = (value: Expr, direction: SymbolExpr): Expr =>
    g.sum(
      [...gradientOf(value)].map(([symbol, slope]) => {
        if (symbol === direction) return slope;
        return directions.get(symbol)!.has(direction) ? g.multiply(slope, tangent(symbol, direction)) : g.zero;
      }),
    );
  const assign = (target: SymbolExpr, value: Expr): Instruction => ({ type: "assign", target, value });
  const asExpr = (value: unknown): Expr => (typeof value === "number" ? g.number(value) : (value as Expr));

  /** The slopes of `solution` from A·slope = pull, in every direction. */
  function solvedSlopes(
    solution: readonly SymbolExpr[],
    n: number,
    a: readonly Expr[],
    pull: (by: SymbolExpr) => Expr[],
  ): Instruction {
    const all = directionsOf(solution);
    const targets = all.flatMap((by) => solution.map((symbol) => tangent(symbol, by)));
    return { type: "compute", routine: "solveLinear", targets, args: [n, a, all.flatMap(pull)] };
  }

  function throughSolve({ targets, args }: Computation): Instruction {
    const n = args[0] as number;
    const [a, b] = [args[1], args[2]].map((list) => (list as readonly unknown[]).map(asExpr));
    return solvedSlopes(targets, n, a, (by) =>
      b.map((entry, k) => {
        const [row, column] = [k % n, targets.slice(k - (k % n), k - (k % n) + n)];
        return g.subtract(slopeOf(entry, by), g.sum(column.map((x, j) => g.multiply(slopeOf(a[j * n + row], by), x))));
      }),
    );
  }

  function throughSearch({ targets, unknowns = [], body = [] }: Computation): Code {
    const n = unknowns.length;
    const [roots, residuals] = [targets.slice(0, n), targets.slice(n, 2 * n)];
    const label = { name: "root" };
    const outer = directionsOf(roots);
    const atEnd = (values: readonly Expr[]): Code => [
      ...[...unknowns, ...outer].flatMap((by) =>
        values.map((value, i) => assign(tangent(residuals[i], by), slopeOf(value, by))),
      ),
      { type: "exit", label },
    ];
    const jacobian = unknowns.flatMap((by) => residuals.map((residual) => tangent(residual, by)));
    return [
      ...unknowns.map((unknown, k) => assign(unknown, roots[k])),
      { type: "block", label, comment: "The equations' slopes at the root", body: rewritten(body, new Map(), atEnd) },
      solvedSlopes(roots, n, jacobian, (by) => residuals.map((residual) => g.negate(tangent(residual, by)))),
      ...targets.slice(n).flatMap((still) => outer.map((by) => assign(tangent(still, by), g.zero))),
    ];
  }

  /** A search's equations stand twice, so labels are made anew. */
  function rewritten(steps: Code, labels: Map<JumpLabel, JumpLabel>, atEnd?: (values: readonly Expr[]) => Code): Code {
    const fresh = (label: JumpLabel): JumpLabel => labels.get(label) ?? labels.set(label, { ...label }).get(label)!;
    const inner = (body: Code): Code => rewritten(body, labels, atEnd);
    return steps.flatMap((step): Code => {
      switch (step.type) {
        case "assign": {
          const { target, value } = step;
          if (!isLocal(target))
            return directionsOf(symbolsOf([value])).map((by) => assign(slopeSymbol(target, by), slopeOf(value, by)));
          return [...directionsOf([target]).map((by) => assign(tangent(target, by), slopeOf(value, by))), step];
        }
        case "if":
          return [{ ...step, ifTrue: inner(step.ifTrue), ifFalse: inner(step.ifFalse) }];
        case "block":
        case "loop":
          return [{ ...step, label: step.label && fresh(step.label), body: inner(step.body) }];
        case "exit":
          return [{ ...step, label: fresh(step.label) }];
        case "return":
          return step.values && atEnd ? atEnd(step.values) : [step];
        case "compute":
          if (directionsOf(step.targets).length === 0) return [step];
          return step.body ? [step, ...throughSearch(step)] : [step, throughSolve(step)];
        default:
          return [];
      }
    });
  }

  return tidied(rewritten(code, new Map()));
}
