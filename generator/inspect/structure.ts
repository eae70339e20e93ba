import type { Auxiliary, Model } from "../../runtime/core/model.js";
import { allVariables } from "../../runtime/core/variables.js";

export interface Structure {
  /** By where they appear: in the current period only, with a lag, with a lead, or with both. */
  readonly types: Readonly<Record<"static" | "backward" | "forward" | "mixed", readonly string[]>>;
  readonly shocks: readonly string[];
  readonly auxiliaries: readonly Auxiliary[];
  /** The variables of each block, in the order of solution. */
  readonly blocks: Readonly<Record<"dynamic" | "static", readonly (readonly string[])[]>>;
  /** Of the dynamic Jacobian, counting the columns that are not empty. */
  readonly sparsity: Readonly<Record<"rows" | "columns" | "nonzero", number>>;
}

export function structureOf(model: Model): Structure {
  const { timing, shocks, auxiliaries, stages } = model;
  const names = allVariables(model);
  const [backward, forward] = [new Set(timing.backward), new Set(timing.forward)];
  const having = (lag: boolean, lead: boolean): string[] =>
    names.filter((_, i) => backward.has(i) === lag && forward.has(i) === lead);
  const namesIn = ({ variables }: { variables: readonly number[] }): string[] => variables.map((index) => names[index]);
  const columns = model.dynamic.sparsity.flat();
  return {
    types: {
      static: having(false, false),
      backward: having(true, false),
      forward: having(false, true),
      mixed: having(true, true),
    },
    shocks,
    auxiliaries,
    blocks: {
      dynamic: stages.map(namesIn),
      static: model.static.sections.flatMap(({ blocks }) => blocks.map(namesIn)),
    },
    sparsity: { rows: names.length, columns: new Set(columns).size, nonzero: columns.length },
  };
}

/** The structure in words: a label and a text for each line. */
export function describeStructure({ types, shocks, auxiliaries, blocks, sparsity }: Structure): [string, string][] {
  const listed = (label: string, names: readonly string[]): [string, string] => [
    `${label} (${names.length})`,
    names.join(", ") || "none",
  ];
  const grouped = (groups: Structure["blocks"]["static"]): string[] =>
    groups.map((names) => (names.length > 1 ? `[${names.join(" ")}]` : names[0]));
  const { rows, columns, nonzero } = sparsity;
  return [
    listed("Static", types.static),
    listed("Backward, with a lag", types.backward),
    listed("Forward, with a lead", types.forward),
    listed("Mixed, with both", types.mixed),
    listed("Shocks", shocks),
    ...auxiliaries.map(({ name, kind, definition }): [string, string] =>
      kind === "multiplier" ? ["Multiplier", `${name}, of ${definition}`] : ["Auxiliary", `${name} = ${definition}`],
    ),
    listed("Dynamic blocks", grouped(blocks.dynamic)),
    listed("Static blocks", grouped(blocks.static)),
    [
      "Jacobian",
      `${rows} × ${columns}, with ${nonzero} nonzero entries (${Math.round((100 * nonzero) / (rows * columns || 1))}%)`,
    ],
  ];
}
