import { SaddlepathError } from "../../runtime/core/errors.js";
import type { Data, DataSource, Inputs } from "../../runtime/core/observation.js";
import type { Companions } from "../matlab/companions.js";
import { delimitedSheet } from "./delimited.js";
import { scriptWorkspace, storedWorkspace, workspaceData, workspaceMode } from "./matlab-data.js";
import { tableData } from "./table.js";
import { isWorkbook, workbookSheet } from "./workbook.js";

const ENDINGS = [".m", ".mat", ".csv", ".xlsx", ".xls"];

type Found = NonNullable<ReturnType<Companions["find"]>>;

export function locate(companions: Companions, file: string, endings: readonly string[]): Found {
  const exact = /\.\w+$/.test(file) ? companions.find(file) : undefined;
  const found = exact ? [exact] : endings.flatMap((ending) => companions.find(file + ending) ?? []);
  if (found.length > 1)
    throw new SaddlepathError("file", `${file} could be ${found.map(({ name }) => name).join(" or ")}.`, {
      hint: `Give its ending, in quotes: '${found[0].name}'.`,
    });
  const only = found[0] ?? companions.find(file);
  if (only) return only;
  const tried = /\.\w+$/.test(file) ? "" : `, with any of the endings ${endings.join(", ")}`;
  throw new SaddlepathError("file", `There is no file ${file}${tried}.`, {
    hint: "A name is looked for from the model's folder.",
  });
}

/** The named series of a data file. A workbook is known by its content, whatever its ending. */
export function readDataFile(companions: Companions, source: DataSource): Data {
  const { path, content } = locate(companions, source.file, ENDINGS);
  const { access } = companions;
  if (isWorkbook(content)) return tableData(workbookSheet(path, content, source, access.xlsx), source.names);
  if (/\.m$/i.test(path)) return workspaceData(path, scriptWorkspace(path, content, access), source.names);
  if (/\.mat$/i.test(path)) return workspaceData(path, storedWorkspace(path, content), source.names);
  return tableData(delimitedSheet(path, content, source.names), source.names);
}

/** The files that a model's commands read, each read when it is first asked for. */
export function inputsOf(companions: Companions): Inputs {
  const known = new Map<string, Data>();
  return {
    data(source) {
      const key = JSON.stringify([source.file, source.sheet, source.range, source.names]);
      if (!known.has(key)) known.set(key, readDataFile(companions, source));
      return known.get(key)!;
    },
    mode(file) {
      const { path, content } = locate(companions, file, [".mat"]);
      return workspaceMode(path, storedWorkspace(path, content));
    },
  };
}
