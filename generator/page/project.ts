// What the playground works on. A link holds one, and `saddlepath serve` hands one over.

import { fromBase64, toBase64 } from "../../runtime/core/base64.js";
import type { Values } from "../../runtime/core/results.js";
import { openSaved } from "../../runtime/core/saved.js";
import { decode } from "../parse/decode.js";
import type { MacroOptions } from "../parse/macro/expand.js";

export type Content = string | Uint8Array;

export interface Project {
  /** The model's own, among `files`. */
  readonly file: string;
  /** By their paths from the model's folder. */
  readonly files: ReadonlyMap<string, Content>;
  readonly options: Pick<MacroOptions, "defines" | "includePaths"> & {
    readonly order?: number;
    readonly skipMatlab?: boolean;
  };
  /** Those of the sliders that were moved, by the names that --set takes. */
  readonly values: Values;
}

const FORMAT = { format: "saddlepath-playground", version: 1, title: "a model of the playground" } as const;

interface SavedProject extends Omit<Project, "files"> {
  readonly format: string;
  readonly formatVersion: number;
  readonly files: readonly (readonly [path: string, content: string, encoding?: "base64"])[];
}

/** Text where the file is text, so that it can be edited. */
export function contentOf(path: string, bytes: Uint8Array): Content {
  if (/\.(mat|xlsx?)$/i.test(path)) return bytes;
  const text = decode(bytes);
  return text.includes("\0") ? bytes : text;
}

/** The options that change results, as the command line takes them. */
export const flagsOf = ({ defines, order, skipMatlab }: Project["options"]): string[] => [
  ...Object.entries(defines ?? {}).map(([name, value]) => `-D ${name}=${JSON.stringify(value)}`),
  ...(order === undefined ? [] : [`--order ${order}`]),
  ...(skipMatlab ? ["--skip-matlab"] : []),
];

export function projectToJson({ files, ...rest }: Project): string {
  const saved: SavedProject = {
    format: FORMAT.format,
    formatVersion: FORMAT.version,
    ...rest,
    files: [...files].map(([path, content]) =>
      typeof content === "string" ? [path, content] : [path, toBase64(content), "base64"],
    ),
  };
  return JSON.stringify(saved);
}

/** The text may be a stranger's, so only the known fields are taken. The compiler checks the options. */
export function projectFromJson(json: string): Project {
  return openSaved(json, FORMAT, ({ file, files, options, values }: SavedProject) => {
    const { defines, includePaths, order, skipMatlab } = options;
    const contents = new Map(
      files.map(([path, content, encoding]) => [path, encoding ? fromBase64(content) : content]),
    );
    const isWhole =
      files.every(([path, content]) => typeof path === "string" && typeof content === "string") &&
      typeof contents.get(file) === "string" &&
      Object.values(values).every(Number.isFinite);
    return isWhole
      ? { file, files: contents, options: { defines, includePaths, order, skipMatlab }, values: { ...values } }
      : undefined;
  });
}
