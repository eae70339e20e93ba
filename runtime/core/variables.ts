import type { Model } from "./model.js";

/** Declared variables, then auxiliary ones. */
export function allVariables(model: Model): string[] {
  return [...model.variables, ...model.auxiliaries.map(({ name }) => name)];
}

/** The variables that nothing defines: the declared ones, and then a planner's multipliers. */
export const unknownCount = (model: Model): number => model.static.sparsity.length;

export const unknownsOf = (model: Model): string[] => allVariables(model).slice(0, unknownCount(model));
