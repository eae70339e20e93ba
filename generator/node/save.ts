import type { Host, Series } from "../../runtime/commands/run.js";
import { safeFileName } from "../../runtime/report/file-name.js";
import { matFile } from "../../runtime/report/mat-file.js";
import type { OutputFolder } from "./output-folder.js";

/** For each path, its name on a line, and then one value a line. */
const asText = ({ paths }: Series): string => paths.map(([name, values]) => `${name}\n${values.join("\n")}\n`).join("");

/** Carries out `dynatype` and `dynasave`, and tells where each file went. */
export function seriesSaver(folder: OutputFolder, tell: (message: string) => void): Host["save"] {
  return (format, written, series) => {
    const safe = safeFileName(written);
    const name = format === "mat" && !safe.includes(".") ? `${safe}.mat` : safe;
    const path = folder.write(name, format === "mat" ? matFile(series.paths) : asText(series));
    tell(`Wrote ${path}${safe === written ? "" : ", since a model's files stay in the output folder"}`);
  };
}
