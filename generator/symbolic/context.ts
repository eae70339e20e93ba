import type { Problems } from "../parse/problems.js";
import type { Graph } from "./graph.js";
import type { Names } from "./names.js";

/** What every step of the analysis works with. */
export interface Context {
  readonly graph: Graph;
  readonly names: Names;
  readonly problems: Problems;
}
