import type { Accessor, Reference } from "../parse/matlab-syntax.js";
import { caught, fieldNameOf, subscriptsOf } from "./evaluate.js";
import { picked, withEntries, withoutEntries, type Subscript } from "./indexing.js";
import type { Machine } from "./machine.js";
import { hasOpenIndex, settled, withOpenEntries } from "./open-indices.js";
import {
  Beyond,
  EMPTY,
  Mistake,
  asMatrix,
  cellOf,
  fieldOf,
  matrixOf,
  requireKnown,
  structOf,
  type Matrix,
  type Value,
} from "./values.js";

/** What stands in for a value where `x(i) = []` deletes. */
export const DELETION = matrixOf(0, 0, []);

function withField(
  machine: Machine,
  base: Value | undefined,
  name: string,
  rest: readonly Accessor[],
  value: Value,
): Value {
  const isNew = base === undefined || (base.kind === "matrix" && base.elements.length === 0);
  const struct = isNew ? structOf({}) : requireKnown(base);
  if (struct.kind !== "struct") throw new Mistake("a field of what is no structure");
  const old = rest.length > 0 ? fieldOf(struct, name) : undefined;
  if (old?.kind === "struct" && old.live?.set) return (updated(machine, old, rest, value, false), struct);
  const field = updated(machine, old, rest, value, false);
  if (struct.live?.set) return (struct.live.set(name, field), struct);
  return { ...struct, fields: new Map(struct.fields).set(name, struct.live ? machine.kept(field, name) : field) };
}

function withNumbers(
  machine: Machine,
  matrix: Matrix,
  subscripts: readonly Subscript[],
  value: Value,
  isVariable: boolean,
): Matrix {
  if (hasOpenIndex(subscripts) || (isVariable && matrix.array))
    return withOpenEntries(machine, matrix, subscripts, value, isVariable);
  const given = asMatrix(settled(machine, value));
  const type = matrix.elements.length === 0 || matrix.type === given.type ? given.type : "double";
  const whole = withEntries(matrix, subscripts, given);
  if (whole.elements.length > matrix.elements.length) machine.growths++;
  return { ...whole, type };
}

/** `base` after the part that the accessors name has become `value`. */
function updated(
  machine: Machine,
  base: Value | undefined,
  [accessor, ...rest]: readonly Accessor[],
  value: Value,
  isVariable: boolean,
): Value {
  if (accessor === undefined) return value;
  if (accessor.type === "field") return withField(machine, base, fieldNameOf(machine, accessor), rest, value);
  const old = requireKnown(base ?? EMPTY);
  const subscripts = subscriptsOf(machine, old, accessor.args);
  if (subscripts.length === 0 || old.kind === "handle" || old.kind === "selection")
    throw new Beyond("this kind of assignment");
  const grid = old.kind === "struct" ? { ...cellOf(1, 1, [old]), ofStructs: true } : old;
  machine.spend(grid.elements.length >> 6);
  if (value === DELETION && accessor.type === "parentheses" && rest.length === 0)
    return withoutEntries(grid, subscripts);
  const isPlain = accessor.type === "parentheses" && rest.length === 0;
  if (isPlain && grid.kind === "matrix" && value.kind !== "cell" && value.kind !== "struct")
    return withNumbers(machine, grid, subscripts, value, isVariable);
  if (grid.kind === "matrix" && grid.elements.length > 0)
    throw new Mistake("an assignment between arrays of different kinds");
  const ofStructs = accessor.type === "parentheses" && (rest.length > 0 || value.kind === "struct");
  const cell = grid.kind === "cell" ? grid : { ...cellOf(0, 0, []), ofStructs };
  let entry: Value | undefined;
  if (rest.length > 0) caught(() => (entry = picked(cell, subscripts).elements[0]));
  const whole = withEntries(
    cell,
    subscripts,
    isPlain && value.kind === "cell" ? value : cellOf(1, 1, [updated(machine, entry, rest, value, false)]),
  );
  return whole.ofStructs && whole.elements.length === 1 ? whole.elements[0] : whole;
}

/** A name for what a target holds: its last field, or its variable. */
export function stemFor({ name, accessors }: Reference): string {
  return accessors.reduce(
    (stem, accessor) => (accessor.type === "field" ? (accessor.name ?? stem) : stem),
    name === "~" ? "unused" : name,
  );
}

export function assign(machine: Machine, target: Reference, given: Value): void {
  const { name, accessors } = target;
  if (name === "~") return;
  if (given instanceof Beyond) given.at ??= machine.at;
  const isWhole = accessors.every(({ type }) => type === "field");
  const indices = accessors.at(-1)?.args.map((arg) => (arg.type === "number" ? `_${arg.value}` : "")) ?? [];
  const value = machine.kept(given, (machine.stem = stemFor(target)) + indices.join(""), isWhole);
  if (accessors.length === 0) return machine.bind(name, value);
  const base = machine.lookUp(name);
  const whole = updated(machine, base, accessors, value, true);
  if (whole !== base) machine.bind(name, whole);
}
