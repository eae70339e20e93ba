import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { counted } from "../../runtime/core/names.js";
import { OutputFolder } from "../node/output-folder.js";
import { tell } from "./terminal.js";

const MOST_NAMED = 4;

/** Our CSV files in a folder and in those of its comparisons. Each write gives a file a new mark. */
function marksIn(folder: string): Map<string, string> {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return new Map();
  const inner = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const paths = [folder, ...inner.map(({ name }) => join(folder, name))].flatMap((own) =>
    new OutputFolder(own).written.filter((path) => path.endsWith(".csv") && existsSync(path)),
  );
  return new Map(paths.map((path) => [path, `${statSync(path).ino} ${statSync(path).mtimeMs}`]));
}

/** Gives a function for the end of the run, which names the tables that could be taken for this run's, and are not. */
export function watchLeftOvers(folder: string): () => void {
  const before = marksIn(folder);
  return () => {
    const old = [...marksIn(folder)].filter(([path, mark]) => before.get(path) === mark).map(([path]) => path);
    const more = old.length > MOST_NAMED ? `, and ${counted(old.length - MOST_NAMED, "more file")}` : "";
    if (old.length > 0)
      tell(`Left from an earlier run, with its numbers: ${old.slice(0, MOST_NAMED).join(", ")}${more}.`);
  };
}
