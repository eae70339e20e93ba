// Installs the dependencies and builds dist/, each only if it is missing or stale. Imports nothing but Node itself.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const SOURCES = [
  "generator",
  "runtime",
  "templates",
  "examples",
  "scripts",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
];
const PRODUCTS = ["dist/bin/saddlepath.js", "dist/generator/index.js", "generator/emit/version.generated.ts"];

/** npm keeps a lockfile of what it installed. Optional packages are those of other platforms. */
function isInstalled() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(record)) return false;
  const [wanted, installed] = ["package-lock.json", record].map((path) => JSON.parse(readFileSync(path)).packages);
  return Object.entries(wanted).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

/** A folder's own time counts, since deleting a source changes nothing else. */
function lastChange(path) {
  const stats = statSync(path);
  const names = stats.isDirectory() ? readdirSync(path).filter((name) => !name.includes(".generated.")) : [];
  return Math.max(stats.mtimeMs, ...names.map((name) => lastChange(join(path, name))));
}

function isBuilt() {
  return PRODUCTS.every(existsSync) && lastChange(PRODUCTS[0]) >= Math.max(...SOURCES.map(lastChange));
}

/** Everything goes to standard error, so that the output of the command that follows stays clean. */
function succeeds(command) {
  console.error(`Setting up: ${command}`);
  return spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status === 0;
}

if (!isInstalled() && !succeeds("npm ci --include=dev --ignore-scripts --no-audit --no-fund")) process.exit(1);
if (!isBuilt() && !succeeds("node scripts/build.js")) {
  // tsc writes its output even when it fails, and that must not pass for a build next time.
  rmSync("dist", { recursive: true, force: true });
  process.exit(1);
}
