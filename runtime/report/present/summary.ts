import type { StochasticStep } from "../../commands/outcomes.js";
import type { Model } from "../../core/model.js";
import { longNameOf } from "../labels.js";
import type { Table } from "../presentation.js";
import { WHOLE } from "./lists.js";

export function presentTiming({ variables, auxiliaries, shocks, timing }: Model): Table {
  const total = variables.length + auxiliaries.length;
  const lagged = new Set(timing.backward);
  const mixed = timing.forward.filter((index) => lagged.has(index)).length;
  const rows: [label: string, count: number, note?: string][] = [
    ["variables", total, auxiliaries.length > 0 ? `${auxiliaries.length} of them auxiliary` : undefined],
    ["  static", total - lagged.size - timing.forward.length + mixed, "no lag, no lead"],
    ["  purely backward", lagged.size - mixed, "a lag"],
    ["  purely forward", timing.forward.length - mixed, "a lead"],
    ["  mixed", mixed, "a lag and a lead"],
    ["shocks", shocks.length],
  ];
  return {
    kind: "table",
    title: "Model summary",
    rows: rows.map(([label]) => label),
    columns: [""],
    valueAt: (i) => rows[i][1],
    format: WHOLE,
    notes: rows.map(([, , note]) => note),
    offPage: true,
  };
}

export function presentShocks({ shockCovariance }: StochasticStep, model: Model): Table {
  const { shocks } = model;
  const covariance = (i: number, j: number): number => shockCovariance[shocks[i]][shocks[j]];
  const isDiagonal = shocks.every((_, i) => shocks.every((_, j) => i === j || covariance(i, j) === 0));
  return {
    kind: "table",
    title: isDiagonal ? "Shocks" : "Covariance of the shocks",
    details: isDiagonal && shocks.length > 1 ? ["uncorrelated"] : [],
    rows: shocks,
    columns: isDiagonal ? ["std. dev.", "variance"] : shocks,
    valueAt: isDiagonal ? (i, j) => (j === 0 ? Math.sqrt(covariance(i, i)) : covariance(i, i)) : covariance,
    format: { decimals: 6, negligible: 0 },
    notes: shocks.map((name) => longNameOf(model, name)),
  };
}
