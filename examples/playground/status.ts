// The line that says what the playground is doing.

import { element } from "./elements.js";

/** A run that ends sooner needs no word. */
const QUIET_MS = 400;

const [text, bar, cancel, again] = [
  element("status"),
  element("progress", HTMLProgressElement),
  element("cancel"),
  element("again"),
];
let timer: ReturnType<typeof setTimeout> | undefined;

export function say(words: string, state?: "busy" | "cancelled"): void {
  clearTimeout(timer);
  timer = undefined;
  if (text.textContent !== words) text.textContent = words;
  const hadFocus = [cancel, again].some((own) => own === document.activeElement);
  [bar.hidden, cancel.hidden, again.hidden] = [state !== "busy", state !== "busy", state !== "cancelled"];
  if (hadFocus && state) (state === "busy" ? cancel : again).focus();
}

export function showProgress(task: string, share?: number): void {
  say(`${task}…`, "busy");
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
}

/** Shows the task, and calls `onSlow`, unless something else is said soon. */
export function expect(task: string, onSlow?: () => void): void {
  timer ??= setTimeout(() => (showProgress(task), onSlow?.()), QUIET_MS);
}
