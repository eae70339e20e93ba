import type { BuiltIns } from "../call.js";
import { ARRAYS } from "./arrays.js";
import { CONTAINERS } from "./containers.js";
import { ELEMENTARY } from "./elementary.js";
import { REDUCTIONS } from "./reductions.js";
import { SOLVERS } from "./solvers.js";
import { STRINGS } from "./strings.js";
import { SYSTEM } from "./system.js";

/** A function, since the libraries and the evaluator import each other. */
export const libraries = (): readonly BuiltIns[] => [
  ELEMENTARY,
  ARRAYS,
  REDUCTIONS,
  STRINGS,
  CONTAINERS,
  SYSTEM,
  SOLVERS,
];

export const isLibraryFunction = (name: string): boolean => libraries().some((library) => Object.hasOwn(library, name));
