// model_remove, model_replace, and exclude_eqs and include_eqs on the first line.

import type { Companions } from "../../matlab/companions.js";
import { firstLineWords } from "../../parse/first-line.js";
import { openSource } from "../../parse/open.js";
import type { Problems } from "../../parse/problems.js";
import type { EquationSyntax, Expression, ModelBlock, Option, Statement } from "../../parse/syntax.js";
import type { DeclaredKind } from "../../symbolic/names.js";

type Choices = readonly (readonly Pick<Option, "name" | "value" | "at">[])[];

export function namesIn(expression: Expression | null): string[] {
  if (expression === null) return [];
  if (expression.type === "chain")
    return [expression.first, ...expression.rest.map(({ operand }) => operand)].flatMap(namesIn);
  if (expression.type === "call") return [expression.name, ...expression.args.flatMap(namesIn)];
  return expression.type === "name" ? [expression.name] : "operand" in expression ? namesIn(expression.operand) : [];
}

/** `eq1`, `[eq1, 'eq 2']`, `[tag=a, b]`, or a file with a tag's value on each line, after an optional `tag=`. */
function choicesOn(companions: Companions, text: string, at: number): Choices {
  const found = text.startsWith("[") ? undefined : companions.find(text);
  const list = found ? openSource(found.path, found.content).text : text.replace(/^\[|\]$/g, "");
  const [, name = "name", rest] = /^\s*(?:(\w+)\s*=)?([^]*)$/.exec(list)!;
  const values = rest.match(found ? /\S.*/g : /'[^']*'|"[^"]*"|[^\s,]+/g) ?? [];
  return values.map((value) => [{ name, value: value.trim().replace(/^['"]|['"]$/g, ""), at }]);
}

/** The model blocks without the equations that are dropped. A variable that loses its equation becomes a shock, or goes; `kinds` is told. */
export function chooseEquations(
  problems: Problems,
  statements: readonly Statement[],
  companions: Companions,
  kinds: Map<string, DeclaredKind | undefined>,
): ModelBlock[] {
  const blocks = statements.filter((statement) => statement.type === "model");
  const variables = statements.flatMap((statement) =>
    statement.type === "declaration"
      ? statement.names
          .filter(({ name }) => (kinds.has(name) ? kinds.get(name) === "variable" : statement.keyword === "var"))
          .map(({ name }) => name)
      : [],
  );
  const equationsOf = (some: readonly ModelBlock[]): EquationSyntax[] =>
    some.flatMap(({ entries }) => entries.filter((entry) => entry.type === "equation"));
  const dropped = new Set<unknown>();
  const orphans = new Set<string>();

  function drop(
    among: readonly EquationSyntax[],
    choices: Choices,
    removesVariables: boolean,
    keepsChosen = false,
  ): void {
    // An equation without a name tag goes by the variable on its left side.
    const has = ({ tags, left }: EquationSyntax, { name, value }: Choices[number][number]): boolean =>
      tags.some((tag) => tag.name === name && tag.value === value) ||
      (name === "name" && left.type === "name" && left.name === value && !tags.some((tag) => tag.name === "name"));
    const chosen = choices.flatMap((tags) => {
      const found = among.filter((equation) => !dropped.has(equation) && tags.every((tag) => has(equation, tag)));
      if (found.length === 0)
        problems.error(
          "undeclared-name",
          `No equation has the tag ${tags.map(({ name, value }) => `${name}='${value}'`).join(", ")}.`,
          tags[0].at,
        );
      return found;
    });
    for (const equation of among.filter((own) => chosen.includes(own) !== keepsChosen && !dropped.has(own))) {
      dropped.add(equation);
      if (!removesVariables) continue;
      const tagged = equation.tags.find(({ name }) => name === "endogenous")?.value;
      const own = tagged ? [tagged] : [...new Set(namesIn(equation.left))].filter((name) => variables.includes(name));
      if (own.length === 1) orphans.add(own[0]);
      else
        problems.error(
          "invalid-value",
          "This equation is dropped, and it is not clear which variable goes with it.",
          equation.at,
          "Give it a tag such as [endogenous='y'].",
        );
    }
  }

  blocks.forEach(
    ({ replaces, removesVariables = false }, k) =>
      replaces && drop(equationsOf(blocks.slice(0, k)), replaces, removesVariables),
  );
  for (const word of firstLineWords(problems.source.text)) {
    const [, verb, list] = /^(exclude|include)_eqs=(.+)$/.exec(word) ?? [];
    if (verb)
      drop(
        equationsOf(blocks),
        choicesOn(companions, list, problems.source.text.indexOf(word)),
        true,
        verb === "include",
      );
  }
  if (dropped.size === 0) return blocks;
  const kept = blocks.map((block) => ({ ...block, entries: block.entries.filter((entry) => !dropped.has(entry)) }));
  const used = new Set(
    kept.flatMap(({ entries }) =>
      entries.flatMap((entry) =>
        (entry.type === "equation" ? [entry.left, entry.right] : [entry.value]).flatMap(namesIn),
      ),
    ),
  );
  for (const name of orphans) kinds.set(name, used.has(name) ? "shock" : undefined);
  return kept;
}
