// The estimated quantities: where each goes in the model, and where it starts and may be.

import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { indexOfName, short } from "../core/names.js";
import type { EstimatedEntry } from "../core/observation.js";
import { CORR, STDERR } from "../state/shock-covariance.js";
import { priorOf, type Prior } from "./priors.js";

/** A parameter, or an entry of the covariance matrix of the shocks or of the measurement errors. */
export interface Target {
  readonly name: string;
  readonly kind: "parameter" | "shock" | "error";
  /** The same index twice for a parameter or a standard deviation. */
  readonly first: number;
  readonly second: number;
}

export interface Quantity extends Target {
  readonly entry: EstimatedEntry;
  readonly prior?: Prior;
  /** Outside these the density is 0. */
  readonly from: number;
  readonly to: number;
  /** The search for the mode keeps inside these. As in Dynare, a posterior is not cut there. */
  readonly lower: number;
  readonly upper: number;
}

/** What may be set or estimated under this name. */
export function targetOf({ parameters, shocks }: Model, observed: readonly string[], name: string): Target {
  const [, ...names] = STDERR.exec(name) ?? CORR.exec(name) ?? [];
  if (names.length === 0) {
    const index = indexOfName(parameters, name, "parameter");
    return { name, kind: "parameter", first: index, second: index };
  }
  const kind = observed.includes(names[0]) ? "error" : "shock";
  const [first, second = first] = names.map((own) =>
    kind === "error" ? indexOfName(observed, own, "observed variable") : indexOfName(shocks, own, "shock"),
  );
  return { name, kind, first, second };
}

export const isSameTarget = (a: Omit<Target, "name">, b: Omit<Target, "name">): boolean =>
  a.kind === b.kind &&
  Math.min(a.first, a.second) === Math.min(b.first, b.second) &&
  Math.max(a.first, a.second) === Math.max(b.first, b.second);

export function quantityOf(target: Target, entry: EstimatedEntry, priorTrunc: number): Quantity {
  const prior = entry.prior && priorOf({ ...entry, prior: entry.prior });
  const { kind, first, second } = target;
  const [least, most] = kind === "parameter" ? [-Infinity, Infinity] : first === second ? [0, Infinity] : [-1, 1];
  const cut = prior
    ? [Math.max(prior.from, prior.quantile(priorTrunc)), Math.min(prior.to, prior.quantile(priorTrunc, true))]
    : [least, most];
  const [from, to] = [Math.max(least, cut[0]), Math.min(most, cut[1])];
  const [lower, upper] = [Math.max(from, entry.lower ?? from), Math.min(to, entry.upper ?? to)];
  if (!(lower < upper)) {
    const message = `The bounds of ${entry.name} leave no room: from ${short(lower)} to ${short(upper)}.`;
    throw new SaddlepathError("invalid-value", message, { at: entry.at });
  }
  return { ...target, entry, prior, lower, upper, ...(prior ? { from, to } : { from: lower, to: upper }) };
}

/** −Infinity outside the support; 0 inside it if there are no priors. */
export function logPriorOf(quantities: readonly Quantity[], x: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < quantities.length; k++) {
    const { from, to, prior } = quantities[k];
    if (!(x[k] >= from && x[k] <= to)) return -Infinity;
    if (prior) sum += prior.logDensity(x[k]);
  }
  return sum < Infinity ? sum : -Infinity;
}

/** `source` tells where a value comes from, as in "starts at". */
export function requireInside(
  { name, entry, prior, from, to, lower, upper }: Quantity,
  value: number,
  source: string,
  isSearched: boolean,
): void {
  const refuse = (reason: string, hint: string): never => {
    throw new SaddlepathError("invalid-value", `${name} ${reason}.`, { at: entry.at, hint });
  };
  if (Number.isNaN(value)) refuse("has no first value", `Write one after its name: ${name}, 0.5;`);
  const outside = (what: string, low: number, high: number): string =>
    `${source} ${short(value)}, outside ${what}, from ${short(low)} to ${short(high)}`;
  if (prior && !(value >= from && value <= to && Number.isFinite(prior.logDensity(value))))
    refuse(outside(`its ${prior.shape} prior`, from, to), "Start it inside, or change the prior.");
  if ((isSearched || !prior) && !(value >= lower && value <= upper))
    refuse(outside("its bounds", lower, upper), "Start it inside, or widen the bounds.");
}
