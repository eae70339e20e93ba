import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Bundled when the package is built; the command runs from dist/bin. */
const RUNTIME = fileURLToPath(new URL("../standalone/", import.meta.url));

/** The modules with a copy of the runtime in runtime/, which they import in place of the package. */
export function withRuntime(modules: Readonly<Record<string, string>>): Record<string, string> {
  const isUnused = (name: string): boolean => {
    const entry = /^(\w+)-entry/.exec(name)?.[1];
    return entry !== undefined && !Object.values(modules).some((text) => text.includes(`"saddlepath/${entry}"`));
  };
  const copies = readdirSync(RUNTIME, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.[jt]s$/.test(name) && !isUnused(name))
    .map((name) => [join("runtime", name), readFileSync(join(RUNTIME, name), "utf8")]);
  const relinked = Object.entries(modules).map(([name, text]) => [
    name,
    text
      .replace(/^((?:import|\}).*) from "saddlepath\/(runtime(?:\/report)?)";$/gm, '$1 from "./$2/index.js";')
      .replace(/^(import .*) from "saddlepath\/(estimation|policy)";$/gm, '$1 from "./runtime/$2-entry.js";'),
  ]);
  return Object.fromEntries([...relinked, ...copies]);
}
