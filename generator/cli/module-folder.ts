import { existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isGenerated } from "../emit/header.js";
import { accessing } from "../node/file-error.js";
import { isFile, requireOverwritable, startOf, writeAtomically } from "../node/write.js";

/** The names that a build can have written, under this or other flags. */
const MODULE_NAME = /^(index|static|dynamic|main|derivatives\d)\.(ts|js|d\.ts)$/;

/** Whether Node takes .js files in this folder for ES modules. */
function holdsEsModules(folder: string): boolean {
  const manifest = join(folder, "package.json");
  if (isFile(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"));
  return dirname(folder) !== folder && holdsEsModules(dirname(folder));
}

/** Writes all the modules or none, and removes those of an earlier build that would now be stale. */
export function writeModuleFolder(folder: string, files: Readonly<Record<string, string>>): void {
  for (const name of Object.keys(files)) requireOverwritable(join(folder, name), isGenerated);
  const present = existsSync(folder) ? accessing("write", folder, () => readdirSync(folder)) : [];
  const ours = present.filter((name) => MODULE_NAME.test(name) && isGenerated(startOf(join(folder, name))));
  for (const [name, text] of Object.entries(files)) writeAtomically(join(folder, name), text);
  for (const name of ours) if (!Object.hasOwn(files, name)) rmSync(join(folder, name));

  // In a folder that holds other code, a package.json of ours would change how that code is loaded.
  const holdsOtherCode = present.some((name) => !ours.includes(name) && /\.([cm]?[jt]sx?|json)$/.test(name));
  if (!holdsOtherCode && !holdsEsModules(resolve(folder)))
    writeAtomically(join(folder, "package.json"), '{ "type": "module" }\n');
}
