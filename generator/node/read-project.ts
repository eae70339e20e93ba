import { basename, dirname, relative, resolve } from "node:path";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { dataModule } from "../emit/data-module.js";
import { contentOf, type Content, type Project } from "../page/project.js";
import { modelNameOf } from "../parse/source.js";
import { translate } from "../translate.js";
import { openModelFile, type PathsRead } from "./read.js";

/** A model file with the files that it reads, and no others. A faulty model gives those that it reads before its fault. */
export function readProject(path: string, given: Pick<Project, "options" | "values">, paths: PathsRead): Project {
  const { text, readFile } = openModelFile(path, paths);
  const [folder, file] = [dirname(path), basename(path)];
  const files = new Map<string, Content>([[file, text]]);
  const options = {
    ...given.options,
    includePaths: given.options.includePaths?.map((own) => relative(folder, own) || "."),
  };
  const recording = (name: string): Content | undefined => {
    const bytes = readFile(resolve(folder, name)) as Uint8Array | undefined;
    if (bytes) files.set(name, contentOf(name, bytes));
    return files.get(name);
  };
  try {
    // Once the fault is mended in the page, this file will be wanted.
    recording(`${modelNameOf(file)}_steadystate.m`);
    const { analyzed, inputs } = translate(text, { ...options, file, readFile: recording });
    if (analyzed.data) dataModule(analyzed.data, inputs, () => {});
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
  }
  return { file, files, options, values: given.values };
}
