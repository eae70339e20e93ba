const BARS = "▁▂▃▄▅▆▇█";

export const SPARKLINE_WIDTH = 20;

/** The path's shape, between its extremes and zero. Where a bar covers several periods, it shows the largest. */
export function sparkline(path: Float64Array): string {
  let [low, high] = [0, 0];
  for (let t = 0; t < path.length; t++) {
    if (path[t] < low) low = path[t];
    if (path[t] > high) high = path[t];
  }
  const width = Math.min(SPARKLINE_WIDTH, path.length);
  let line = "";
  for (let bar = 0, t = 0; bar < width; bar++) {
    let value = 0;
    for (; t * width < (bar + 1) * path.length; t++) if (Math.abs(path[t]) > Math.abs(value)) value = path[t];
    line += BARS[Math.round(((BARS.length - 1) * (value - low)) / (high - low))] ?? " ";
  }
  return line;
}
