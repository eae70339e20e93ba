// Gives work to a worker in the sandbox. Only the latest job matters, and any can be cancelled.

import type { Values } from "../../runtime/core/results.js";
import { html } from "../../templates/page/dom.js";
import type { Reply, Request, Sources, TaskName, Tasks } from "./protocol.js";

/** A job that a newer one waits for is stopped at this age. A new worker must compile again, and starts slow. */
const PATIENCE_MS = 1000;

export interface Job<Name extends TaskName = TaskName> {
  readonly task: Name;
  readonly argument: Tasks[Name][0];
  readonly sources: Sources;
  readonly values: Values;
  hear(reply: Reply<Name>): void;
}

const frame = html("iframe", { src: "sandbox.html", sandbox: "allow-scripts", hidden: "", title: "Workers" });
const sandbox = new Promise<Window>((resolve) => (frame.onload = () => resolve(frame.contentWindow!)));
document.body.append(frame);

const scripts = new Map<string, string>();

async function scriptOf(name: string): Promise<string> {
  if (!scripts.has(name)) {
    const response = await fetch(name);
    if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
    scripts.set(name, await response.text());
  }
  return scripts.get(name)!;
}

const needsExtras = ({ task, sources }: Job): boolean =>
  task === "code" ||
  task === "export" ||
  [...sources.files].some(([path, content]) => typeof content !== "string" && !/\.mat$/i.test(path));

export class Jobs {
  private worker?: { readonly port: MessagePort; readonly hasExtras: boolean; sources?: Sources };
  private running?: { readonly job: Job; readonly since: number };
  private waiting?: Job;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly name: string) {}

  submit<Name extends TaskName>(job: Job<Name>): void {
    this.waiting = job;
    if (!this.running) return this.next();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (this.stop(), this.next()), this.running.since + PATIENCE_MS - performance.now());
  }

  cancel(): void {
    this.waiting = undefined;
    if (this.running) this.stop();
  }

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  private stop(): void {
    this.worker?.port.close();
    [this.worker, this.running] = [undefined, undefined];
    void sandbox.then((frame) => frame.postMessage({ name: this.name }, "*"));
  }

  private start(hasExtras: boolean): NonNullable<Jobs["worker"]> {
    const { port1: port, port2 } = new MessageChannel();
    port.onmessage = ({ data }) => this.worker?.port === port && this.hear(data);
    Promise.all([sandbox, ...(hasExtras ? ["extras.js", "worker.js"] : ["worker.js"]).map(scriptOf)]).then(
      ([frame, ...code]) => this.worker?.port === port && frame.postMessage({ name: this.name, code }, "*", [port2]),
      (error) => {
        if (this.worker?.port !== port) return;
        this.worker = undefined;
        const message = `The playground could not load its solver: ${error.message}.`;
        this.hear({
          kind: "failed",
          diagnostics: [{ severity: "error", code: "file", message, hint: "Check that its server is running." }],
        });
      },
    );
    return { port, hasExtras };
  }

  private next(): void {
    clearTimeout(this.timer);
    const job = this.waiting;
    [this.waiting, this.running] = [undefined, job && { job, since: performance.now() }];
    if (!job) return;
    const { task, argument, sources, values } = job;
    if (!this.worker || (needsExtras(job) && !this.worker.hasExtras)) this.worker = this.start(needsExtras(job));
    const request: Request = { task, argument, values, sources: sources === this.worker.sources ? undefined : sources };
    this.worker.sources = sources;
    this.worker.port.postMessage(request);
  }

  /** The next job starts first, so that the worker solves while the page draws. */
  private hear(reply: Reply): void {
    const { job } = this.running!;
    if (reply.kind === "done" || reply.kind === "failed") this.next();
    job.hear(reply);
  }
}
