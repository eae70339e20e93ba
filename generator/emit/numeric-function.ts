import type { Expr } from "../symbolic/expr.js";
import { Identifiers } from "./identifiers.js";
import { JavaScriptPrinter } from "./javascript.js";
import type { Layout } from "./layout.js";
import type { FunctionSource, ModuleSource } from "./module-source.js";
import { schedule, type OutputGroup, type ScheduledLine } from "./schedule.js";
import { commentText } from "./text.js";

export interface NumericFunction {
  readonly name: string;
  readonly doc: string;
  /** The names of its arguments, which are all vectors. */
  readonly vectors: readonly string[];
  readonly layout: Layout;
  readonly groups: readonly OutputGroup[];
}

/** A formula that does not fit on a line is no help as a reminder. */
const LONGEST_REMINDER = 100;

const vectorParameter = (name: string): FunctionSource["parameters"][number] => ({ name, type: "Float64Array" });

/** A place in `carried` for each constant that a later part reads. */
function assignCarriedPlaces(parts: readonly (readonly ScheduledLine[])[]): Map<Expr, number> {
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
  const identifiers = (module.identifiers ??= new Identifiers(layout.declared));
  identifiers.beginFunction();
  const printer = new JavaScriptPrinter(module.imports, (expr) =>
    expr.op === "symbol" || held.has(expr) ? identifiers.of(expr) : undefined,
  );

  /** For each constant without a telling name: its formula, and the last equation under which that was shown. */
  const shown = new Map<Expr, { formula: string; group: OutputGroup }>();

  function reminders({ group, reads }: ScheduledLine): string[] {
    return reads.flatMap((read) => {
      const last = shown.get(read);
      if (!last || last.group === group) return [];
      last.group = group;
      return `// ${identifiers.of(read)} = ${last.formula}`;
    });
  }

  function writePart(steps: readonly ScheduledLine[]): Pick<FunctionSource, "parameters" | "body"> {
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
    steps.forEach((step, i) => {
      const { group, value, output } = step;
      if (group !== steps[i - 1]?.group) lines.push("", ...group.heading.map((line) => `// ${commentText(line)}`));
      lines.push(...reminders(step));
      if (output) {
        lines.push(
          `${output.place.vector}[${output.place.index}] = ${printer.value(value)};${output.label ? ` // ${commentText(output.label)}` : ""}`,
        );
      } else {
        const [own, formula] = [identifiers.of(value), printer.definition(value)];
        lines.push(`const ${own} = ${formula};`);
        if (identifiers.isAnonymous(value) && formula.length <= LONGEST_REMINDER) shown.set(value, { formula, group });
        if (carried.has(value)) lines.push(`carried[${carried.get(value)}] = ${identifiers.of(value)};`);
      }
    });
    const isUsed = (vector: string): boolean =>
      inputs.some((input) => input.vector === vector) || steps.some(({ output }) => output?.place.vector === vector);
    return {
      parameters: vectors.map((vector) => vectorParameter(isUsed(vector) ? vector : `_${vector}`)),
      body: lines.join("\n"),
    };
  }

  if (parts.length === 1) return void module.functions.push({ name, doc, ...writePart(parts[0]) });
  const partName = (index: number): string => `${name}Part${index + 1}`;
  const calls = parts.map((_, index) => `${partName(index)}(${vectors.join(", ")});`);
  module.functions.push({ name, doc, parameters: vectors.map(vectorParameter), body: calls.join("\n") });
  parts.forEach((steps, index) => module.functions.push({ name: partName(index), ...writePart(steps) }));
}
