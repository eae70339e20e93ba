import type { PageSolve } from "../../generator/page/data.js";

/** What the reader has chosen to see. */
export interface View {
  /** The solves that are compared, each with its colour. */
  readonly solves: readonly (PageSolve & { readonly colour: number })[];
  readonly longNames: ReadonlyMap<string, string>;
  /** Whether the search finds this name, or its long name. */
  matches(name: string): boolean;
}
