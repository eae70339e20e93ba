import type { Model } from "../model.js";
import { staticEquations } from "../steady/residuals.js";
import { formatNumber } from "./numbers.js";
import type { Style } from "./style.js";
import { formatSection, formatTable } from "./table.js";

/** What `resid` shows: each long-run equation's residual, beside its tag or else its text. */
export function formatResiduals(model: Model, residuals: Float64Array, style: Style): string {
  const rows = staticEquations(model).map(({ name, line, text }, index) => ({
    label: String(index + 1),
    cells: [String(line), formatNumber(residuals[index], 6)],
    note: name ?? text,
  }));
  const table = formatTable({ corner: "equation", columns: ["line", "residual"], rows }, style);
  return formatSection("RESIDUALS OF THE STATIC EQUATIONS", [table], style);
}
