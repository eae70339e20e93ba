// What the page and its workers say to each other.

import type { Section } from "../../generator/inspect/sections.js";
import type { PageData } from "../../generator/page/data.js";
import type { PageModel } from "../../generator/page/page-data.js";
import type { Project } from "../../generator/page/project.js";
import type { Diagnostic } from "../../runtime/core/errors.js";
import type { Values } from "../../runtime/core/results.js";

export type Sources = Omit<Project, "values">;

export interface Outline extends PageModel {
  readonly names: Readonly<Record<"variable" | "shock" | "parameter", readonly string[]>>;
  /** What the file gives each value that can have a slider. */
  readonly fileValues: Values;
}

export interface Ran extends Omit<PageData, keyof PageModel> {
  /** The values behind these results. Those that the file derives follow the sliders. */
  readonly inForce: Values;
  readonly isUnsolvable: boolean;
  readonly lacksResponses: boolean;
}

/** What each task is given beside the sliders' values, and what it gives. */
export interface Tasks {
  run: [undefined, Ran];
  derivatives: [order: number, { about: string; sections: readonly Section[] }];
  code: [module: string | undefined, { modules: readonly string[]; module: string; text: string }];
  export: [undefined, { text: string; diagnostics: readonly Diagnostic[] }];
}

export type TaskName = keyof Tasks;

export interface Request<Name extends TaskName = TaskName> {
  readonly task: Name;
  readonly argument: Tasks[Name][0];
  /** Left out while they are those that the worker has compiled. */
  readonly sources?: Sources;
  readonly values: Values;
}

export type Reply<Name extends TaskName = TaskName> =
  | { readonly kind: "compiled"; readonly outline: Outline; readonly diagnostics: readonly Diagnostic[] }
  | { readonly kind: "progress"; readonly task: string; readonly share?: number }
  | { readonly kind: "done"; readonly result: Tasks[Name][1] }
  | { readonly kind: "failed"; readonly diagnostics: readonly Diagnostic[] };

/** The large libraries. extras.js is put before the worker's code only where they are needed. */
export interface Extras {
  readonly xlsx: { read(data: Uint8Array, options: object): unknown };
  format(typescript: string): Promise<string>;
}
