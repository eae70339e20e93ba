import type { MatlabStatement } from "./matlab-syntax.js";
import { parse } from "./matlab.generated.js";
import type { Problems } from "./problems.js";
import type { Native } from "./syntax.js";

/** `isOnePlace` is for text that was computed, all of which stands at `at`. */
export function parseMatlab(
  problems: Problems,
  { text, at }: Pick<Native, "text" | "at">,
  isOnePlace = false,
): MatlabStatement[] {
  const tooDeep = (where: number): never => problems.fatal("limit", "Brackets are nested too deeply.", where);
  return parse(text, { from: at, isOnePlace, tooDeep });
}
