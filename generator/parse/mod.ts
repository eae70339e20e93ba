import { parse } from "./mod.generated.js";
import type { Problems } from "./problems.js";
import { parseWithRecovery } from "./recovery.js";
import type { Name, Statement } from "./syntax.js";

/** The statements of a .mod file. */
export function parseMod(problems: Problems): Statement[] {
  const unended = (keyword: string, last: Name): void =>
    problems.error(
      "syntax",
      `A ";" is missing after ${last.name}, at the end of this ${keyword} declaration.`,
      last.at + last.name.length,
    );
  const signedTower = (at: number): void =>
    problems.warning(
      "ambiguous-power",
      "As in Dynare, a^-b^c is read as a^-(b^c). MATLAB would read (a^-b)^c.",
      at,
      "Add parentheses.",
    );
  return parseWithRecovery(problems, parse, { declared: new Set<string>() }, { unended, signedTower }) as Statement[];
}
