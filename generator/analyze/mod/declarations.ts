import type { Statement } from "../../parse/syntax.js";
import type { Problems } from "../../problems.js";
import { Names } from "../names.js";

const KINDS = { var: "variable", varexo: "shock", parameters: "parameter" } as const;

export function readDeclarations(problems: Problems, statements: readonly Statement[]): Names {
  const names = new Names(problems);
  for (const statement of statements) {
    if (statement.type !== "declaration") continue;
    for (const { name, at } of statement.options) {
      problems.error("unsupported", `The option "${name}" of ${statement.keyword} is not supported.`, at);
    }
    for (const declared of statement.names) {
      const longName = declared.attributes.findLast(({ name }) => name === "long_name")?.value ?? undefined;
      names.declare(declared, KINDS[statement.keyword], { longName, texName: declared.texName ?? undefined });
    }
  }
  return names;
}
