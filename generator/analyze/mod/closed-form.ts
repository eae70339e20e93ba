import { didYouMean } from "../../../runtime/core/names.js";
import { isLibraryFunction } from "../../matlab/library/index.js";
import { modelNameOf } from "../../parse/source.js";
import type { ClosedFormBlock, Expression } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import type { Expr, SymbolKind } from "../../symbolic/expr.js";
import { FUNCTION_NAMES, aritiesOf } from "../../symbolic/functions.js";
import { lowerExpression, type Scope } from "../lower.js";
import {
  compileSteadyBlock,
  compileSteadyFile,
  type CompiledSteadyState,
  type SteadySettings,
} from "../matlab/steady-procedure.js";
import type { ClosedFormValue } from "../model.js";

/** Reads `steady_state_model`, whose assignments run in order and may set parameters and temporaries. */
function readClosedForm(
  context: Context,
  entries: ClosedFormBlock["entries"],
  instruments: readonly string[],
): ClosedFormValue[] {
  const { graph: g, names, problems } = context;
  const assigned = new Map<string, Expr>();
  const scope: Scope = {
    name({ name }) {
      const kind = names.kindOf(name);
      return (
        assigned.get(name) ??
        (kind === "parameter" || kind === "shock" || instruments.includes(name)
          ? g.symbol(kind as SymbolKind, name)
          : undefined)
      );
    },
    unknown(name) {
      if (names.kindOf(name.name) === undefined) return names.reportUndeclared(name, assigned.keys());
      problems.error(
        "misplaced-name",
        `${name.name} is used before steady_state_model gives it a value.`,
        name.at,
        /ramsey_/.test(problems.source.text) ? "If the planner chooses it, name it in instruments=(…)." : undefined,
      );
    },
  };

  for (const {
    targets: [{ name }],
    value,
  } of entries)
    assigned.set(name, g.named(name, lowerExpression(context, scope, value)));
  return [...assigned].flatMap(([name, value]) => {
    const kind = names.kindOf(name);
    return kind === undefined ? [] : [{ target: g.symbol(kind as SymbolKind, name), value }];
  });
}

function callsIn(expression: Expression): string[] {
  if (expression.type === "chain")
    return [expression.first, ...expression.rest.map(({ operand }) => operand)].flatMap(callsIn);
  if (expression.type === "call") return [expression.name, ...expression.args.flatMap(callsIn)];
  return "operand" in expression ? callsIn(expression.operand) : [];
}

/** The steady state that the file or its companion gives, if either does. As in Dynare, the companion comes first. */
export function readSteadyState(
  context: Context,
  blocks: readonly ClosedFormBlock[],
  settings: SteadySettings,
): { closedForm?: ClosedFormValue[]; procedure?: CompiledSteadyState } {
  const { names, problems } = context;
  const unit = settings.companions.unit(`${modelNameOf(problems.source.file)}_steadystate`);
  if (unit && blocks.length > 0)
    problems.warning("steady-state-file", `As in Dynare, ${unit.file} takes the place of this block.`, blocks[0].at);
  if (unit) return { procedure: compileSteadyFile(context, settings, unit) };
  if (blocks.length === 0) return {};
  const entries = blocks.flatMap((block) => block.entries);
  for (const { name, at } of entries.flatMap(({ targets }) => targets))
    if (names.kindOf(name) === "shock")
      problems.error("misplaced-name", `${name} is a shock, which steady_state_model cannot set.`, at, "Use initval.");
  // A name that is a slip away from one of Dynare's functions is reported as that.
  const isForeign = (name: string): boolean =>
    aritiesOf(name.toLowerCase()).length === 0 &&
    !names.kindOf(name) &&
    (isLibraryFunction(name) || settings.companions.unit(name) !== undefined || !didYouMean(name, FUNCTION_NAMES));
  const needsMatlab = entries.some(({ targets, value }) => targets.length > 1 || callsIn(value).some(isForeign));
  return needsMatlab
    ? { procedure: compileSteadyBlock(context, settings, entries) }
    : { closedForm: readClosedForm(context, entries, settings.instruments) };
}
