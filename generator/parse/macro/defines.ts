import { SaddlepathError } from "../../../runtime/core/errors.js";
import { SourceFile } from "../source.js";
import { MacroEnvironment } from "./evaluate.js";
import { parseDefinition } from "./parse.js";
import { MacroFault } from "./values.js";

/** A macro variable given from outside the file. */
export type Define = number | boolean | string | readonly Define[];

/** The value of `-D name=text`. A shell takes quotes away, so a word that is no expression is a string. */
export function readDefinition([name, text]: readonly [string, string]): [string, Define] {
  const expression = parseDefinition(new SourceFile("-D", text));
  try {
    if (/^[A-Za-z_]\w*$/.test(name)) {
      if (expression && expression.type !== "name")
        return [name, new MacroEnvironment().evaluate(expression) as Define];
      if (/^[\w./\\ -]+$/.test(text)) return [name, text];
    }
  } catch (error) {
    if (!(error instanceof MacroFault)) throw error;
    if (/^[\w./\\-]+$/.test(text)) return [name, text];
  }
  throw new SaddlepathError("invalid-argument", `-D takes NAME=VALUE with a macro expression, not "${name}=${text}".`, {
    hint: `Keep the shell from removing quotes: -D 'names=["US","EA"]'.`,
  });
}
