import { EXIT_CODES } from "../../runtime/core/errors.js";
import { VERSION } from "../emit/version.generated.js";
import { findModelFile } from "../node/read.js";
import { isFile } from "../node/write.js";
import { Invocation } from "./arguments.js";
import { type Verb, isVerb } from "./flags.js";
import { helpText } from "./help.js";
import { run } from "./run.js";
import { asFailure, print, printDiagnostic } from "./terminal.js";
import type { watch } from "./watch.js";

/** From launch.ts. V8 compiles a function at its first call, so the bytecode is worth keeping after a whole run. */
declare const keepBytecode: () => void;

const watching: typeof watch = async (...task) => (await import("./watch.js")).watch(...task);

/** A run loads none of the other commands' code. */
const COMMANDS: Readonly<Record<Verb, (call: Invocation) => number | Promise<number>>> = {
  async run(call) {
    if (call.has("shard") || call.has("slurm")) return (await import("./chain-shards.js")).shareChains(call);
    return call.has("watch") ? watching(call, run) : run(call);
  },
  sweep: async (call) => (await import("./sweep.js")).sweepFile(call),
  merge: async (call) => (await import("./merge.js")).merge(call),
  async build(call) {
    const { build } = await import("./build.js");
    return call.has("watch") ? watching(call, build) : build(call);
  },
  export: async (call) => (await import("./export.js")).exportSolution(call),
  inspect: async (call) => (await import("./inspect.js")).inspectFile(call),
  serve: async (call) => (await import("./serve.js")).serve(call),
  examples: async (call) => (await import("./examples.js")).copyExamples(call),
};

async function main(args: readonly string[]): Promise<number> {
  if (args.length === 0) {
    process.stderr.write(`${helpText()}\n`);
    return EXIT_CODES["invalid-argument"];
  }
  const own = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const asksHelp = own[0] === "help" && own.slice(1).every(isVerb) && !isFile(findModelFile("help"));
  if (asksHelp || own.includes("--help") || own.includes("-h")) print(helpText(own.find(isVerb)));
  else if (own.includes("--version") || own.includes("-v")) print(VERSION);
  else {
    const call = new Invocation(args);
    const exitCode = await COMMANDS[call.command](call);
    if (call.command === "run" && exitCode === 0) keepBytecode();
    return exitCode;
  }
  return 0;
}

// A reader that stops early, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = EXIT_CODES.file;
});

main(process.argv.slice(2)).then(
  (exitCode) => (process.exitCode = exitCode),
  (error) => {
    const failure = asFailure(error);
    failure.diagnostics.forEach(printDiagnostic);
    process.exitCode = EXIT_CODES[failure.code];
  },
);
