import type { Problems } from "../../parse/problems.js";
import type { Statement } from "../../parse/syntax.js";
import { Names, type DeclaredKind } from "../../symbolic/names.js";

/** A deterministic shock is a shock that is given no variance. */
const KINDS = { var: "variable", varexo: "shock", varexo_det: "shock", parameters: "parameter" } as const;
const TAG_KINDS: ReadonlyMap<string, DeclaredKind> = new Map([
  ["endogenous", "variable"],
  ["exogenous", "shock"],
  ["parameter", "parameter"],
]);

export interface Declarations {
  readonly names: Names;
  /** Variables of `var(log)`, in whose logarithm the model is approximated. */
  readonly logged: readonly string[];
  /** Variables written in the timing "stock at the beginning of the period". */
  readonly predetermined: ReadonlySet<string>;
}

export function readDeclarations(problems: Problems, statements: readonly Statement[]): Declarations {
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
    for (const { name, at } of statement.options) {
      if (statement.keyword === "var" && name.toLowerCase() === "log")
        logged.push(...statement.names.map(({ name }) => name));
      else
        problems.error(
          /deflator/i.test(name) ? "unsupported" : "syntax",
          `saddlepath does not have the option "${name}" of ${statement.keyword}.`,
          at,
        );
    }
    for (const declared of statement.names) {
      const longName = declared.attributes.findLast(({ name }) => name === "long_name")?.value ?? undefined;
      names.declare(declared, KINDS[statement.keyword], { longName, texName: declared.texName ?? undefined });
    }
  }
  const predetermined = statements
    .flatMap((statement) =>
      statement.type === "command" && statement.name === "predetermined_variables" ? statement.names : [],
    )
    .filter((name) => names.require(name, ["variable"], "predetermined_variables"));
  return { names, logged: [...new Set(logged)], predetermined: new Set(predetermined.map(({ name }) => name)) };
}
