import type { MatlabStatement } from "./matlab-syntax.js";
import { parse } from "./matlab.generated.js";
import type { Problems } from "./problems.js";
import type { Native } from "./syntax.js";

export function parseMatlab(problems: Problems, { text, at }: Native): MatlabStatement[] {
  const tooDeep = (where: number): never => problems.fatal("limit", "Brackets are nested too deeply.", where);
  return parse(text, { from: at, tooDeep });
}
