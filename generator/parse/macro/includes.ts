import { firstLineWords } from "../first-line.js";

/** A file's text or its bytes, or undefined if there is none at that path. A MAT file or a workbook needs bytes. */
export type ReadFile = (path: string) => string | Uint8Array | undefined;

const isAbsolute = (path: string): boolean => /^([\\/]|[A-Za-z]:)/.test(path);

/** The folder of a path, with its final slash; empty for a bare name. */
export const folderOf = (path: string): string => path.replace(/[^\\/]*$/, "");

/** `name` seen from `folder`, without "." steps, so that one file keeps one path. Backslashes count as slashes. */
export function pathFrom(folder: string, name: string): string {
  const path = isAbsolute(name) || folder === "" ? name : `${folder.replace(/[\\/]$/, "")}/${name}`;
  return path.replaceAll("\\", "/").replace(/(?<=^|\/)(\.\/)+/g, "");
}

/** The `-D` and `-I` words of a first line `// --+ options: … +--`. */
export function firstLineOptions(text: string): { defines: [string, string][]; includePaths: string[] } {
  const words = firstLineWords(text);
  const after = (flag: string): string[] => words.filter((word) => word.startsWith(flag)).map((word) => word.slice(2));
  return { defines: after("-D").map(splitDefinition), includePaths: after("-I") };
}

/** `name=value` in two; a name alone is 1. */
export function splitDefinition(definition: string): [string, string] {
  const [name, ...value] = definition.split("=");
  return [name.trim(), value.length > 0 ? value.join("=") : "1"];
}
