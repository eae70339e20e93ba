import type { Progress } from "../../runtime/core/progress.js";

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** A line on the terminal that shows work which has taken a while. Off a terminal it shows nothing. */
export class ProgressLine {
  private next = performance.now() + QUIET_MS;
  private isShown = false;

  constructor(private readonly stream: Pick<NodeJS.WriteStream, "isTTY" | "write"> = process.stderr) {}

  readonly show: Progress = (task, share) => {
    if (!this.stream.isTTY || performance.now() < this.next) return;
    this.next = performance.now() + REDRAW_MS;
    this.isShown = true;
    this.stream.write(`${CLEAR_LINE}${task}…${share === undefined ? "" : ` ${Math.floor(100 * share)}%`}`);
  };

  /** Makes way for other output. */
  clear(): void {
    if (this.isShown) this.stream.write(CLEAR_LINE);
    this.isShown = false;
  }
}
