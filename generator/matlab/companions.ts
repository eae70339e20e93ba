import { folderOf, pathFrom, type ReadFile } from "../parse/macro/includes.js";
import { parseMatlab } from "../parse/matlab.js";
import { openSource } from "../parse/open.js";
import type { Problems } from "../parse/problems.js";
import { nestBlocks, type CodeBlock, type Item } from "./blocks.js";

export interface FunctionDefinition {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly body: readonly Item[];
  readonly unit: Unit;
  readonly at: number;
}

/** A file of MATLAB code. */
export interface Unit {
  readonly file: string;
  readonly at: number;
  /** The first is the one that the file's name calls. */
  readonly functions: Map<string, FunctionDefinition>;
  /** Present if the file is a script. */
  script?: readonly Item[];
  /** Where a function inside another one ends. */
  nestedAt?: number;
}

/** A file's name as `load` and `save` both know it. */
export const storedName = (name: string): string => pathFrom("", name).replace(/\.mat$/, "");

/** What is used of SheetJS. */
export interface WorkbookLibrary {
  read(data: Uint8Array, options: object): unknown;
}

export interface FileAccess {
  readonly readFile?: ReadFile;
  readonly xlsx?: WorkbookLibrary;
}

/** The files beside a model. Model code reads no others than those that it names, and writes none. */
export class Companions {
  /** The files that code would have written so far; "*" stands for one whose name we do not know. */
  readonly saved = new Set<string>();
  private readonly folders: string[];
  private readonly units = new Map<string, Unit | undefined>();

  constructor(
    private readonly problems: Problems,
    readonly access: FileAccess,
  ) {
    this.folders = [""];
  }

  /** Whether what is on disk under this name may be out of date. */
  isSaved(name: string): boolean {
    return this.saved.has(storedName(name)) || this.saved.has("*");
  }

  /** MATLAB's `addpath`. */
  addFolder(folder: string): void {
    if (this.folders.includes(folder)) return;
    this.folders.splice(1, 0, folder);
    for (const [name, unit] of this.units) if (!unit) this.units.delete(name);
  }

  /** The first of these files that exists, with the name under which it was found. */
  find(...names: string[]): { name: string; path: string; content: string | Uint8Array } | undefined {
    for (const name of names.flatMap((bare) => this.folders.map((folder) => pathFrom(folder, bare)))) {
      const path = pathFrom(folderOf(this.problems.source.file), name);
      const content = this.access.readFile?.(path);
      if (content !== undefined) return { name, path, content };
    }
    return undefined;
  }

  /** The code of `name`.m. */
  unit(name: string): Unit | undefined {
    if (!this.units.has(name)) this.units.set(name, this.read(name));
    return this.units.get(name);
  }

  /** What a name calls from inside a unit. */
  definition(name: string, from: Unit | undefined): FunctionDefinition | undefined {
    const own = from?.functions.get(name);
    if (own) return own;
    const unit = this.unit(name);
    return unit?.script ? undefined : unit?.functions.values().next().value;
  }

  private read(name: string): Unit | undefined {
    const found = this.find(`${name}.m`);
    if (!found) return undefined;
    const { problems } = this;
    const file = openSource(found.path, found.content);
    const at = problems.source.attach(file, found.name);
    const items = nestBlocks(problems, parseMatlab(problems, { text: file.text, at }));
    const unit: Unit = { file: found.name, at, functions: new Map() };
    const isFunction = (item: Item): item is CodeBlock =>
      item.type === "block" && item.sections[0].head.word === "function";
    for (const { sections } of items.filter(isFunction)) {
      const [{ head, body }] = sections;
      unit.functions.set(head.name!, {
        name: head.name!,
        inputs: head.inputs!,
        outputs: head.outputs!,
        body,
        unit,
        at: head.at,
      });
    }
    const rest = items.filter((item) => !isFunction(item));
    if (items.length === 0 || !isFunction(items[0])) unit.script = rest;
    else unit.nestedAt = rest[0]?.at;
    return unit;
  }
}
