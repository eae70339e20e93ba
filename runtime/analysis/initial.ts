import type { Model } from "../core/model.js";

/** A place among all variables that a name in `initial` sets: to the value given, or to its logarithm. */
export type InitialPlace = readonly [name: string, place: number, inLogs?: boolean];

/** `k`, `k(-1)`, `log(k)` or `log(k(-1))`: the definitions of the auxiliary variables that hold the past. */
const PAST = /^(?:log\((?<logged>[^\s()]+(?:\(-\d+\))?)\)|(?<plain>[^\s()]+(?:\(-\d+\))?))$/;

/** Every place that a caller's `initial` can reach. A name may have several, since auxiliary variables repeat others. */
export function initialPlaces({ variables, auxiliaries, stateSplit }: Model): InitialPlace[] {
  const own = [...variables, ...auxiliaries.map(({ name }) => name)].map((name, i): InitialPlace => [name, i]);
  if (stateSplit) {
    const states = stateSplit.states.map(({ name, carrier }): InitialPlace => [name, carrier]);
    return [...states, ...own.filter(([name]) => !states.some(([state]) => state === name))];
  }
  const copies = auxiliaries.flatMap(({ kind, definition }, k): InitialPlace[] => {
    const { logged, plain } = (kind === "lag" || kind === "log" ? PAST.exec(definition)?.groups : undefined) ?? {};
    const place = variables.length + k;
    return logged ? [[logged, place, true]] : plain ? [[plain, place]] : [];
  });
  return [...own, ...copies];
}

/** The auxiliary variables that carry an expectation from one period into a later one. No level of today's settles them. */
export function carriedExpectations({ variables, auxiliaries, timing }: Model): Model["auxiliaries"] {
  return auxiliaries.filter(({ kind }, k) => kind === "expectation" && timing.backward.includes(variables.length + k));
}
