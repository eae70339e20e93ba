type Child = Node | string | undefined | false;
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

const waiting = new Map<Element, () => void>();

function draw(element: Element): void {
  const action = waiting.get(element);
  waiting.delete(element);
  observer.unobserve(element);
  action?.();
}

const observer = new IntersectionObserver(
  (entries) => entries.forEach(({ isIntersecting, target }) => isIntersecting && draw(target)),
  { rootMargin: "600px" },
);

addEventListener("beforeprint", () => [...waiting.keys()].forEach(draw));

/** Puts off work until the element nears the screen, or the page is printed. */
export function whenInView<Watched extends Element>(element: Watched, action: () => void): Watched {
  waiting.set(element, action);
  observer.observe(element);
  return element;
}

export function forgetDetached(): void {
  for (const element of waiting.keys()) {
    if (element.isConnected) continue;
    waiting.delete(element);
    observer.unobserve(element);
  }
}

/** Okabe and Ito's colours, which stay apart under colour blindness; then further hues. */
export function colour(index: number): string {
  return (
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"][index] ??
    `hsl(${(index * 137) % 360} 45% 55%)`
  );
}

export const swatch = (index: number): HTMLElement => html("i", { style: `background:${colour(index)}` });
