import { short } from "../../runtime/core/names.js";
import type { Values } from "../../runtime/core/results.js";
import { button, html, note } from "../../templates/page/dom.js";
import type { Outline } from "./protocol.js";

/** A slider has from so many steps to ten times as many. */
const FEWEST_STEPS = 50;
const DIGITS = 6;

/** From 0 to about twice the file's value. A share or a persistence stays below 1. */
function rangeOf(name: string, value: number): [low: number, high: number] {
  const isDeviation = name.startsWith("stderr ");
  if (name.startsWith("corr ") || (value === 0 && !isDeviation)) return [-1, 1];
  const size = Math.abs(value);
  const high = size >= 0.2 && size < 1 && !isDeviation ? 1 : Number(((size > 1 ? 2 : 3) * size || 0.1).toPrecision(2));
  return value < 0 ? [-high, 0] : [0, high];
}

interface Slider {
  readonly row: HTMLElement;
  readonly words: string;
  show(value: number, isMoved: boolean): void;
}

function slider(name: string, longName: string | undefined, fileValue: number, set: (value?: number) => void): Slider {
  const range = html("input", { type: "range", "aria-label": name });
  const field = html("input", {
    type: "text",
    autocomplete: "off",
    spellcheck: "false",
    "aria-label": `Value of ${name}`,
  });
  const reset = button("↺", () => (set(), range.focus()));
  Object.assign(reset, { ariaLabel: `Reset ${name}`, title: `Back to ${short(fileValue, DIGITS)}` });
  const label = html("span", { title: longName ?? name }, html("b", {}, name), longName && ` ${longName}`);
  const row = html("div", { class: "slider", "data-name": name }, label, range, field, reset);
  let [low, high] = rangeOf(name, fileValue);
  range.oninput = () => set(range.valueAsNumber);
  field.oninput = () => field.setCustomValidity("");
  field.onchange = () => {
    const value = Number(field.value.replace("−", "-"));
    if (Number.isFinite(value)) return set(field.value.trim() === "" ? undefined : value);
    field.setCustomValidity("Type a number, such as 0.95.");
    field.reportValidity();
  };
  let shown = NaN;
  return {
    row,
    words: `${name} ${longName ?? ""}`.toLowerCase(),
    show(value, isMoved) {
      row.classList.toggle("moved", isMoved);
      if (value === shown && field.validity.valid) return;
      [shown, low, high] = [value, Math.min(low, value), Math.max(high, value)];
      const step = Number((10 ** Math.floor(Math.log10((high - low) / FEWEST_STEPS))).toPrecision(1));
      const [min, max] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)].map((count) =>
        short(count * step, 12),
      );
      Object.assign(range, { min, max, step, value });
      field.setCustomValidity("");
      field.value = isMoved ? `${value}` : short(value, DIGITS);
    },
  };
}

export class Sliders {
  private sliders = new Map<string, Slider>();
  private described = "";

  constructor(
    private readonly list: HTMLElement,
    private readonly search: HTMLInputElement,
    private readonly onMove: (name: string, value?: number) => void,
  ) {
    search.oninput = () => this.filter();
  }

  /** `inForce` has the values that follow the moved ones. */
  show({ fileValues, longNames }: Outline, moved: Values, inForce: Values): void {
    const described = JSON.stringify([fileValues, longNames]);
    if (described !== this.described) {
      const meanings = new Map(longNames);
      const entries = Object.entries(fileValues).map(([name, value]): [string, Slider] => [
        name,
        slider(name, meanings.get(name.replace(/^stderr /, "")), value, (to) => this.onMove(name, to)),
      ]);
      [this.sliders, this.described] = [new Map(entries), described];
      this.filter();
    }
    for (const [name, own] of this.sliders) {
      const isMoved = Object.hasOwn(moved, name);
      own.show(isMoved ? moved[name] : Object.hasOwn(inForce, name) ? inForce[name] : fileValues[name], isMoved);
    }
  }

  clear(): void {
    [this.sliders, this.described, this.search.value] = [new Map(), "", ""];
    this.list.replaceChildren();
  }

  private filter(): void {
    const sought = this.search.value.trim().toLowerCase();
    const rows = [...this.sliders.values()].filter(({ words }) => words.includes(sought)).map(({ row }) => row);
    this.list.replaceChildren(
      ...(rows.length > 0 ? rows : [note(sought ? "No parameter matches." : "The model has no parameters.") as Node]),
    );
  }
}
