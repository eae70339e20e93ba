export type Child = Node | string | undefined | false;
type Attributes = Readonly<Record<string, string | number>>;

/** Strings become text nodes, so nothing from a model is ever read as markup. */
function fill<Made extends Element>(made: Made, attributes: Attributes, children: readonly Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label: string, action: () => void): HTMLButtonElement {
  return Object.assign(html("button", { type: "button" }, label), { onclick: action });
}

export const note = (text: string | undefined): Child => text && html("p", { class: "note" }, text);

/** A colour of the page's theme. A saved figure has the light one. */
const themed = (name: string, light: string): string => `var(--${name}, ${light})`;

export const INKS = {
  text: themed("chart-text", "#444"),
  grid: themed("chart-grid", "#e8eaed"),
  axis: themed("chart-axis", "#777"),
  shade: themed("chart-shade", "#f1f6fa"),
};

/** Okabe and Ito's colours, which stay apart under colour blindness. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"];

export const colour = (index: number): string =>
  index < COLOURS.length ? themed(`series-${index}`, COLOURS[index]) : `hsl(${(index * 137) % 360} 45% 55%)`;

export const swatch = (index: number): HTMLElement => html("i", { style: `background:${colour(index)}` });

/** Runs differ by their dashes too, for print without colour. */
const DASHES = ["none", "6 4", "0.5 3.5", "8 4 0.5 4"];
export const dashesOf = (run: number): string => DASHES[run % DASHES.length];

/** A short piece of a line, for a legend. */
export const stroke = (index: number, dashes: string, x: number, y: number): SVGElement =>
  svg("path", {
    d: `M${x},${y}h24`,
    stroke: colour(index),
    "stroke-width": 2,
    "stroke-linecap": "round",
    "stroke-dasharray": dashes,
  });

export const lineSample = (run: number): SVGElement =>
  svg("svg", { class: "sample", viewBox: "0 0 28 8" }, stroke(run, dashesOf(run), 2, 4));
