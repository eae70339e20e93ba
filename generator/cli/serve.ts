import { readFileSync, readdirSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { readProject } from "../node/read-project.js";
import { WatchedFiles } from "../node/watch-files.js";
import { projectToJson } from "../page/project.js";
import { usageError, type Invocation } from "./arguments.js";
import { openInBrowser } from "./open.js";
import { asFailure, print, printDiagnostic } from "./terminal.js";

/** As seen from the bundled command in dist/bin. */
const APP = fileURLToPath(new URL("../playground", import.meta.url));
const LOOPBACK = "127.0.0.1";
const [FIRST_PORT, PORTS_TRIED, LAST_PORT] = [5180, 100, 65_535];

const TYPES: Readonly<Record<string, string>> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Everything that is served, by its address. No address is ever turned into a path. */
function appFiles(followsFile: boolean): Map<string, [type: string, text: string]> {
  return new Map(
    readdirSync(APP).map((name) => {
      const text = readFileSync(join(APP, name), "utf8");
      if (name !== "index.html") return [`/${name}`, [TYPES[extname(name)] ?? "text/plain", text]];
      return ["/", [TYPES[".html"], followsFile ? text.replace("<body ", "<body data-served ") : text]];
    }),
  );
}

/** A site whose name was pointed at this computer must not read the model, so only our own names are answered. */
const isOwnHost = ({ headers }: IncomingMessage): boolean =>
  /^(localhost|127\.0\.0\.1)(:\d+)?$/.test(headers.host ?? "");

async function listen(server: Server, asked: number | undefined): Promise<number> {
  for (let port = asked ?? FIRST_PORT; ; port++) {
    const failure = await new Promise<NodeJS.ErrnoException | void>((done) =>
      server.once("error", done).listen(port, LOOPBACK, done),
    );
    if (!failure) return (server.address() as { port: number }).port;
    server.removeAllListeners("listening");
    if (asked === undefined && failure.code === "EADDRINUSE" && port < FIRST_PORT + PORTS_TRIED) continue;
    const cause = failure.code === "EADDRINUSE" ? "another program uses it" : failure.message;
    throw new SaddlepathError("invalid-argument", `Cannot serve on port ${port}: ${cause}.`, {
      hint: "Choose another with --port.",
    });
  }
}

/** `saddlepath serve`. It goes on until the process is stopped. */
export async function serve(call: Invocation): Promise<number> {
  const port = call.integer("port", 0);
  if (port !== undefined && port > LAST_PORT) throw usageError(`--port takes a number up to ${LAST_PORT}.`);
  const given = { options: call.translateOptions, values: call.numbersByName("set") };
  if (!call.file && call.flagsAsTyped(["port", "open"]).length > 0)
    throw usageError("Only --port and --open apply without a model file.");
  let watched = new WatchedFiles();
  const event = (): string => `data: ${projectToJson(readProject(call.file, given, watched))}\n\n`;
  let latest = call.file && event();
  const [files, readers] = [appFiles(call.file !== ""), new Set<ServerResponse>()];

  const server = createServer((request, response) => {
    const answer = (status: number, type: string): ServerResponse =>
      response.writeHead(status, {
        "content-type": `${type}; charset=utf-8`,
        "cache-control": "no-store",
        "x-content-type-options": "nosniff",
      });
    const address = request.url!.replace(/\?.*/s, "");
    const file = files.get(address);
    if (!isOwnHost(request) || request.method !== "GET") answer(403, "text/plain").end("Forbidden\n");
    else if (file) answer(200, file[0]).end(file[1]);
    else if (address !== "/model" || !latest) answer(404, "text/plain").end("Not found\n");
    else {
      readers.add(answer(200, "text/event-stream").on("close", () => readers.delete(response)));
      response.write(latest);
    }
  });
  const address = `http://${LOOPBACK}:${await listen(server, port)}/`;
  print(`The playground is at ${address}\n${call.file && `It follows ${call.file}. `}Press Ctrl-C to stop.`);
  if (call.has("open")) await openInBrowser(address);
  while (call.file) {
    await watched.change();
    watched = new WatchedFiles();
    try {
      latest = event();
      for (const reader of readers) reader.write(latest);
    } catch (error) {
      asFailure(error).diagnostics.forEach(printDiagnostic);
    }
  }
  return 0;
}
