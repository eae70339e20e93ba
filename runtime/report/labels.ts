import type { Model } from "../core/model.js";

/** The long name of a variable or shock, where it says more than the name. */
export function longNameOf(model: Model, name: string): string | undefined {
  const longName = model.labels.get(name)?.longName;
  return longName === name ? undefined : longName;
}

/** For each auxiliary variable as a factor of the rule, such as `aux_k_lag1(-1)`, what it stands for: `k(-2)`. */
export function auxiliaryStates(model: Model): Map<string, string> {
  return new Map(
    model.auxiliaries.map(({ name, kind, definition }) => {
      if (kind === "multiplier") return [`${name}(-1)`, `${name}(-1)`];
      const dated = /^([^\s()+*/^-]+)(?:\((-\d+)\))?$/.exec(definition);
      return [`${name}(-1)`, dated ? `${dated[1]}(${Number(dated[2] ?? 0) - 1})` : `[${definition}](-1)`];
    }),
  );
}

/** `e (Technology)`. */
export function withLongName(model: Model, name: string): string {
  const longName = longNameOf(model, name);
  return longName ? `${name} (${longName})` : name;
}
