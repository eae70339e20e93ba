import { didYouMean } from "../../../runtime/core/names.js";
import type { Problems } from "../../parse/problems.js";
import type { Option, Statement } from "../../parse/syntax.js";
import { Names, type DeclaredKind } from "../../symbolic/names.js";

/** A deterministic shock is a shock that is given no variance. */
const KINDS = {
  var: "variable",
  varexo: "shock",
  varexo_det: "shock",
  parameters: "parameter",
  trend_var: "trend",
  log_trend_var: "trend",
} as const;
const TAG_KINDS: ReadonlyMap<string, DeclaredKind> = new Map([
  ["endogenous", "variable"],
  ["exogenous", "shock"],
  ["parameter", "parameter"],
]);

export interface Declarations {
  readonly names: Names;
  /** Variables of `var(log)`, in whose logarithm the model is approximated. */
  readonly logged: readonly string[];
  /** The shocks of `varexo_det`. */
  readonly announced: readonly string[];
  /** Variables written in the timing "stock at the beginning of the period". */
  readonly predetermined: ReadonlySet<string>;
  /** The growth factor of each trend, and the deflator of each variable that grows. */
  readonly growth: ReadonlyMap<string, Option>;
}

/** What `change_type` and `var_remove` make of names, wherever they stand; undefined for one that is removed. */
export function changedKinds(
  problems: Problems,
  statements: readonly Statement[],
): Map<string, DeclaredKind | undefined> {
  const kinds = new Map<string, DeclaredKind | undefined>();
  const declared = new Set(
    statements.flatMap((statement) =>
      statement.type === "declaration" ? statement.names.map(({ name }) => name) : [],
    ),
  );
  for (const command of statements) {
    if (command.type !== "command" || (command.name !== "change_type" && command.name !== "var_remove")) continue;
    const word = command.options[0]?.name.toLowerCase() ?? "";
    const kind = Object.hasOwn(KINDS, word) ? KINDS[word as keyof typeof KINDS] : undefined;
    if (command.name === "change_type" && (!kind || kind === "trend"))
      problems.error("syntax", "change_type takes var, varexo, varexo_det or parameters in parentheses.", command.at);
    for (const { name, at } of command.names) {
      if (!declared.has(name))
        problems.error("undeclared-name", `"${name}" is not declared.${didYouMean(name, declared)}`, at);
      kinds.set(name, kind);
    }
  }
  return kinds;
}

export function readDeclarations(
  problems: Problems,
  statements: readonly Statement[],
  changed: ReadonlyMap<string, DeclaredKind | undefined>,
): Declarations {
  const growth = new Map<string, Option>();
  const names = new Names(problems);
  const logged: string[] = [];
  for (const statement of statements) {
    if (statement.type === "model") {
      for (const { name, value, at } of statement.entries.flatMap((entry) =>
        entry.type === "equation" ? entry.tags : [],
      )) {
        if (TAG_KINDS.has(name) && value && /^[A-Za-z_]\w*$/.test(value))
          names.declare({ name: value, at }, TAG_KINDS.get(name)!);
      }
    }
    if (statement.type !== "declaration") continue;
    const isTrend = KINDS[statement.keyword] === "trend";
    const wanted =
      statement.keyword === "var"
        ? /^(log_)?deflator$/
        : statement.keyword === "trend_var"
          ? /^growth_factor$/
          : /^log_growth_factor$/;
    for (const option of statement.options) {
      const name = option.name.toLowerCase();
      if (statement.keyword === "var" && name === "log") logged.push(...statement.names.map(({ name }) => name));
      else if ((isTrend || statement.keyword === "var") && wanted.test(name) && option.expression)
        for (const own of statement.names) growth.set(own.name, { ...option, name });
      else
        problems.error(
          name === "heterogeneity" ? "unsupported" : "syntax",
          `saddlepath does not have the option "${option.name}" of ${statement.keyword}.`,
          option.at,
        );
    }
    if (isTrend && !growth.has(statement.names[0].name))
      problems.error("syntax", `${statement.keyword} needs its growth factor in parentheses.`, statement.at);
    for (const declared of statement.names) {
      const longName = declared.attributes.findLast(({ name }) => name === "long_name")?.value ?? undefined;
      const kind = changed.has(declared.name) ? changed.get(declared.name) : KINDS[statement.keyword];
      if (kind) names.declare(declared, kind, { longName, texName: declared.texName ?? undefined });
    }
  }
  const predetermined = statements
    .flatMap((statement) =>
      statement.type === "command" && statement.name === "predetermined_variables" ? statement.names : [],
    )
    .filter((name) => names.require(name, ["variable"], "predetermined_variables"));
  const announced = statements
    .flatMap((statement) =>
      (statement.type === "declaration" && statement.keyword === "varexo_det") ||
      (statement.type === "command" &&
        statement.name === "change_type" &&
        statement.options[0]?.name.toLowerCase() === "varexo_det")
        ? statement.names
        : [],
    )
    .map(({ name }) => name)
    .filter((name) => names.kindOf(name) === "shock");
  return {
    names,
    growth,
    announced,
    logged: [...new Set(logged)],
    predetermined: new Set(predetermined.map(({ name }) => name)),
  };
}
