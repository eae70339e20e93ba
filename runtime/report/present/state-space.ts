import { counted } from "../../core/names.js";
import { forEachEntry } from "../../linalg/symmetric.js";
import type { StateSpace } from "../../perturbation/state-space.js";
import { NEGLIGIBLE } from "../numbers.js";
import type { Block, Table } from "../presentation.js";
import { LEVELS } from "./lists.js";

const FORMULAS = ["", "hx·x", "hx·x + ½hss + ½hxx(x⊗x)", "hx·x + ½hss + ½hxx(x⊗x) + ½hssx·x + ⅙hxxx(x⊗x⊗x) + ⅙hsss"];

/** A column for each state or jump, and a row for each derivative that is not zero; a symmetric one stands once. */
function side(space: StateSpace, letter: "h" | "g", title: string, of: string): Table {
  const rows: { label: string; values: readonly number[] }[] = [];
  const add = (label: string, values: readonly number[] | undefined, always = false): void => {
    if (values && (always || values.some((value) => Math.abs(value) > NEGLIGIBLE))) rows.push({ label, values });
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
  return {
    kind: "table",
    title,
    of,
    rows: rows.map(({ label }) => label),
    columns: letter === "h" ? space.states : space.jumps,
    valueAt: (i, j) => rows[i].values[j],
    format: LEVELS,
    namesIn: "columns",
    footnotes: space.hxx
      ? ["A cross derivative is listed once, though the product has it in each order. Rows of zeros are left out."]
      : [],
  };
}

export function presentStateSpace(space: StateSpace, order: number): Block[] {
  const { jumps, shocks, grc, type } = space;
  const formula = shocks.length > 0 ? FORMULAS[order] : FORMULAS[order].replace(/ \+ .hss\S*/g, "");
  const verdict = `The solution is ${type}: ${counted(grc, "explosive root")} for ${counted(jumps.length, "jump")}.`;
  return [
    side(space, "h", "Next period's states:", `x′ = ${formula}${shocks.length > 0 ? " + k·ε′" : ""}`),
    side(space, "g", "Jumps:", `y = ${formula.replaceAll("h", "g")}`),
    { kind: "remark", lines: [["x and y are deviations from the steady state, hbar and gbar."], [verdict]] },
  ];
}
