// What a file declares of a planner. It changes the equations, wherever it stands.

import type { Command, Expression, Statement } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import { nodesOf, varies, type Expr } from "../../symbolic/expr.js";
import { timedName } from "../../symbolic/print.js";
import { lowerExpression } from "../lower.js";
import { modelScope } from "../model-scope.js";
import type { WrittenPlanner } from "../rewrites/planner.js";
import { readComplementarity } from "./complementarity.js";
import { oneLine } from "./equations.js";
import { wordsIn } from "./options.js";

const DYNARES_DISCOUNT = "optimal_policy_discount_factor";

const isPolicy = (statement: Statement): statement is Command =>
  statement.type === "command" && /^(ramsey_(model|policy)|discretionary_policy)$/.test(statement.name);

/** The discount factor is a parameter of its own. It has Dynare's long name only in a file that uses that. */
function declareDiscount({ names, problems }: Context, commands: readonly Command[]): string {
  let name = problems.source.text.includes(DYNARES_DISCOUNT) ? DYNARES_DISCOUNT : "planner_discount";
  if (names.kindOf(name) === "parameter" && name === DYNARES_DISCOUNT) return name;
  while (names.kindOf(name)) name += "_";
  const tex = commands
    .flatMap(({ options }) => options)
    .findLast((option) => option.name.toLowerCase() === "planner_discount_latex_name");
  names.declare({ name, at: commands[0].at }, "parameter", { texName: tex?.value ?? "\\beta_{\\mathrm{planner}}" });
  return name;
}

export function readPlanner(context: Context, statements: readonly Statement[]): WrittenPlanner | undefined {
  const { names, problems } = context;
  const commands = statements.filter(isPolicy);
  if (commands.length === 0) return undefined;
  const [{ name: command, at }] = commands;
  const isDiscretionary = command === "discretionary_policy";
  const other = commands.find(({ name }) => (name === "discretionary_policy") !== isDiscretionary);
  if (other)
    problems.fatal(
      "invalid-value",
      `${other.name} cannot be in one file with ${command}.`,
      other.at,
      "Choose between them with @#if, or write two files.",
    );
  const objectives = statements.filter((statement) => statement.type === "planner_objective");
  const written = objectives.at(-1) ?? problems.fatal("invalid-value", `${command} needs a planner_objective.`, at);
  if (objectives.length > 1)
    problems.warning(
      "duplicate-objective",
      "As in Dynare, this last planner_objective holds for the whole file.",
      written.at,
    );
  const discount = declareDiscount(context, commands);
  const scope = modelScope(context, new Map());
  const lower = (expression: Expression): Expr => lowerExpression(context, scope, expression);
  const objective = lower(written.value);
  const isMisplaced = (node: Expr): boolean =>
    node.op === "expectation" || (varies(node) && (node.lag !== 0 || names.kindOf(node.name) !== "variable"));
  const misplaced = [...nodesOf([objective])].find(isMisplaced);
  if (misplaced)
    problems.error(
      "misplaced-name",
      `The objective can hold only variables of the current period, and not ${varies(misplaced) ? timedName(misplaced) : "an expectation"}.`,
      written.at,
      "Define a variable for it in the model.",
    );
  const listed = commands
    .flatMap(({ options }) => options)
    .findLast((option) => option.name.toLowerCase() === "instruments");
  const instruments = [...new Set(wordsIn(listed?.value ?? null))].filter((name) =>
    names.require({ name, at: listed!.at }, ["variable"], "instruments"),
  );
  const bounds = statements
    .flatMap((block) => (block.type === "rows" && block.name === "ramsey_constraints" ? block.entries : []))
    .flatMap(({ fields }) => fields)
    .flatMap((complement) => readComplementarity(context, { tags: [], complement }, lower) ?? [])
    .map((bound) => ({ ...bound, needsOption: true }));
  const text = oneLine(problems.source.text.slice(written.at, written.end));
  return { isDiscretionary, objective, text, discount, instruments, bounds, at, objectiveAt: written.at };
}
