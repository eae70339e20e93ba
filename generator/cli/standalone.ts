import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Bundled when the package is built; the command runs from dist/bin. */
const RUNTIME = fileURLToPath(new URL("../standalone/", import.meta.url));

/** The modules with a copy of the runtime in runtime/, which they import in place of the package. */
export function withRuntime(modules: Readonly<Record<string, string>>): Record<string, string> {
  const usesData = Object.values(modules).some((text) => text.includes('"saddlepath/estimation"'));
  const copies = readdirSync(RUNTIME, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.[jt]s$/.test(name) && (usesData || !name.startsWith("estimation-entry")))
    .map((name) => [join("runtime", name), readFileSync(join(RUNTIME, name), "utf8")]);
  const relinked = Object.entries(modules).map(([name, text]) => [
    name,
    text
      .replace(/^((?:import|\}).*) from "saddlepath\/(runtime(?:\/report)?)";$/gm, '$1 from "./$2/index.js";')
      .replace(/^(import .*) from "saddlepath\/estimation";$/gm, '$1 from "./runtime/estimation-entry.js";'),
  ]);
  return Object.fromEntries([...relinked, ...copies]);
}
