const [LEFT, RIGHT, TOP, BOTTOM] = [44, 290, 12, 178];

/** The smallest of 1, 2 or 5 times a power of ten that reaches the value. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 5, 10].find((step) => step * power >= value)!;
}

/** A response, if there is one, against the one that it is compared with. */
export function drawChart(title: string, path: Float64Array | undefined, before: Float64Array): HTMLElement {
  const all = [...(path ?? []), ...before];
  const reach = roundUp(Math.max(0.01, ...all.map(Math.abs)));
  const [low, high] = [Math.min(...all) < 0 ? -reach : 0, Math.max(...all) > 0 ? reach : 0];
  const x = (t: number): number => LEFT + ((RIGHT - LEFT) * t) / (before.length - 1);
  const y = (value: number): number => BOTTOM - ((BOTTOM - TOP) * (value - low)) / (high - low);
  const line = (values: Float64Array, kind: string): string =>
    `<polyline class="${kind}" points="${Array.from(values, (value, t) => `${x(t)},${y(value)}`).join(" ")}" />`;
  const levels = [low, (low + high) / 2, high].map(
    (level) => `<line x1="${LEFT}" x2="${RIGHT}" y1="${y(level)}" y2="${y(level)}" />
      <text x="${LEFT - 6}" y="${y(level) + 4}" text-anchor="end">${Number(level.toPrecision(2))}</text>`,
  );
  const quarters = [1, 4, 8, 12, 16].map((t) => `<text x="${x(t - 1)}" y="196" text-anchor="middle">${t}</text>`);

  const figure = document.createElement("figure");
  figure.innerHTML = `<figcaption><b></b> <span>${path ? `${path[0].toFixed(4)} on impact` : "no unique path"}</span></figcaption>
    <svg viewBox="0 0 300 200" aria-hidden="true">
      ${[...levels, ...quarters].join("")}${line(before, "before")}${path ? line(path, "now") : ""}
    </svg>`;
  figure.querySelector("b")!.textContent = title;
  return figure;
}
