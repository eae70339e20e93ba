import type { AnalyzedModel } from "../analyze/model.js";
import { generatedHeader } from "./header.js";
import type { ModuleSource } from "./module-source.js";
import { propertyKey, stringLiteral } from "./text.js";

const namesOf = ({ name, constants }: ModuleSource): string =>
  name === "main" ? "main" : [...constants.keys()].join(", ");

/** A module as the body of a JavaScript function that returns what it defines. */
export function functionBody(module: ModuleSource): string {
  return [
    `const carried = new Float64Array(${module.carried});`,
    ...module.functions.map((f) => `function ${f.name}(${f.parameters.map((p) => p.name).join(", ")}) {\n${f.body}\n}`),
    ...[...module.constants].map(([constant, value]) => `const ${constant} = ${value};`),
    `return { ${namesOf(module)} };`,
  ].join("\n");
}

/** The model as one ES module, for a bundler. */
export function singleModule(all: readonly ModuleSource[]): string {
  const modules = all.filter(({ name }) => name !== "main");
  const imports = new Set(modules.flatMap((module) => [...module.imports]));
  return [
    ...(imports.size > 0 ? [`import { ${[...imports].join(", ")} } from "saddlepath/runtime";`] : []),
    ...modules.map((module) => `const { ${namesOf(module)} } = (() => {\n${functionBody(module)}\n})();`),
    "export default model;\n",
  ].join("\n");
}

export const unionOf = (names: readonly string[]): string => names.map(stringLiteral).join(" | ") || "never";

export function singleDeclaration({ file, variables, shocks, parameters }: AnalyzedModel): string {
  return `${generatedHeader(file)}import type { Model } from "saddlepath/runtime";

export type Variable = ${unionOf(variables)};
export type Shock = ${unionOf(shocks)};
export interface Parameters {
${parameters.map((name) => `  ${propertyKey(name)}: number;\n`).join("")}}

declare const model: Model<Variable, Shock, keyof Parameters>;
export default model;
`;
}
