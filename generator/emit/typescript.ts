// Loads ts-morph and Prettier, which take most of a second: import this file only when modules are to be written.

import { format } from "prettier";
import { Project, VariableDeclarationKind, ts, type SourceFile } from "ts-morph";
import type { AnalyzedModel } from "../analyze/model.js";
import { generatedHeader } from "./header.js";
import type { ModuleSource } from "./module-source.js";
import { unionOf } from "./single-module.js";
import { TEMPLATES } from "./templates.generated.js";
import { commentText, propertyKey } from "./text.js";

const RUNTIME = "saddlepath/runtime";

function fillNameTypes(file: SourceFile, { variables, shocks, parameters, labels }: AnalyzedModel): void {
  file.getTypeAliasOrThrow("Variable").setType(unionOf(variables));
  file.getTypeAliasOrThrow("Shock").setType(unionOf(shocks));
  const members = parameters.map((name) => {
    const longName = labels.get(name)?.longName;
    return `${longName ? `/** ${commentText(longName)} */\n` : ""}${propertyKey(name)}: number;\n`;
  });
  const declaration = file.getInterfaceOrThrow("Parameters");
  file.replaceText(
    [declaration.getStart(), declaration.getEnd()],
    `export interface Parameters {\n${members.join("")}}`,
  );
}

/** Every `declare const` of the template gets its value; the functions replace its `declare function`, or come last. */
function fillTemplate(file: SourceFile, module: ModuleSource): void {
  for (const placeholder of file.getFunctions()) placeholder.remove();
  if (module.imports.size > 0) {
    file.insertImportDeclaration(0, { moduleSpecifier: RUNTIME, namedImports: [...module.imports].sort() });
  }
  for (const name of module.siblings)
    file.addImportDeclaration({ moduleSpecifier: `./${name}.js`, namedImports: [name] });
  // A template that serves several modules has its own name for their constant.
  if (module.template !== module.name && module.constants.has(module.name))
    file.getVariableDeclarationOrThrow(module.template).getNameNode().replaceWithText(module.name);
  for (const [name, value] of module.constants) {
    file.getVariableStatementOrThrow(name).setHasDeclareKeyword(false);
    // One field on a line of its own keeps Prettier from joining them all.
    file.getVariableDeclarationOrThrow(name).setInitializer(value.replace(/^\{ /, "{\n"));
  }
  if (module.carried > 0) {
    file.addVariableStatement({
      docs: ["Long functions are cut into parts that V8 can optimize. This carries values from one part to the next."],
      declarationKind: VariableDeclarationKind.Const,
      declarations: [{ name: "carried", initializer: `new Float64Array(${module.carried})` }],
      leadingTrivia: "\n",
    });
  }
  file.addFunctions(
    module.functions.map(({ name, doc, parameters, body }) => ({
      name,
      docs: doc ? [doc] : [],
      parameters: [...parameters],
      returnType: "void",
      statements: body,
    })),
  );
}

/** JavaScript and declarations, by the TypeScript compiler. Blank lines, which it would drop, pass as comments. */
function transpile(name: string, typescript: string): [string, string][] {
  const BLANK = "//blank";
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true };
  // Comments above a type-only statement would go with it, so the opening ones are set aside.
  const [opening] = /^(?:\/\/.*\n|\n)*/.exec(typescript)!;
  const code = typescript.slice(opening.length);
  const script = ts.transpileModule(code.replace(/^$/gm, BLANK), { compilerOptions }).outputText;
  return [
    [`${name}.js`, opening + script.replace(new RegExp(`^\\s*${BLANK}$`, "gm"), "")],
    [`${name}.d.ts`, opening + ts.transpileDeclaration(code, { compilerOptions }).outputText],
  ];
}

/** One module as TypeScript, or as JavaScript and then its declarations, by file name. */
export async function formatted(stem: string, typescript: string, javascript: boolean): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const [name, code] of javascript ? transpile(stem, typescript) : [[`${stem}.ts`, typescript]])
    files.set(name, await format(code, { parser: name.endsWith(".js") ? "meriyah" : "babel-ts", printWidth: 120 }));
  return files;
}

/** The text of each file, by name. */
export async function writeModules(
  model: AnalyzedModel,
  modules: readonly ModuleSource[],
  javascript: boolean,
): Promise<Map<string, string>> {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const files = new Map<string, string>();
  for (const module of modules) {
    const template = (TEMPLATES as Record<string, string>)[`${module.template}.ts`];
    const [opening] = /^(?:\/\/.*\n|\n)*/.exec(template)!;
    const file = project.createSourceFile(`${module.name}.ts`, template.slice(opening.length));
    if (module.name === "index") fillNameTypes(file, model);
    fillTemplate(file, module);
    const text = `${generatedHeader(model.file)}//\n${opening}${file.getFullText()}`;
    for (const [name, code] of await formatted(module.name, text, javascript)) files.set(name, code);
  }
  return files;
}
