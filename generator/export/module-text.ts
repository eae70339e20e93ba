import { wrap } from "../../runtime/report/text.js";
import { generatedHeader } from "../emit/header.js";
import { TEMPLATES } from "../emit/templates.generated.js";
import { commentText, literal } from "../emit/text.js";
import type { ExportedSolution } from "./solution-data.js";

const EXPORT_VERSION = 1;

/** These keep the type of their value, so that names are literal types. */
const NAMED = ["variables", "shocks", "parameters"];

/** The runtime's own random numbers, so that a seed gives the same path in both. */
const RANDOM = ["runtime/analysis/portable-math.ts", "runtime/analysis/normal-generator.ts"];

const withoutImports = (name: string): string =>
  (TEMPLATES as Record<string, string>)[name].replace(/^import [^;]*;\n/gm, "");

const withoutExports = (text: string): string => text.replace(/^export /gm, "");

function fill([template, constants]: ExportedSolution["parts"][number]): string {
  const text = withoutImports(`export/${template}.ts`);
  return (template === "model" ? text.replace(/^export (?=declare const [A-Z])/gm, "") : withoutExports(text)).replace(
    /declare const (\w+): ([^]*?);$(?!\n[ }])/gm,
    (_, name: string, type: string) =>
      NAMED.includes(name)
        ? `const ${name} = ${literal(constants[name])} as const;`
        : `const ${name}: ${type} = ${literal(constants[name])};`,
  );
}

/** A solved model as TypeScript that imports nothing. `flags` are those that shaped the solution. */
export function exportedModule(file: string, flags: readonly string[], { method, parts }: ExportedSolution): string {
  const about = [
    `The solved model, with no dependencies. ${method}`,
    ...(flags.length > 0 ? [`Made with ${flags.join(" ")}`] : []),
    "Use irf(shock) and simulate({ periods }), or initialState() and then step(state, shocks) for each period.",
  ];
  return [
    `${generatedHeader(file)}//\n${about
      .flatMap((line) => wrap(commentText(line), 116))
      .map((line) => `// ${line}\n`)
      .join("")}`,
    `export const formatVersion = ${EXPORT_VERSION};\n`,
    ...parts.map(fill),
    withoutImports("export/interface.ts"),
    ...RANDOM.map((name) => withoutExports(withoutImports(name))),
  ].join("\n");
}
