import type { Program } from "../runtime/commands/commands.js";
import {
  invalidArgument,
  optionalFunction,
  requireInteger,
  requireObject,
  requireString,
} from "../runtime/core/arguments.js";
import type { Diagnostic } from "../runtime/core/errors.js";
import type { Model } from "../runtime/core/model.js";
import type { Inputs } from "../runtime/core/observation.js";
import { analyzeMod } from "./analyze/mod/index.js";
import type { AnalyzedModel } from "./analyze/model.js";
import { analyzeSolveDsge } from "./analyze/solvedsge/index.js";
import { inputsOf } from "./data/index.js";
import { evaluateModules } from "./emit/evaluate.js";
import { explainerOf } from "./emit/explain.js";
import type { ModuleSource } from "./emit/module-source.js";
import { emitModules } from "./emit/modules.js";
import { Companions, type WorkbookLibrary } from "./matlab/companions.js";
import { checkFirstLine } from "./parse/first-line.js";
import { expandMacros, type MacroOptions } from "./parse/macro/expand.js";
import type { ReadFile } from "./parse/macro/includes.js";
import { parseMod } from "./parse/mod.js";
import { openSource } from "./parse/open.js";
import { Problems, completing } from "./parse/problems.js";
import { isSolveDsge, parseSolveDsge } from "./parse/solvedsge.js";
import type { Source, SourceFile } from "./parse/source.js";

export interface TranslateOptions extends MacroOptions {
  /** The file's path: for messages, for the model's name, and to find what it includes. */
  readonly file?: string;
  /** The highest order of derivatives to generate; by default, what the file asks for. */
  readonly order?: number;
  /** Go on past MATLAB code that could change a result, with a warning. */
  readonly skipMatlab?: boolean;
  /** In a browser, the SheetJS module, if the data are in a workbook. Node finds it by itself. */
  readonly xlsx?: WorkbookLibrary;
}

export const TRANSLATE_OPTION_NAMES = ["file", "order", "skipMatlab", "defines", "includePaths", "readFile", "xlsx"];

export interface Translation {
  readonly source: Source;
  readonly analyzed: AnalyzedModel;
  readonly modules: readonly ModuleSource[];
  /** Reads the files that commands name, when they run. */
  readonly inputs: Inputs;
  /** Warnings and notes. Errors are thrown. */
  readonly diagnostics: readonly Diagnostic[];
}

interface Reading {
  readonly problems: Problems;
  readonly analyzed: AnalyzedModel;
  readonly companions: Companions;
}

function readMod(written: SourceFile, options: TranslateOptions): Reading {
  const { source, diagnostics } = expandMacros(written, options);
  const problems = new Problems(source, diagnostics);
  checkFirstLine(problems);
  const companions = new Companions(problems, options);
  return { problems, companions, analyzed: analyzeMod(problems, parseMod(problems), companions, options.skipMatlab) };
}

function readSolveDsge(written: SourceFile): Reading {
  const problems = new Problems(written);
  return {
    problems,
    companions: new Companions(problems, {}),
    analyzed: analyzeSolveDsge(problems, parseSolveDsge(problems)),
  };
}

function checkArguments(text: string, options: TranslateOptions): void {
  requireString(text, "The model's text");
  requireObject(options, "The options");
  const { order, file, defines, includePaths, readFile } = options;
  if (order !== undefined) requireInteger(order, "order", 1);
  requireString(file ?? "", "file");
  requireObject(defines ?? {}, "defines");
  const isDefine = (value: unknown): boolean =>
    Array.isArray(value) ? value.every(isDefine) : ["number", "boolean", "string"].includes(typeof value);
  for (const [name, value] of Object.entries(defines ?? {}))
    if (value !== undefined && !isDefine(value))
      throw invalidArgument(`defines.${name}`, "a number, a boolean, a string or a list of those", value);
  if (!Array.isArray(includePaths ?? [])) throw invalidArgument("includePaths", "a list of folders", includePaths);
  for (const path of includePaths ?? []) requireString(path, "Each of includePaths");
  optionalFunction(readFile, "readFile");
}

/** Stores such as `localStorage` give null for what they lack. */
const checkedReader =
  (readFile: ReadFile): ReadFile =>
  (path) => {
    const content = readFile(path) ?? undefined;
    if (content === undefined || typeof content === "string" || content instanceof Uint8Array) return content;
    throw invalidArgument(`What readFile gives for ${path}`, "a string, a Uint8Array or undefined", content);
  };

/** The pipeline that `compile`, `loadModel` and the command line share: a model's text in, its functions out. */
export function translate(text: string, given: TranslateOptions = {}): Translation {
  checkArguments(text, given);
  const options = { ...given, readFile: given.readFile && checkedReader(given.readFile) };
  const { order } = options;
  const written = openSource(options.file ?? "model.mod", text);
  const { problems, analyzed, companions } = isSolveDsge(written.text)
    ? readSolveDsge(written)
    : readMod(written, options);
  const { source, diagnostics } = problems;
  const modules = completing(source, () => emitModules(analyzed, order ?? analyzed.order));
  return { source, analyzed, modules, diagnostics, inputs: inputsOf(companions) };
}

type Instance = { model: Model; main: Program };

const instances = new WeakMap<Translation, Instance>();

/** The model and its program as live objects. They are made once, so that a second run finds its code optimized. */
export function instantiate(translation: Translation): Instance {
  if (!instances.has(translation)) {
    const { analyzed, modules, inputs } = translation;
    const { model, main } = evaluateModules(modules);
    instances.set(translation, { model: Object.assign(model, { explain: explainerOf(analyzed), inputs }), main });
  }
  return instances.get(translation)!;
}
