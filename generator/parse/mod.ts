import type { Problems } from "../problems.js";
import { parse } from "./mod.generated.js";
import { parseWithRecovery } from "./recovery.js";
import type { Statement } from "./syntax.js";

/** The statements of a .mod file. */
export function parseMod(problems: Problems): Statement[] {
  return parseWithRecovery(problems, parse, { declared: new Set<string>() }) as Statement[];
}
