import type { Model, RuntimePart } from "../../core/model.js";
import { HigherSolver } from "./solver.js";

/** Generated modules with higher derivatives hand this to the runtime, so that no other app carries its code. */
export function createHigherSolver(model: Model, order: number): RuntimePart {
  return new HigherSolver(model, order);
}
