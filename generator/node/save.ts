import type { Host, Series } from "../../runtime/commands/run.js";
import { csvTable } from "../../runtime/report/csv.js";
import { safeFileName } from "../../runtime/report/file-name.js";
import { matFile } from "../../runtime/report/mat-file.js";
import type { OutputFolder } from "./output-folder.js";

/** For each path, its name on a line, and then one value a line. */
const asText = ({ paths }: Series): string => paths.map(([name, values]) => `${name}\n${values.join("\n")}\n`).join("");

/** Carries out `dynatype`, `dynasave` and `occbin_write_regimes`, and tells where each file went. */
export function saversFor(folder: OutputFolder, tell: (message: string) => void): Pick<Host, "save" | "saveTable"> {
  return {
    save(format, written, series) {
      const safe = safeFileName(written);
      const name = format === "mat" && !safe.includes(".") ? `${safe}.mat` : safe;
      const path = folder.write(name, format === "mat" ? matFile(series.paths) : asText(series));
      tell(`Wrote ${path}${safe === written ? "" : ", since a model's files stay in the output folder"}`);
    },
    saveTable: (name, headers, rows) =>
      tell(
        `Wrote ${folder.write(`${safeFileName(name).replace(/\.(xlsx?|csv)$/i, "")}.csv`, csvTable(headers, rows))}`,
      ),
  };
}
