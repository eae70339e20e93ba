import { forEachEntry } from "../linalg/symmetric.js";
import type { StateSpace } from "../perturbation/state-space.js";
import { NEGLIGIBLE, formatNumber } from "./numbers.js";
import type { Style } from "./style.js";
import { formatProse, formatSection, formatTable, joinParts, type Row } from "./table.js";
import { counted } from "./text.js";

const FORMULAS = ["", "hx·x", "hx·x + ½hss + ½hxx(x⊗x)", "hx·x + ½hss + ½hxx(x⊗x) + ½hssx·x + ⅙hxxx(x⊗x⊗x) + ⅙hsss"];

/** A column for each state or jump, and a row for each derivative that is not zero; a symmetric one stands once. */
function side(space: StateSpace, letter: "h" | "g", names: readonly string[], style: Style): string {
  const rows: Row[] = [];
  const add = (label: string, values: readonly number[] | undefined, always = false): void => {
    if (values && (always || values.some((value) => Math.abs(value) > NEGLIGIBLE)))
      rows.push({ label, cells: values.map((value) => formatNumber(value, 6)) });
  };
  const addAll = (field: `${"h" | "g"}${"x" | "xx" | "xxx" | "ssx"}`, power: number): void =>
    forEachEntry(power, space.states.length, (states) => {
      const column = states.reduce((flat, state) => flat * space.states.length + state, 0);
      add(
        `${field.padEnd(4)}  ${states.map((state) => space.states[state]).join(", ")}`,
        space[field]?.map((row) => row[column]),
        field.length === 2,
      );
    });
  add(`${letter}bar`, space[`${letter}bar`], true);
  addAll(`${letter}x`, 1);
  if (letter === "h")
    space.shocks.forEach((shock, j) =>
      add(
        `k     ${shock}`,
        space.k?.map((row) => row[j]),
        true,
      ),
    );
  add(`${letter}ss`, space[`${letter}ss`]);
  addAll(`${letter}xx`, 2);
  addAll(`${letter}ssx`, 1);
  addAll(`${letter}xxx`, 3);
  add(`${letter}sss`, space[`${letter}sss`]);
  return names.length > 0 ? formatTable({ columns: names, rows }, style) : "";
}

export function formatStateSpace(space: StateSpace, order: number, style: Style): string {
  const { states, jumps, shocks, grc, type } = space;
  const formula = shocks.length > 0 ? FORMULAS[order] : FORMULAS[order].replace(/ \+ .hss\S*/g, "");
  const verdict = formatProse(
    `The solution is ${type}: ${counted(grc, "explosive root")} for ${counted(jumps.length, "jump")}.`,
    style,
  );
  return joinParts([
    formatSection(
      `NEXT PERIOD'S STATES: x′ = ${formula}${shocks.length > 0 ? " + k·ε′" : ""}`,
      [side(space, "h", states, style)],
      style,
    ),
    formatSection(`JUMPS: y = ${formula.replaceAll("h", "g")}`, [side(space, "g", jumps, style)], style),
    `${formatProse("x and y are deviations from the steady state, hbar and gbar.", style)}\n${verdict}`,
  ]);
}
