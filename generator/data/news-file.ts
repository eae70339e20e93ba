// Dynare's table of expectations. A column has a shock's name, the period in which its values are learnt, a value for
// each period, and the terminal value. The first column only labels the rows.

import { SaddlepathError } from "../../runtime/core/errors.js";
import { didYouMean } from "../../runtime/core/names.js";
import type { News } from "../../runtime/state/plans.js";
import type { Companions } from "../matlab/companions.js";
import { delimitedSheet } from "./delimited.js";
import { locate } from "./index.js";
import { numbersOf } from "./numbers.js";
import { isBlank, textOf } from "./sheet.js";

export function readNewsFile(companions: Companions, file: string, shocks: readonly string[], periods: number): News[] {
  const { path, content } = locate(companions, file, [".csv"]);
  const sheet = delimitedSheet(path, content, shocks);
  const [header, ...rows] = sheet.rows.filter((row) => !isBlank(row));
  const fault = (message: string): SaddlepathError => new SaddlepathError("invalid-value", message);
  if (rows.length !== periods + 2)
    throw fault(
      `${file} needs ${periods + 3} lines: the shocks, when they are learnt, ${periods} periods, and the terminal values. It has ${rows.length + 1}.`,
    );
  const names = header.cells.map(textOf);
  const places = [...names.keys()].filter((k) => (k > 0 ? names[k] !== "" : shocks.includes(names[k])));
  const columns = numbersOf(
    sheet,
    places.map((k) => rows.map(({ cells, line }) => ({ cell: cells[k] ?? "", name: names[k], line }))),
  );
  return columns.flatMap(([learntIn, ...values], k): News[] => {
    const shock = names[places[k]];
    if (!shocks.includes(shock))
      throw fault(`${file} has a column "${shock}", which is no shock.${didYouMean(shock, shocks)}`);
    if (!Number.isInteger(learntIn) || learntIn < 1 || learntIn > periods)
      throw fault(`The second line of ${file} must have periods from 1 to ${periods}, not ${learntIn}.`);
    const known = values.slice(learntIn - 1);
    const gap = known.findIndex((value) => !Number.isFinite(value));
    if (gap >= 0) throw fault(`${file} has no value of ${shock} in line ${rows[learntIn + gap].line}.`);
    return [
      { learntIn, shock, change: "set", values: known.slice(-1) },
      { learntIn, shock, change: "set", periods: [learntIn, periods], values: known.slice(0, -1) },
    ];
  });
}
