import type { Model } from "../../core/model.js";
import type { Values } from "../../core/results.js";
import { longNameOf } from "../labels.js";
import { inTextIf, type Block, type NumberFormat, type Table } from "../presentation.js";

export const LEVELS: NumberFormat = { decimals: 6 };
const LISTED: NumberFormat = { ...LEVELS, missing: "no value" };
export const WHOLE: NumberFormat = { decimals: 0, isFixed: true };

/** A value for each of the model's names, beside its long name. */
export function namedList(model: Model, title: string, values: Values): Table {
  const rows = Object.keys(values);
  const notes = rows.map((name) => longNameOf(model, name));
  return { kind: "table", title, rows, columns: [""], valueAt: (i) => values[rows[i]], format: LISTED, notes };
}

/** The lists that the page shows with every solve. */
export function background(model: Model, title: string, levels: Values, parameters: Values): Block[] {
  return inTextIf(false, [namedList(model, title, levels), namedList(model, "Parameters", parameters)]);
}

export const placesWhere = <Item>(items: readonly Item[], holds: (item: Item) => boolean): number[] =>
  items.flatMap((item, place) => (holds(item) ? place : []));
