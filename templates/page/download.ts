import { csvTable } from "../../runtime/report/csv.js";
import { safeFileName } from "../../runtime/report/file-name.js";
import { button, html } from "./dom.js";

/** Pixels for each unit of a drawing: about 600 dots an inch at the width of a column. */
const PNG_SCALE = 6;
/** Phones draw no larger canvas. */
const MOST_PIXELS = 16e6;

export function save(name: string, ending: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  html("a", { href, download: `${safeFileName(name.replace(/[\\/]/g, " "))}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function asImage(drawing: SVGElement, mostScale: number): Blob {
  const [, , width, height] = drawing.getAttribute("viewBox")!.split(" ").map(Number);
  const scale = Math.min(mostScale, Math.max(1, Math.sqrt(MOST_PIXELS / (width * height))));
  drawing.setAttribute("width", `${width * scale}`);
  drawing.setAttribute("height", `${height * scale}`);
  drawing.setAttribute("style", "background:#fff");
  // A paper is white whatever the page's theme, and drawing programs know no CSS variables.
  for (const { attributes } of [drawing, ...drawing.querySelectorAll("*")])
    for (const attribute of attributes) attribute.value = attribute.value.replace(/^var\(--[\w-]+, (.*)\)$/, "$1");
  return new Blob([new XMLSerializer().serializeToString(drawing)], { type: "image/svg+xml" });
}

async function savePng(name: string, drawing: SVGElement): Promise<void> {
  const image = html("img", { src: URL.createObjectURL(asImage(drawing, PNG_SCALE)) });
  await image.decode();
  const canvas = html("canvas", { width: image.width, height: image.height });
  canvas.getContext("2d")!.drawImage(image, 0, 0);
  URL.revokeObjectURL(image.src);
  canvas.toBlob((blob) => blob && save(name, "png", blob));
}

type Cells = readonly (string | number | undefined)[];

/** Buttons that save a chart. `draw` makes it anew, with its title and legend. */
export function downloads(
  name: string,
  data: () => [header: readonly string[], rows: Cells[]],
  draw?: () => SVGElement,
  latex?: string,
): HTMLElement {
  return html(
    "span",
    { class: "downloads" },
    draw && button("SVG", () => save(name, "svg", asImage(draw(), 1))),
    draw && button("PNG", () => void savePng(name, draw())),
    button("CSV", () => save(name, "csv", new Blob([csvTable(...data())], { type: "text/csv" }))),
    latex && button("LaTeX", () => save(name, "tex", new Blob([latex], { type: "application/x-tex" }))),
  );
}
