import type { PageSolve } from "../../generator/page/data.js";
import { button, html } from "./dom.js";

/** What the reader has chosen to see. */
export interface View {
  /** The solves that are compared, each with its colour. */
  readonly solves: readonly (PageSolve & { readonly colour: number })[];
  readonly longNames: ReadonlyMap<string, string>;
  /** In pixels. */
  readonly width: number;
  /** Whether the search finds this name, or its long name. */
  matches(name: string): boolean;
  /** Whether the reader has opened or closed a part; it stays so when the results change. */
  isOpen(part: string): boolean | undefined;
  setOpen(part: string, isOpen: boolean): void;
}

/** The start of a long list, and a button for the rest. A list that is only a little longer stays whole. */
export function firstOf<Item>(
  view: Pick<View, "isOpen" | "setOpen">,
  part: string,
  items: readonly Item[],
  count: number,
): [shown: readonly Item[], more: HTMLElement | false] {
  if (items.length <= 2 * count || view.isOpen(part)) return [items, false];
  const more = button(`Show all ${items.length}`, () => view.setOpen(part, true));
  return [items.slice(0, count), html("p", { class: "more" }, more)];
}

/** A part that folds away. Its content is made only while it is open. */
export function folding(
  view: View,
  part: string,
  startsOpen: boolean,
  summary: HTMLElement,
  content: () => Node[],
): HTMLElement {
  const isOpen = view.isOpen(part) ?? startsOpen;
  const made = html("details", isOpen ? { open: "" } : {}, summary, ...(isOpen ? content() : []));
  made.ontoggle = ({ target }) => (target as HTMLDetailsElement).open !== isOpen && view.setOpen(part, !isOpen);
  return made;
}
