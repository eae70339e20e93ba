import type { Model } from "../core/model.js";
import { byName } from "../core/names.js";
import type { Values } from "../core/results.js";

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

export const describeValues = (values: Values): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");

/** The shocks' standard deviations and their correlations other than 0, by the names that --set takes. */
export function shockSizes(shocks: readonly string[], sigma: Float64Array | undefined): Values {
  if (!sigma) return {};
  const deviations = shocks.map((_, j) => Math.sqrt(sigma[j * (shocks.length + 1)]));
  const sizes = byName(
    shocks.map((name) => `stderr ${name}`),
    (j) => deviations[j],
  );
  shocks.forEach((first, i) => {
    for (let j = i + 1; j < shocks.length; j++) {
      const covariance = sigma[i * shocks.length + j];
      if (covariance !== 0) sizes[`corr ${first}, ${shocks[j]}`] = covariance / (deviations[i] * deviations[j]);
    }
  });
  return sizes;
}
