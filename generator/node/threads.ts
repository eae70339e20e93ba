// Shares tasks among this thread and some workers. A run never returns to the event loop, so this thread fetches their
// messages itself; and it works too, so all gets done even if no worker ever starts.

import { availableParallelism } from "node:os";
import { MessageChannel, Worker, receiveMessageOnPort, workerData, type MessagePort } from "node:worker_threads";
import { SaddlepathError, type Diagnostic, type ErrorCode } from "../../runtime/core/errors.js";

/** The places of the shared counters. */
const [CLAIMED, SENT, TAKEN] = [0, 1, 2];
/** A worker waits once so many messages lie unread, so memory stays flat however slow this thread is. */
const MOST_UNREAD = 64;
const WAIT_MS = 200;

/** `claim` gives the number of a task that no other thread has. A call of it says that the last one is done. */
export type Work<Message> = (claim: () => number, send: (message: Message) => void) => void;

interface Posting {
  readonly job: unknown;
  readonly counters: Int32Array;
  readonly port: MessagePort;
}

type Envelope<Message> =
  | { readonly message: Message }
  | { readonly finished: true }
  | {
      readonly failure: {
        readonly code: ErrorCode;
        readonly message: string;
        readonly diagnostics?: readonly Diagnostic[];
      };
    };

export interface Sharing<Message> {
  readonly tasks: number;
  /** Threads, with this one; by default as many as there are cores. */
  readonly workers?: number;
  /** What worker.ts is given. It is asked for only if there is a worker. */
  readonly job: () => unknown;
  readonly work: Work<Message>;
  readonly receive: (message: Message) => void;
}

export function shareWork<Message>({
  tasks,
  workers = availableParallelism(),
  job,
  work,
  receive,
}: Sharing<Message>): void {
  const counters = new Int32Array(new SharedArrayBuffer(12));
  const channels = Array.from({ length: Math.max(0, Math.min(workers, tasks) - 1) }, () => new MessageChannel());
  const given = channels.length > 0 && job();
  const threads = channels.map(({ port2: port }) => {
    const posting: Posting = { job: given, counters, port };
    return new Worker(new URL("./worker.js", import.meta.url), {
      workerData: posting,
      transferList: [port],
      execArgv: [],
    }).on("error", () => {});
  });
  let [finished, isBusy] = [0, false];

  function fetch(): void {
    for (const { port1 } of channels) {
      for (let next = receiveMessageOnPort(port1); next; next = receiveMessageOnPort(port1)) {
        const envelope = next.message as Envelope<Message>;
        Atomics.add(counters, TAKEN, 1);
        Atomics.notify(counters, TAKEN);
        if ("failure" in envelope)
          throw new SaddlepathError(envelope.failure.code, envelope.failure.message, envelope.failure);
        if ("message" in envelope) receive(envelope.message);
        else finished++;
      }
    }
  }

  try {
    const claim = (): number => {
      const task = Atomics.add(counters, CLAIMED, 1);
      [finished, isBusy] = [finished + Number(isBusy), task < tasks];
      return task;
    };
    work(claim, (message) => {
      receive(message);
      fetch();
    });
    while (finished < tasks) {
      const sent = Atomics.load(counters, SENT);
      fetch();
      if (finished < tasks) Atomics.wait(counters, SENT, sent, WAIT_MS);
    }
  } finally {
    for (const thread of threads) void thread.terminate();
    for (const { port1 } of channels) port1.close();
  }
}

/** The worker's side of `shareWork`. */
export function serve<Job, Message>(workFor: (job: Job) => Work<Message>): void {
  const { job, counters, port } = workerData as Posting;
  const post = (envelope: Envelope<Message>): void => {
    for (let taken; Atomics.load(counters, SENT) - (taken = Atomics.load(counters, TAKEN)) > MOST_UNREAD;)
      Atomics.wait(counters, TAKEN, taken, WAIT_MS);
    port.postMessage(envelope);
    Atomics.add(counters, SENT, 1);
    Atomics.notify(counters, SENT);
  };
  let isBusy = false;
  const claim = (): number => {
    if (isBusy) post({ finished: true });
    isBusy = true;
    return Atomics.add(counters, CLAIMED, 1);
  };
  try {
    workFor(job as Job)(claim, (message) => post({ message }));
  } catch (error) {
    const {
      code = "internal",
      message,
      diagnostics,
    } = error instanceof SaddlepathError ? error : { message: String(error), code: undefined, diagnostics: undefined };
    // Before its first claim, a worker that fails leaves nothing undone.
    if (isBusy) post({ failure: { code, message, diagnostics } });
  }
}
