import { join } from "node:path";
import type { Values } from "../../runtime/core/results.js";
import { safeFileName } from "../../runtime/report/file-name.js";
import { usageError, type Invocation } from "./arguments.js";

/** More lines than this on one chart cannot be told apart. */
const MOST_COMPARED = 24;

/** One of the runs that `--set rho=0.5,0.9` asks for. */
export interface Variant {
  readonly parameters: Values;
  /** The values that tell it from the others; absent if it is the only one. */
  readonly set?: Values;
  readonly folder: string;
}

/** Every combination of the values of `--set`, with the last name changing fastest. */
export function variantsOf(call: Invocation): Variant[] {
  const lists = [...call.listsByName("set")];
  const count = lists.reduce((product, [, values]) => product * values.length, 1);
  if (count > MOST_COMPARED)
    throw usageError(
      `--set asks for ${count} runs, and compares at most ${MOST_COMPARED}. For more, use saddlepath sweep with --over.`,
    );
  let combinations: Values[] = [{}];
  for (const [name, values] of lists)
    combinations = combinations.flatMap((known) => values.map((value) => ({ ...known, [name]: value })));
  const varying = lists.filter(([, values]) => values.length > 1).map(([name]) => name);
  return combinations.map((parameters) => {
    if (count === 1) return { parameters, folder: call.outputFolder };
    const set = varying.map((name) => [name, parameters[name]] as const);
    return {
      parameters,
      set: Object.fromEntries(set),
      folder: join(call.outputFolder, safeFileName(set.flat().join("_"))),
    };
  });
}
