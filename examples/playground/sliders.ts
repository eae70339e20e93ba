import { short } from "../../runtime/core/names.js";
import type { Values } from "../../runtime/core/results.js";
import { button, html, note } from "../../templates/page/dom.js";
import type { Outline } from "./protocol.js";
import { say } from "./status.js";

/** A slider has from so many steps to ten times as many. */
const FEWEST_STEPS = 50;
const DIGITS = 6;
/** 0,5, but not 1,000, which may be a thousand. */
const DECIMAL_COMMA = /^([-+]?(?:0?(?=,)|\d+(?!,\d{3}$))),(\d+)$/;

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
  field.onchange = () => {
    const typed = field.value.trim();
    const value = Number(typed.replace("−", "-").replace(DECIMAL_COMMA, "$1.$2"));
    if (Number.isFinite(value)) return set(typed === "" ? undefined : value);
    // The box must not show what the results do not have.
    field.value = written;
    say(`"${typed}" is no number, so ${name} stays at ${written}. Type one such as 0.95.`);
  };
  let [shown, written] = [NaN, ""];
  return {
    row,
    words: `${name} ${longName ?? ""}`.toLowerCase(),
    show(value, isMoved) {
      row.classList.toggle("moved", isMoved);
      if (value === shown) return;
      [shown, low, high] = [value, Math.min(low, value), Math.max(high, value)];
      const step = Number((10 ** Math.floor(Math.log10((high - low) / FEWEST_STEPS))).toPrecision(1));
      const [min, max] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)].map((count) =>
        short(count * step, 12),
      );
      Object.assign(range, { min, max, step, value });
      field.value = written = isMoved ? `${value}` : short(value, DIGITS);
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
