// Solves are told apart by what differs among them.
import { counted, short } from "../../runtime/core/names.js";
import type { Values } from "../../runtime/core/results.js";
import { describeValues, shockSizes } from "../../runtime/report/labels.js";
import type { Presented } from "./page-data.js";

const MOST_DIFFERENCES_NAMED = 3;

/** A setting's name, and how a solve that has it is described. */
type Settings = Map<string, string>;

/** Options that change what a chart shows, by the names that a file gives them. */
const OPTION_NAMES: Readonly<Record<string, string>> = {
  pruning: "pruning",
  loglinear: "loglinear",
  relativeIrf: "relative_irf",
  hpFilter: "hp_filter",
  oneSidedHpFilter: "one_sided_hp_filter",
  bandpass: "bandpass_filter",
  periods: "periods",
  irf: "irf",
  seed: "seed",
};

const describeAll = (values: Values): Settings =>
  new Map(
    Object.entries(values).map(([name, value]) => [
      name,
      Number.isNaN(value) ? `${name} not set` : `${name} = ${short(value, DIGITS)}`,
    ]),
  );

/** Enough to tell apart values that someone typed. */
const DIGITS = 6;

function optionsIn({ circumstances: { options } }: Presented): Settings {
  return new Map(
    Object.entries(OPTION_NAMES).map(([key, name]) => {
      const value = options[key];
      return [name, value === true ? name : value && `${value}` ? `${name} = ${value}` : ""];
    }),
  );
}

const differing = (all: readonly Settings[]): string[] =>
  [...new Set(all.flatMap((own) => [...own.keys()]))].filter((name) =>
    all.some((own) => own.get(name) !== all[0].get(name)),
  );

/** For each of the solves of one run, what it has that the others do not. */
function differences(solves: readonly Presented[], shocks: readonly string[]): string[][] {
  const kinds: ((solve: Presented) => Settings)[] = [
    ({ presentation }) => new Map([["method", presentation.label]]),
    ({ circumstances }) => describeAll(circumstances.parameters),
    ({ circumstances }) => describeAll(shockSizes(shocks, circumstances.sigma)),
    optionsIn,
  ];
  const settings = solves.map((solve): Settings => new Map(kinds.flatMap((kind) => [...kind(solve)])));
  const names = differing(settings);
  const described = settings.map((own) => names.flatMap((name) => own.get(name) || []));
  const brief = described.map((own) =>
    own.length > MOST_DIFFERENCES_NAMED
      ? [...own.slice(0, MOST_DIFFERENCES_NAMED - 1), `${own.length - MOST_DIFFERENCES_NAMED + 1} more changes`]
      : own,
  );
  return solves.map(({ presentation, circumstances: { variables, at } }, k) => {
    const twins = solves.filter((_, other) => `${brief[other]}` === `${brief[k]}`);
    const own = brief[k].length > 0 || solves.length === 1 ? brief[k] : [presentation.label];
    if (twins.length === 1) return own;
    const hasOwnList = twins.some(({ circumstances }) => `${circumstances.variables}` !== `${variables}`);
    const list =
      variables.length > MOST_DIFFERENCES_NAMED
        ? counted(variables.length, "variable")
        : variables.join(" ") || "all variables";
    return [...own, ...(hasOwnList ? [list] : []), ...(at ? [`line ${at.line}`] : [])];
  });
}

export function labelsOf(solves: readonly Presented[], shocks: readonly string[]): string[] {
  const labels = [...new Set(solves.map(({ set }) => set))].flatMap((set) => {
    const own = solves.filter((solve) => solve.set === set);
    return differences(own, shocks).map(
      (words, k) => [...(set ? [describeValues(set)] : []), ...words].join(", ") || own[k].presentation.label,
    );
  });
  return new Set(labels).size === labels.length ? labels : labels.map((label, k) => `${k + 1}. ${label}`);
}
