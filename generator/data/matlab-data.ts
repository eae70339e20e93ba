// Data that MATLAB holds as variables: in a MAT file, or after a script has run.

import { labelOf, periodOf } from "../../runtime/core/dates.js";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { byName, counted } from "../../runtime/core/names.js";
import { MODE_FORMAT_VERSION, type Data, type StoredMode } from "../../runtime/core/observation.js";
import { nestBlocks } from "../matlab/blocks.js";
import { Companions, type FileAccess } from "../matlab/companions.js";
import { caught } from "../matlab/evaluate.js";
import { execute } from "../matlab/execute.js";
import { Machine } from "../matlab/machine.js";
import { readStoredValues } from "../matlab/stored/index.js";
import { Beyond, asString, isString, type Grid, type Matrix, type Value } from "../matlab/values.js";
import { parseMatlab } from "../parse/matlab.js";
import { openSource } from "../parse/open.js";
import { Problems } from "../parse/problems.js";
import { literalValue } from "../symbolic/expr.js";
import { Graph } from "../symbolic/graph.js";
import { Names } from "../symbolic/names.js";
import { dataFault, placesOfNames } from "./sheet.js";

type Workspace = ReadonlyMap<string, Value>;

export function storedWorkspace(file: string, content: string | Uint8Array): Workspace {
  let stored: ReturnType<typeof readStoredValues> | undefined;
  const failure = caught(() => (stored = readStoredValues(file, content)));
  if (failure) throw dataFault(file, `saddlepath cannot do ${failure.what}.`);
  if (stored instanceof Map) return stored;
  throw dataFault(
    file,
    `${file} is a table of numbers with no names.`,
    undefined,
    "Save it as CSV, with a row of names.",
  );
}

/** A script sees nothing of the model, so all its numbers are known. */
export function scriptWorkspace(path: string, content: string | Uint8Array, access: FileAccess): Workspace {
  const problems = new Problems(openSource(path, content));
  const context = { graph: new Graph(), names: new Names(problems), problems };
  const machine = new Machine(context, new Companions(problems, access), {
    preset: () => undefined,
    hazard: ({ message, at }) => problems.fatal("unsupported", message, at, "Save the data as CSV."),
    fail: (message, at) => problems.fatal("invalid-value", `The script stops itself: ${message}`, at),
    isChangeable: () => false,
  });
  machine.frame.exits.return = () => (machine.isReachable = false);
  const items = nestBlocks(problems, parseMatlab(problems, { text: problems.source.text, at: 0 }));
  problems.stopIfAny();
  execute(machine, items);
  problems.stopIfAny();
  return machine.scopes[1];
}

function numbersIn(file: string, name: string, value: Value): Grid<number> {
  if (value instanceof Beyond)
    throw new SaddlepathError("unsupported", `${name} in ${file} needs ${value.what}, which saddlepath does not run.`, {
      hint: "Save the data as CSV.",
    });
  const elements =
    value.kind === "matrix" && value.type !== "char"
      ? value.elements.map((own) => (typeof own === "number" ? own : literalValue(own)))
      : [undefined];
  if (elements.includes(undefined))
    throw dataFault(file, `${name} in ${file} is not a list of numbers that saddlepath can compute.`);
  return { ...(value as Matrix), elements: elements as number[] };
}

export function workspaceData(file: string, workspace: Workspace, names: readonly string[]): Data {
  const table = workspace.get("NAMES__");
  const listed = workspace.has("DATA__") && table?.kind === "cell" ? table.elements.map(asString) : undefined;
  const found = listed ?? [...workspace.keys()].filter((name) => !name.endsWith("__"));
  const columns = placesOfNames(file, names, found).map((place) => {
    const {
      rows,
      columns: width,
      elements,
    } = numbersIn(file, found[place], workspace.get(listed ? "DATA__" : found[place])!);
    if (listed) return elements.slice(place * rows, (place + 1) * rows);
    if (rows > 1 && width > 1)
      throw dataFault(
        file,
        `${found[place]} in ${file} has ${rows} rows and ${width} columns, and must be one series.`,
      );
    return elements;
  });
  const other = columns.findIndex(({ length }) => length !== columns[0].length);
  if (other >= 0)
    throw dataFault(
      file,
      `In ${file}, ${names[other]} has ${counted(columns[other].length, "value")}, and ${names[0]} has ${columns[0].length}.`,
      undefined,
      "Write NaN for the periods that are missing.",
    );
  // Dynare's own files name their first period.
  const start = workspace.get("INIT__");
  const first = isString(start) ? periodOf(asString(start)) : undefined;
  return {
    series: byName(names, (k) => columns[k]),
    dates: first && columns[0].map((_, t) => labelOf({ ...first, count: first.count + t })),
  };
}

export function workspaceMode(file: string, workspace: Workspace): StoredMode {
  const [values, names, hessian, version] = ["xparam1", "parameter_names", "hh", "saddlepath_format"].map((name) =>
    workspace.get(name),
  );
  if (!values) throw dataFault(file, `${file} is no mode file: it has no xparam1.`);
  if (version && numbersIn(file, "saddlepath_format", version).elements[0] > MODE_FORMAT_VERSION)
    throw dataFault(file, `${file} was written by a later saddlepath.`, undefined, "Update saddlepath.");
  const { elements } = numbersIn(file, "xparam1", values);
  const square =
    hessian?.kind === "matrix" && hessian.elements.length === elements.length ** 2
      ? numbersIn(file, "hh", hessian)
      : undefined;
  const listed = names?.kind === "cell" && names.elements.length === elements.length && names.elements.every(isString);
  return { values: elements, names: listed ? names.elements.map(asString) : undefined, hessian: square?.elements };
}
