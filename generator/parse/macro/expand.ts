import type { Diagnostic } from "../../../runtime/core/errors.js";
import { LIMITS, figure } from "../limits.js";
import { openSource } from "../open.js";
import { Problems } from "../problems.js";
import type { Source, SourceFile } from "../source.js";
import { readDefinition, type Define } from "./defines.js";
import { MacroEnvironment } from "./evaluate.js";
import { ExpandedSource } from "./expanded-source.js";
import { firstLineOptions, folderOf, pathFrom, type ReadFile } from "./includes.js";
import { parseMacros, type MacroNode } from "./parse.js";
import type { MacroExpression } from "./syntax.js";
import { MacroFault, asCondition, described, textOf } from "./values.js";

export interface MacroOptions {
  /** Macro variables, as `-D` gives them. */
  readonly defines?: Readonly<Record<string, Define>>;
  /** Folders to search for included files, after the model's own. */
  readonly includePaths?: readonly string[];
  /** Reads the files that the model includes. Without it, there are none. */
  readonly readFile?: ReadFile;
}

/** Opening a file costs as much as this many steps, so that includes which multiply are stopped in time. */
const STEPS_OF_AN_INCLUDE = 100;

class Expander {
  readonly output: ExpandedSource;
  readonly diagnostics: Diagnostic[] = [];
  private readonly macros = new MacroEnvironment();
  private readonly folders: string[];
  private readonly parsed = new Map<string, { file: SourceFile; nodes: MacroNode[] }>();
  /** The files being expanded, the main one first. */
  private readonly open: SourceFile[] = [];
  /** Variables from the caller that no directive has redefined yet. */
  private readonly given: Set<string>;
  private depth = 0;

  constructor(
    private readonly main: SourceFile,
    private readonly options: MacroOptions,
  ) {
    this.output = new ExpandedSource(main);
    const own = firstLineOptions(main.text);
    const given = Object.entries(options.defines ?? {});
    for (const [name, value] of [...own.defines.map(readDefinition), ...given]) this.macros.variables.set(name, value);
    this.given = new Set(given.map(([name]) => name));
    this.folders = [
      ...(options.includePaths ?? []),
      ...own.includePaths.map((path) => pathFrom(folderOf(main.file), path)),
    ];
  }

  expandFile(file: SourceFile, nodes: readonly MacroNode[]): void {
    this.open.push(file);
    this.expandAll(file, nodes);
    this.open.pop();
    if (!file.text.endsWith("\n")) this.output.append("\n", file, file.text.length, true);
  }

  private expandAll(file: SourceFile, nodes: readonly MacroNode[]): void {
    if (++this.depth > 2 * LIMITS.nesting)
      throw new MacroFault("Macro blocks and included files are nested too deeply.", "limit");
    for (const node of nodes) {
      try {
        this.macros.spend(1);
        this.expand(file, node);
        if (this.output.text.length > LIMITS.fileSize) {
          throw new MacroFault(`The macros expand to more than ${figure(LIMITS.fileSize)} characters.`, "limit");
        }
      } catch (error) {
        if (!(error instanceof MacroFault)) throw error;
        const problems = new Problems(file, this.diagnostics);
        problems.fatal(error.code, error.message, error.at ?? node.at);
      }
    }
    this.depth--;
  }

  private expand(file: SourceFile, node: MacroNode): void {
    const { macros } = this;
    const text = (expression: MacroExpression): string => textOf(macros.evaluate(expression), macros.spend);
    const tell = (severity: "note" | "warning", code: string, message: string, hint?: string): void => {
      macros.spend(STEPS_OF_AN_INCLUDE);
      this.diagnostics.push(file.complete({ severity, code, message, hint, ...file.locate(node.at) }));
    };
    switch (node.type) {
      case "text":
        return this.output.append(file.text.slice(node.at, node.end), file, node.at, false);
      case "value":
        return this.substitute(file, node.at, () => text(node.value));
      case "define": {
        const { name, parameters, value } = node;
        if (parameters) return void macros.functions.set(name, { parameters, body: value });
        if (this.given.delete(name)) {
          const hint = `Put it between "@#ifndef ${name}" and "@#endif" to make it a default.`;
          tell("warning", "macro-redefined", `This replaces the value of ${name} that was given with -D.`, hint);
        }
        return void macros.variables.set(name, macros.evaluate(value));
      }
      case "choice": {
        const taken = node.branches.find(({ condition }) => !condition || asCondition(macros.evaluate(condition)));
        return this.expandAll(file, taken?.body ?? []);
      }
      case "loop":
        return macros.forEach(node.loop, () => this.expandAll(file, node.body));
      case "include":
        return this.include(file, this.path(node.value));
      case "includepath":
        return void this.folders.push(pathFrom(folderOf(this.main.file), this.path(node.value)));
      case "echo":
        return tell("note", "macro-echo", text(node.value));
      case "echomacrovars": {
        const shown = [...macros.variables].filter(([name]) => node.names.length === 0 || node.names.includes(name));
        const lines = shown.map(([name, value]) => `\n${name} = ${textOf(value, macros.spend, true)}`);
        return tell("note", "macro-echo", `Macro variables:${lines.join("")}`);
      }
      case "error":
        throw new MacroFault(text(node.value));
    }
  }

  /** In a line comment, an expression that has no value is only text. */
  private substitute(file: SourceFile, at: number, value: () => string): void {
    try {
      this.output.append(value(), file, at, true);
    } catch (error) {
      const inComment = /\/\/|%/.test(file.text.slice(file.text.lastIndexOf("\n", at) + 1, at));
      if (!inComment || !(error instanceof MacroFault) || error.code === "limit") throw error;
    }
  }

  private path(expression: MacroExpression): string {
    const value = this.macros.evaluate(expression);
    if (typeof value === "string") return value;
    throw new MacroFault(`A path must be a string, not ${described(value)}.`);
  }

  private include(from: SourceFile, name: string): void {
    // The model's own folder stands for Dynare's current one.
    const folders = [folderOf(this.main.file), ...this.folders, folderOf(from.file)];
    const paths = [...new Set(folders.map((folder) => pathFrom(folder, name)))];
    this.macros.spend(STEPS_OF_AN_INCLUDE * folders.length);
    for (const path of paths) {
      const cycleStart = this.open.findIndex(({ file }) => pathFrom("", file) === path);
      if (cycleStart >= 0) {
        const cycle = [...this.open.slice(cycleStart).map(({ file }) => file), path];
        throw new MacroFault(`Files include one another in a cycle: ${cycle.join(" → ")}.`, "limit");
      }
      const found = this.load(path, name);
      if (!found) continue;
      if (this.open.length > LIMITS.includeDepth)
        throw new MacroFault(`Includes are nested more than ${LIMITS.includeDepth} deep.`, "limit");
      return this.expandFile(found.file, found.nodes);
    }
    throw new MacroFault(`Cannot find "${name}". Looked for ${paths.join(", ")}; -I adds a folder.`);
  }

  private load(path: string, name: string): { file: SourceFile; nodes: MacroNode[] } | undefined {
    const text = this.parsed.has(path) ? undefined : this.options.readFile?.(path);
    if (text !== undefined) {
      const file = openSource(path, text!);
      this.output.register(file, name);
      this.parsed.set(path, { file, nodes: parseMacros(file) });
    }
    return this.parsed.get(path);
  }
}

/** The file with its macros expanded, and what `@#echo` had to say. */
export function expandMacros(file: SourceFile, options: MacroOptions): { source: Source; diagnostics: Diagnostic[] } {
  if (!/@[#{]/.test(file.text)) return { source: file, diagnostics: [] };
  const expander = new Expander(file, options);
  expander.expandFile(file, parseMacros(file));
  return { source: expander.output, diagnostics: expander.diagnostics };
}
