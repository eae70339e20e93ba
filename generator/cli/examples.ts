import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { counted } from "../../runtime/core/names.js";
import { isFile, writeAtomically } from "../node/write.js";
import type { Invocation } from "./arguments.js";
import { print } from "./terminal.js";

/** As seen from the bundled command in dist/bin. */
const SHIPPED = fileURLToPath(new URL("../../examples", import.meta.url));

/** `saddlepath examples`. A file that is already there may hold someone's edits, and stays. Returns the exit code. */
export function copyExamples(call: Invocation): number {
  const folder = call.text("out") ?? "examples";
  const names = readdirSync(SHIPPED).filter((name) => /\.(mod|inc|m|csv|txt)$/.test(name));
  const missing = names.filter((name) => !isFile(join(folder, name)));
  for (const name of missing) writeAtomically(join(folder, name), readFileSync(join(SHIPPED, name)));
  const kept = missing.length < names.length ? `, and left alone ${names.length - missing.length} that were there` : "";
  print(
    `Copied ${counted(missing.length, "file")} to ${folder}${kept}. Try: npx saddlepath ${join(folder, "rbc.mod")}`,
  );
  return 0;
}
