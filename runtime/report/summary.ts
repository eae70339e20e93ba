import type { Model } from "../model.js";
import type { StochSimulStep } from "../results.js";
import { longNameOf } from "./labels.js";
import { formatNumber } from "./numbers.js";
import type { Style } from "./style.js";
import { formatSection, formatTable, type Row } from "./table.js";

export function formatSummary({ variables, auxiliaries, shocks, timing }: Model, style: Style): string {
  const total = variables.length + auxiliaries.length;
  const lagged = new Set(timing.backward);
  const mixed = timing.forward.filter((index) => lagged.has(index)).length;
  const row = (label: string, count: number, note?: string): Row => ({ label, cells: [String(count)], note });
  const rows = [
    row("variables", total, auxiliaries.length > 0 ? `${auxiliaries.length} of them auxiliary` : undefined),
    row("  static", total - lagged.size - timing.forward.length + mixed, "no lag, no lead"),
    row("  purely backward", lagged.size - mixed, "a lag"),
    row("  purely forward", timing.forward.length - mixed, "a lead"),
    row("  mixed", mixed, "a lag and a lead"),
    row("shocks", shocks.length),
  ];
  return formatSection("MODEL SUMMARY", [formatTable({ rows }, style)], style);
}

export function formatShocks({ shockCovariance }: StochSimulStep, model: Model, style: Style): string {
  const { shocks } = model;
  const isDiagonal = shocks.every((a) => shocks.every((b) => a === b || shockCovariance[a][b] === 0));
  const rows = shocks.map((name) => {
    const row = shockCovariance[name];
    const values = isDiagonal ? [Math.sqrt(row[name]), row[name]] : shocks.map((other) => row[other]);
    return { label: name, cells: values.map((value) => formatNumber(value, 6, 0)), note: longNameOf(model, name) };
  });
  const table = formatTable({ columns: isDiagonal ? ["std. dev.", "variance"] : shocks, rows }, style);
  const title = isDiagonal ? `SHOCKS${shocks.length > 1 ? " (uncorrelated)" : ""}` : "COVARIANCE OF THE SHOCKS";
  return formatSection(title, [table], style);
}
