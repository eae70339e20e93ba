import type { Expr } from "../symbolic/expr.js";
import { Identifiers } from "./identifiers.js";
import { JavaScriptPrinter } from "./javascript.js";
import type { Layout } from "./layout.js";
import type { ModuleSource } from "./module-source.js";
import { schedule, type OutputGroup, type Step } from "./schedule.js";
import { commentText } from "./text.js";

export interface NumericFunction {
  readonly name: string;
  readonly doc: string;
  /** The names of its arguments, which are all vectors. */
  readonly vectors: readonly string[];
  readonly layout: Layout;
  readonly groups: readonly OutputGroup[];
}

/** A place in `carried` for each constant that a later part reads. */
function assignCarriedPlaces(parts: readonly (readonly Step[])[]): Map<Expr, number> {
  const places = new Map<Expr, number>();
  for (const part of parts.slice(1)) {
    const own = new Set(part.filter(({ output }) => !output).map(({ value }) => value));
    for (const read of part.flatMap(({ reads }) => reads)) {
      if (read.op !== "symbol" && !own.has(read) && !places.has(read)) places.set(read, places.size);
    }
  }
  return places;
}

/** Adds a straight-line function to a module: in one piece, or as parts and a function that calls them in turn. */
export function addNumericFunction(
  module: ModuleSource,
  { name, doc, vectors, layout, groups }: NumericFunction,
): void {
  const { held, parts } = schedule(groups);
  const carried = assignCarriedPlaces(parts);
  module.carried = Math.max(module.carried, carried.size);
  const identifiers = new Identifiers(layout.declared);
  const printer = new JavaScriptPrinter(module.imports, (expr) =>
    expr.op === "symbol" || held.has(expr) ? identifiers.of(expr) : undefined,
  );

  function writeBody(steps: readonly Step[]): string {
    const own = new Set(steps.filter(({ output }) => !output).map(({ value }) => value));
    const reads = [...new Set(steps.flatMap((step) => step.reads))];
    const inputs = reads
      .filter((read) => read.op === "symbol")
      .map((symbol) => ({ symbol, ...layout.placeOf(symbol) }))
      .sort((a, b) => vectors.indexOf(a.vector) - vectors.indexOf(b.vector) || a.index - b.index);
    const lines = inputs.map(({ symbol, vector, index }) => `const ${identifiers.of(symbol)} = ${vector}[${index}];`);
    for (const read of reads) {
      if (read.op !== "symbol" && !own.has(read))
        lines.push(`const ${identifiers.of(read)} = carried[${carried.get(read)}];`);
    }
    steps.forEach(({ group, value, output }, i) => {
      if (group !== steps[i - 1]?.group) lines.push("", ...group.heading.map((line) => `// ${commentText(line)}`));
      if (output) {
        lines.push(
          `${output.target} = ${printer.value(value)};${output.label ? ` // ${commentText(output.label)}` : ""}`,
        );
      } else {
        lines.push(`const ${identifiers.of(value)} = ${printer.definition(value)};`);
        if (carried.has(value)) lines.push(`carried[${carried.get(value)}] = ${identifiers.of(value)};`);
      }
    });
    return lines.join("\n");
  }

  const parameters = vectors.map((vector) => ({ name: vector, type: "Float64Array" }));
  if (parts.length === 1) return void module.functions.push({ name, doc, parameters, body: writeBody(parts[0]) });
  const partName = (index: number): string => `${name}Part${index + 1}`;
  const calls = parts.map((_, index) => `${partName(index)}(${vectors.join(", ")});`);
  module.functions.push({ name, doc, parameters, body: calls.join("\n") });
  parts.forEach((steps, index) => module.functions.push({ name: partName(index), parameters, body: writeBody(steps) }));
}
