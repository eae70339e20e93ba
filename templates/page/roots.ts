import type { PageRoots } from "../../generator/page/data.js";
import { formatNumber } from "../../runtime/report/numbers.js";
import { VERDICTS, countRoots } from "../../runtime/report/present/check.js";
import { colour, html, INKS, note, svg, swatch } from "./dom.js";
import { downloads } from "./download.js";
import { region } from "./live.js";
import { FONT } from "./plot.js";

const RADIUS = 70;
const LARGEST_DRAWN = 1.9;
const STABLE_BELOW = 1 + 1e-6;

const isDrawn = (modulus: number | null): boolean => modulus !== null && modulus <= LARGEST_DRAWN;

function circle({ eigenvalues, determinacy }: PageRoots): SVGElement {
  const points = eigenvalues.map(({ re, im, modulus }, i) => {
    const isExplosive = determinacy ? i >= eigenvalues.length - determinacy.explosiveRoots : modulus > STABLE_BELOW;
    const style = {
      cx: re * RADIUS,
      cy: -im * RADIUS,
      r: 3.5,
      fill: colour(Number(isExplosive)),
      "fill-opacity": 0.75,
    };
    return isDrawn(modulus) && svg("circle", style, svg("title", {}, `modulus ${formatNumber(modulus, 6)}`));
  });
  return svg(
    "svg",
    { viewBox: "-140 -100 280 200", role: "img", "aria-label": "The roots and the unit circle", ...FONT },
    svg("circle", { r: RADIUS, fill: INKS.shade, stroke: INKS.axis }),
    svg("path", { d: "M-135 0H135M0 -95V95", stroke: INKS.axis, "stroke-opacity": 0.4 }),
    svg("text", { x: RADIUS + 3, y: 15 }, "1"),
    svg("text", { x: -RADIUS - 16, y: 15 }, "−1"),
    ...points,
  );
}

export function rootCharts(all: readonly PageRoots[]): Node[] {
  return all.map((roots) => {
    const { label, eigenvalues, determinacy } = roots;
    const beyond = eigenvalues.filter(({ modulus }) => !isDrawn(modulus)).length;
    const rows = (): number[][] => eigenvalues.map(({ re, im, modulus }) => [re, im, modulus]);
    const words = (): HTMLElement =>
      html(
        "div",
        {},
        all.length > 1 && html("h3", {}, label),
        determinacy &&
          html("p", { class: determinacy.verdict === "determinate" ? "good" : "bad" }, VERDICTS[determinacy.verdict]),
        determinacy && html("p", {}, countRoots(determinacy)),
        html("p", {}, swatch(0), "stable ", swatch(1), "explosive"),
        beyond > 0 && note(`Not drawn: ${beyond} with a modulus above ${LARGEST_DRAWN}.`),
        downloads(
          "roots",
          () => [["real", "imaginary", "modulus"], rows()],
          () => circle(roots),
        ),
      );
    return region(html("div", { class: "roots" }), () => [circle(roots), words()], true);
  });
}
