import type { SteadyOptions } from "../../../runtime/core/calibration.js";
import type { Scalar } from "../../matlab/values.js";
import type { RowBlock } from "../../parse/syntax.js";
import { each } from "../mod/option-rules.js";
import type { ProgramBuilder } from "../mod/program-builder.js";

export interface HomotopyOptions {
  readonly homotopyMode: number;
  readonly homotopySteps: number;
}

/** Without a start, a name starts from its value at `steady`. */
export type HomotopyEntry = readonly [name: string, from: Scalar | undefined, to: Scalar];

/** Dynare's default. */
const STEPS = 10;

export function readHomotopySetup(program: ProgramBuilder, { options, entries }: RowBlock): void {
  const { names, problems } = program.context;
  program.options(each("unsupported", "from_initval_to_endval"), options);
  program.prepared.homotopy = entries.flatMap(({ fields: [name, ...ends], at }): HomotopyEntry[] => {
    if (name?.type !== "name" || ends.length < 1 || ends.length > 2 || ends.includes(null)) {
      problems.error(
        "syntax",
        "A line of homotopy_setup has a name and its last value, or its first and its last.",
        at,
      );
      return [];
    }
    const values = ends.map((end) => program.machine.hold(program.value(end!), name.name));
    return names.require(name, ["parameter", "shock"], "homotopy_setup")
      ? [[name.name, values.at(-2), values.at(-1)!]]
      : [];
  });
}

/** What `steady` does first, under a `homotopy_mode`. */
export function walkHomotopy(program: ProgramBuilder, options: SteadyOptions, at: number): void {
  const { homotopy, homotopyMode, homotopySteps = STEPS } = program.prepared;
  const { problems, names } = program.context;
  if (homotopy && homotopyMode === undefined)
    problems.warning(
      "homotopy-ignored",
      "As in Dynare 5, homotopy_setup has no effect without the option homotopy_mode.",
      at,
      "Write steady(homotopy_mode=1).",
    );
  if (!homotopyMode) return;
  if (!homotopy) return problems.error("invalid-value", "homotopy_mode needs a homotopy_setup block before it.", at);
  for (const [name] of homotopy) if (names.kindOf(name) === "parameter") program.assignedParameters.add(name);
  program.setSteadyOptions(options);
  // Mode 2 moves one name after another. Mode 3 starts with one step, and the others too halve a step that fails.
  for (const entries of homotopyMode === 2
    ? [
        homotopy.map(([name, from]) => [name, from, from] as const),
        ...homotopy.map(([name, , to]) => [[name, undefined, to] as const]),
      ]
    : [homotopy])
    program.call("computation", "homotopy", entries, homotopyMode === 3 ? 1 : homotopySteps, program.position(at));
}
