import type { Companions } from "../../matlab/companions.js";
import type { Assignment, EquationSyntax, ModelBlock } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import type { Expr } from "../../symbolic/expr.js";
import { equating } from "../equating.js";
import { lowerExpression } from "../lower.js";
import { inlinedCall } from "../matlab/external.js";
import { modelScope } from "../model-scope.js";
import type { AnalyzedConstraint, AnalyzedEquation } from "../model.js";
import { readComplementarity } from "./complementarity.js";
import { each, flag, type OptionRules } from "./option-rules.js";
import { readOptions } from "./options.js";
import { mergeVersions, readRegimeTags, type Version } from "./regimes.js";

export interface WrittenModel {
  readonly linear: boolean;
  readonly equations: readonly AnalyzedEquation[];
  /** The same, with each `[dynamic]` equation replaced by a `[static]` one; absent if there are none. */
  readonly staticEquations?: readonly AnalyzedEquation[];
}

/** differentiate_forward_vars is carried out by a rewrite. */
const MODEL_RULES: OptionRules<{ linear: boolean }> = {
  linear: flag({ linear: true }),
  ...each(
    "accepted",
    "differentiate_forward_vars static_mfs use_dll block bytecode cutoff mfs no_static parallel_local_files balanced_growth_test_tol",
  ),
};

/** Source text without its comments, on one line. */
export function oneLine(text: string): string {
  return text
    .replace(/\/\*.*?\*\/|(?:\/\/|%)[^\n]*/gs, " ")
    .replace(/\s+/g, " ")
    .trim();
}

export function readEquations(
  context: Context,
  blocks: readonly ModelBlock[],
  companions: Companions,
  externals: ReadonlySet<string>,
  constraints: readonly AnalyzedConstraint[] = [],
): WrittenModel {
  const { graph: g, names, problems } = context;
  const locals = new Map<string, Expr>();
  const scope = modelScope(context, locals, (call, lower) => {
    const value = locals.has(call.name)
      ? undefined
      : inlinedCall(context, companions, call, () => call.args.map(lower));
    if (value || !externals.has(call.name)) return value;
    return problems.fatal(
      "unsupported",
      `There is no file ${call.name}.m beside the model, and saddlepath has no such function.`,
      call.at,
    );
  });

  function defineLocal({ name, value, at }: Assignment): void {
    const earlier = names.kindOf(name) ?? (locals.has(name) ? "local variable" : undefined);
    if (earlier) problems.error("duplicate-name", `${name} is already a ${earlier}.`, at);
    const expr = lowerExpression(context, scope, value);
    locals.set(name, expr.args.length === 0 ? expr : g.named(name, expr));
  }

  function readEquation(syntax: EquationSyntax): AnalyzedEquation {
    const { left, right, tags, at, end } = syntax;
    const lower = (side: EquationSyntax["right"]): Expr => (side ? lowerExpression(context, scope, side) : g.zero);
    const name = tags.findLast((tag) => tag.name === "name")?.value ?? undefined;
    const description = { text: oneLine(problems.source.text.slice(at, end)), name, ...problems.source.locate(at) };
    return {
      ...equating(g, lower(left), lower(right)),
      description,
      at,
      complementarity: readComplementarity(context, syntax, lower),
    };
  }

  const equations: AnalyzedEquation[] = [];
  const staticOnly: AnalyzedEquation[] = [];
  const dynamicOnly = new Set<AnalyzedEquation>();
  /** By the equation's name, with the place of the first among `equations`. */
  const versions = new Map<unknown, [row: number, ...Version[]]>();
  let linear = false;
  for (const block of blocks) {
    const { values, unsupported } = readOptions(context, MODEL_RULES, block.options);
    if (unsupported) problems.error("unsupported", `The option ${unsupported.name} is not supported.`, unsupported.at);
    linear ||= values.linear === true;
    for (const entry of block.entries) {
      if (entry.type === "assignment") {
        defineLocal(entry);
        continue;
      }
      const equation = readEquation(entry);
      const isTagged = (word: string): boolean => entry.tags.some(({ name }) => name.toLowerCase() === word);
      const needs = readRegimeTags(context, entry.tags, constraints);
      if (needs.size > 0) {
        if (isTagged("static") || isTagged("dynamic"))
          problems.error("unsupported", "An equation with bind or relax cannot be static or dynamic.", entry.at);
        const key = equation.description.name ?? equation;
        versions.set(key, [...(versions.get(key) ?? [equations.push(equation) - 1]), { equation, needs }]);
        continue;
      }
      (isTagged("static") ? staticOnly : equations).push(equation);
      if (isTagged("dynamic")) dynamicOnly.add(equation);
    }
  }
  for (const [row, ...own] of versions.values()) equations[row] = mergeVersions(context, own);
  if (staticOnly.length !== dynamicOnly.size) {
    const message = `${staticOnly.length} equations are tagged [static] and ${dynamicOnly.size} [dynamic]; they come in pairs.`;
    problems.error("equation-count", message, [...staticOnly, ...dynamicOnly][0].at);
  }
  if (staticOnly.length === 0) return { linear, equations };
  let next = 0;
  return {
    linear,
    equations,
    staticEquations: equations.map((equation) => (dynamicOnly.has(equation) ? staticOnly[next++] : equation)),
  };
}
