// Keeps a page in step with new results at the pace of a slider. The outline is built anew and merged into the page,
// and the dear parts, which are regions, are drawn only where they can be seen.

type Content = readonly Node[];

interface Region {
  readonly draw: () => Content;
  /** Whether it has no height until it is drawn, and so cannot wait to come into view. */
  readonly isEager: boolean;
}

/** After so long without news, what was passed over is brought up to date. */
export const REST_MS = 250;

const regions = new WeakMap<Node, Region>();
/** The regions in the page that are empty or out of date, and those near the screen. */
const [stale, near] = [new Set<Element>(), new WeakSet<Element>()];
let resting: ReturnType<typeof setTimeout> | undefined;

function draw(element: Element): void {
  if (stale.delete(element)) mergeChildren(element, regions.get(element)!.draw());
}

const observer = new IntersectionObserver(
  (entries) => {
    for (const { isIntersecting, target } of entries) {
      if (!isIntersecting) near.delete(target);
      else draw((near.add(target), target));
    }
  },
  { rootMargin: "600px" },
);

addEventListener("beforeprint", () => stale.forEach(draw));

/** Marks an element whose content `draw` gives, once `update` or `watch` has put it in the page. */
export function region<Made extends Element>(element: Made, draw: Region["draw"], isEager = false): Made {
  regions.set(element, { draw, isEager });
  return element;
}

const regionsIn = (node: Node): Element[] =>
  regions.has(node) ? [node as Element] : [...node.childNodes].flatMap(regionsIn);

export function watch(node: Node): void {
  for (const element of regionsIn(node)) {
    stale.add(element);
    observer.observe(element);
    if (regions.get(element)!.isEager) draw(element);
  }
}

function forget(node: Node): void {
  for (const element of regionsIn(node)) {
    stale.delete(element);
    observer.unobserve(element);
  }
}

const HANDLERS = [
  "onclick",
  "ontoggle",
  "onchange",
  "onpointermove",
  "onpointerdown",
  "onpointerleave",
  "onkeydown",
  "onblur",
] as const;

/** A handler passes to the old element, so it must find its element from the event. */
function mergeElement(old: Element, next: Element): void {
  for (const name of old.getAttributeNames()) if (!next.hasAttribute(name)) old.removeAttribute(name);
  for (const name of next.getAttributeNames()) {
    const value = next.getAttribute(name)!;
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if (next instanceof HTMLElement || next instanceof SVGSVGElement)
    for (const name of HANDLERS)
      if ((old as HTMLElement)[name] ?? next[name]) Object.assign(old, { [name]: next[name] });
  if (old instanceof HTMLInputElement) old.checked = (next as HTMLInputElement).checked;
  if (!regions.has(next)) return mergeChildren(old, [...next.childNodes]);
  regions.set(old, regions.get(next)!);
  stale.add(old);
}

const kindOf = (node: Node): string =>
  `${node.nodeName} ${regions.has(node)} ${node instanceof Element && (node.id || node.getAttribute("class"))}`;

function mergeChildren(parent: Element, children: readonly Node[]): void {
  const olds = [...parent.childNodes];
  children.forEach((next, k) => {
    const old = olds[k];
    // Most of a drawing stays as it is, and nothing inside one has a handler.
    if (parent instanceof SVGElement && next.isEqualNode(old)) return;
    if (old && kindOf(old) === kindOf(next)) {
      if (old instanceof Element) mergeElement(old, next as Element);
      else if (old.nodeValue !== next.nodeValue) old.nodeValue = next.nodeValue;
      return;
    }
    if (old) forget(old);
    if (old) old.replaceWith(next);
    else parent.append(next);
    watch(next);
  });
  for (const old of olds.slice(children.length)) {
    forget(old);
    old.remove();
  }
}

export function isOnScreen(element: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

/** Makes these the children of `parent`, and keeps the elements that it has where they are of the same kind. */
export function update(parent: Element, ...children: (Node | undefined | false)[]): void {
  mergeChildren(
    parent,
    children.filter((child) => child instanceof Node),
  );
  [...stale].filter(isOnScreen).forEach(draw);
  clearTimeout(resting);
  resting = setTimeout(() => {
    for (const element of stale) if (near.has(element) || regions.get(element)!.isEager) draw(element);
  }, REST_MS);
}
