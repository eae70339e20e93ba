import type { Assignment, EquationSyntax, ModelBlock } from "../../parse/syntax.js";
import type { Expr } from "../../symbolic/expr.js";
import type { Context } from "../context.js";
import { lowerExpression } from "../lower.js";
import type { AnalyzedEquation } from "../model.js";
import { modelScope } from "./model-scope.js";
import { readOptions } from "./options.js";

export interface WrittenModel {
  readonly linear: boolean;
  readonly equations: readonly AnalyzedEquation[];
}

/** Source text without its comments, on one line. */
function oneLine(text: string): string {
  return text
    .replace(/\/\*.*?\*\/|(?:\/\/|%)[^\n]*/gs, " ")
    .replace(/\s+/g, " ")
    .trim();
}

export function readEquations(context: Context, blocks: readonly ModelBlock[]): WrittenModel {
  const { graph: g, names, problems } = context;
  const locals = new Map<string, Expr>();
  const scope = modelScope(context, locals);

  function defineLocal({ name, value, at }: Assignment): void {
    const earlier = names.kindOf(name) ?? (locals.has(name) ? "local variable" : undefined);
    if (earlier) problems.error("duplicate-name", `${name} is already a ${earlier}.`, at);
    const expr = lowerExpression(context, scope, value);
    locals.set(name, expr.args.length === 0 ? expr : g.named(name, expr));
  }

  function readEquation({ left, right, tags, at, end }: EquationSyntax): AnalyzedEquation {
    const lower = (side: EquationSyntax["right"]): Expr => (side ? lowerExpression(context, scope, side) : g.zero);
    const name = tags.findLast((tag) => tag.name === "name")?.value ?? undefined;
    for (const tag of tags) {
      if (["static", "dynamic", "mcp"].includes(tag.name.toLowerCase())) {
        problems.error("unsupported", `The tag "${tag.name}" is not supported.`, tag.at);
      }
    }
    const description = { text: oneLine(problems.source.text.slice(at, end)), name, ...problems.source.locate(at) };
    return { residual: g.subtract(lower(left), lower(right)), description, at };
  }

  const equations: AnalyzedEquation[] = [];
  let linear = false;
  for (const block of blocks) {
    const { values, unsupported } = readOptions(problems, "model", block.options);
    if (unsupported) problems.error("unsupported", `The option ${unsupported.name} is not supported.`, unsupported.at);
    linear ||= values.linear === true;
    for (const entry of block.entries) {
      if (entry.type === "assignment") defineLocal(entry);
      else equations.push(readEquation(entry));
    }
  }
  return { linear, equations };
}
