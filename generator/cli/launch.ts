#!/usr/bin/env node
// Starts the bundled command. Compiling it would be a third of a small run, so V8's bytecode is kept between runs.

import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

/** Set by the build: a hash of the bundle. */
declare const BUNDLE_HASH: string;

const { env } = process;
const home = env.XDG_CACHE_HOME || env.LOCALAPPDATA || (env.HOME && join(env.HOME, ".cache"));
/** Node's own switch for such caches holds for this one too. */
const folder = !env.NODE_DISABLE_COMPILE_CACHE && home && join(home, "saddlepath");
const name = `bytecode-${process.version}-${process.arch}`;

/** V8 would run damaged bytecode, or that of another bundle of the same length. */
const sealOf = (bytecode: Uint8Array): string => `${BUNDLE_HASH} ${crc32(bytecode)}\n`;

function storedBytecode(): Buffer | undefined {
  try {
    const file = readFileSync(join(folder as string, name));
    const start = file.indexOf("\n") + 1;
    return file.toString("latin1", 0, start) === sealOf(file.subarray(start)) ? file.subarray(start) : undefined;
  } catch {
    return undefined;
  }
}

function store(place: string, script: Script): void {
  const temporary = join(place, `${name}.${process.pid}`);
  try {
    mkdirSync(place, { recursive: true, mode: 0o700 });
    try {
      const bytecode = script.createCachedData();
      writeFileSync(temporary, Buffer.concat([Buffer.from(sealOf(bytecode)), bytecode]));
      renameSync(temporary, join(place, name));
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The next run then compiles too.
  }
}

const filename = join(__dirname, "command.js");
const cachedData = folder ? storedBytecode() : undefined;
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
script.runInThisContext()(require, filename, (): void => {
  if (folder && (!cachedData || script.cachedDataRejected)) store(folder, script);
});
