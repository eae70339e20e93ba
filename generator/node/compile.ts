import type { Diagnostic } from "../../runtime/core/errors.js";
import { requireMemory, requireOrder } from "../../runtime/perturbation/memory.js";
import { dataModule } from "../emit/data-module.js";
import { translate, type TranslateOptions } from "../translate.js";

/** The options of `compile`. */
export interface CompileOptions extends TranslateOptions {
  /** Write JavaScript with declaration files, not TypeScript. */
  readonly js?: boolean;
}

/** What `compile` gives. */
export interface Compilation {
  /** The text of each module, by file name. */
  readonly files: Readonly<Record<string, string>>;
  /** Warnings and notes. Errors are thrown, as a `SaddlepathError`. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A model's text in, its modules out. Nothing is read from disk or written to it. */
export async function compile(text: string, options: CompileOptions = {}): Promise<Compilation> {
  const { analyzed, inputs, ...translation } = translate(text, options);
  const [modules, diagnostics] = [[...translation.modules], [...translation.diagnostics]];
  const order = analyzed.linear ? 1 : (options.order ?? analyzed.order);
  requireOrder(order);
  if (order > 1) requireMemory(analyzed, order);
  if (analyzed.data?.hasCommands) modules.push(dataModule(analyzed.data, inputs, (found) => diagnostics.push(found)));
  const { writeModules } = await import("../emit/typescript.js");
  return { files: Object.fromEntries(await writeModules(analyzed, modules, options.js ?? false)), diagnostics };
}
