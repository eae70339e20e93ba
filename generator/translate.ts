import type { Diagnostic } from "../runtime/errors.js";
import { analyzeMod } from "./analyze/mod/index.js";
import type { AnalyzedModel } from "./analyze/model.js";
import type { ModuleSource } from "./emit/module-source.js";
import { emitModules } from "./emit/modules.js";
import { normalize } from "./parse/decode.js";
import { parseMod } from "./parse/mod.js";
import { SourceFile, type Source } from "./parse/source.js";
import { Problems } from "./problems.js";

export interface TranslateOptions {
  /** The file's path, for messages and for the model's name. */
  readonly file?: string;
}

export interface Translation {
  readonly source: Source;
  readonly analyzed: AnalyzedModel;
  readonly modules: readonly ModuleSource[];
  /** Warnings and notes. Errors are thrown. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The pipeline that `compile`, `loadModel` and the command line share: a model's text in, its functions out. */
export function translate(text: string, { file = "model.mod" }: TranslateOptions = {}): Translation {
  const source = new SourceFile(file, normalize(text));
  const problems = new Problems(source);
  const statements = parseMod(problems);
  const analyzed = analyzeMod(problems, statements);
  const modules = emitModules(analyzed);
  return { source, analyzed, modules, diagnostics: problems.diagnostics };
}
