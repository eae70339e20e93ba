import type { Model } from "../../runtime/core/model.js";
import type { ParameterDerivatives } from "../../runtime/core/observation.js";
import { steadyPoint, type Point } from "../../runtime/core/point.js";
import { allVariables } from "../../runtime/core/variables.js";
import { staticResiduals } from "../../runtime/steady/residuals.js";
import { timedName } from "../symbolic/print.js";

export interface Comparison {
  readonly part: "dynamic" | "static";
  readonly equation: number;
  readonly wrt: readonly string[];
  readonly generated: number;
  readonly finiteDifference: number;
  /** Relative to the derivative, or to 1 if that is larger. */
  readonly error: number;
}

export interface Verification {
  readonly passed: boolean;
  readonly checked: number;
  /** Largest error first. */
  readonly worst: readonly Comparison[];
}

const LARGEST_ERROR = 1e-5;
const STEPS = [1e-5, 1e-3, 1e-7];
const SHOWN = 5;

/** The generated derivatives of one order; the residuals are those of order 0. */
interface Level {
  readonly entries: readonly { readonly row: number; readonly columns: readonly number[] }[];
  evaluate(point: Float64Array, out: Float64Array): void;
}

const entriesOf = (rows: readonly (readonly (number | readonly number[])[])[]): Level["entries"] =>
  rows.flatMap((entries, row) => entries.map((columns) => ({ row, columns: [columns].flat() })));

/** Each level against differences of the one below, in every direction, so that a missing derivative shows too. */
function compare(
  part: Comparison["part"],
  levels: readonly Level[],
  point: Float64Array,
  nameOf: (column: number) => string,
  isAsked: (column: number) => boolean = () => true,
): Comparison[] {
  const valuesAt = ({ entries, evaluate }: Level, at: Float64Array): Float64Array => {
    const out = new Float64Array(entries.length);
    evaluate(at, out);
    return out;
  };
  const keyOf = (row: number, columns: readonly number[]): string => `${row}:${columns.toSorted((a, b) => a - b)}`;
  return levels.slice(1).flatMap((level, below) => {
    const [values, lower] = [valuesAt(level, point), levels[below]];
    const claimed = new Map(level.entries.map(({ row, columns }, k) => [keyOf(row, columns), values[k]]));
    const touched = new Set(
      level.entries.flatMap(({ row, columns }) => columns.map((column) => row * point.length + column)),
    );
    const here = valuesAt(lower, point);
    return [...point].flatMap((position, column) => {
      if (!isAsked(column)) return [];
      const probes = STEPS.map((share) => {
        const step = share * Math.max(Math.abs(position), 0.1);
        const [up, down] = [step, -step].map((move) => valuesAt(lower, point.with(column, position + move)));
        return { step, up, down };
      });
      return lower.entries.flatMap(({ row, columns }, k) => {
        if (column < (columns.at(-1) ?? 0)) return [];
        const isStill = Object.is(probes[0].up[k], here[k]);
        const stated =
          !isStill || touched.has(row * point.length + column)
            ? claimed.get(keyOf(row, [...columns, column]))
            : undefined;
        if (stated === undefined && isStill) return [];
        const generated = stated ?? 0;
        // At a kink the derivative is that of one side.
        const estimates = probes.flatMap(({ step, up, down }) =>
          [(up[k] - down[k]) / 2, up[k] - here[k], here[k] - down[k]].map((change) => change / step),
        );
        const errors = estimates.map((estimate) => Math.abs(estimate - generated) / Math.max(1, Math.abs(generated)));
        const error = Math.min(...errors.filter((one) => one >= 0));
        const finiteDifference = estimates[Math.max(0, errors.indexOf(error))];
        return { part, equation: row + 1, wrt: [...columns, column].map(nameOf), generated, finiteDifference, error };
      });
    });
  });
}

/** The derivatives by the estimated parameters: of the long-run equations, and of each entry of the dynamic Jacobian. */
function compareByParameter(model: Model, { y, x, p }: Point, slopes: ParameterDerivatives): Comparison[] {
  const { dynamic, static: longRun } = model;
  const unknowns = longRun.sparsity.length;
  const names = [...model.parameters, ...allVariables(model)];
  const pointOf = (at: Float64Array): Point => {
    const moved = { y: y.slice(), x, p: at.subarray(0, p.length) };
    moved.y.set(at.subarray(p.length));
    longRun.fillAuxiliaries?.(moved.y, x, moved.p);
    return moved;
  };
  const check = (
    part: Comparison["part"],
    own: ParameterDerivatives["static"],
    below: Level["evaluate"],
  ): Comparison[] => {
    const columns = new Set(own.sparsity.flat());
    const above: Level["evaluate"] = (at, out) => own.evaluate(pointOf(at).y, x, at.subarray(0, p.length), out);
    const levels = [
      { entries: entriesOf(own.sparsity.map(() => [[]])), evaluate: below },
      { entries: entriesOf(own.sparsity), evaluate: above },
    ];
    return compare(
      part,
      levels,
      Float64Array.from([...p, ...y.subarray(0, unknowns)]),
      (k) => names[k],
      (k) => columns.has(k),
    );
  };
  const equationOf = dynamic.sparsity.flatMap((columns, row) => columns.map(() => row + 1));
  return [
    ...check("static", slopes.static, (at, out) => out.set(staticResiduals(model, pointOf(at).y, x, pointOf(at).p))),
    ...check("dynamic", slopes.jacobian, (at, out) => {
      const z = steadyPoint(pointOf(at));
      dynamic.jacobian(z, pointOf(at).p, z.subarray(2 * y.length), out);
    }).map((found) => ({ ...found, equation: equationOf[found.equation - 1] })),
  ];
}

/** Holds every derivative in the generated code against finite differences, at a point. */
export function verifyDerivatives(model: Model, point: Point): Verification {
  const { y, x, p } = point;
  const { dynamic, static: longRun, higher, shocks } = model;
  const [n, names, z] = [y.length, allVariables(model), steadyPoint(point)];
  const steady = z.slice(2 * n);
  const dynamicLevels = [
    { sparsity: dynamic.sparsity.map(() => [[]]), evaluate: dynamic.residual },
    { sparsity: dynamic.sparsity, evaluate: dynamic.jacobian },
    ...(higher?.derivatives ?? []),
  ].map(({ sparsity, evaluate }): Level => ({
    entries: entriesOf(sparsity),
    evaluate: (at, out) => evaluate(at, p, steady, out),
  }));
  const staticLevels = (["residual", "jacobian"] as const).map((name): Level => ({
    entries: entriesOf(name === "residual" ? longRun.sparsity.map(() => [[]]) : longRun.sparsity),
    evaluate: (at, out) => longRun.sections.forEach((section) => section[name](at, x, p, out)),
  }));
  const all = [
    ...compare("dynamic", dynamicLevels, z, (column) =>
      column < 3 * n ? timedName({ name: names[column % n], lag: Math.floor(column / n) - 1 }) : shocks[column - 3 * n],
    ),
    ...compare("static", staticLevels, y.slice(0, longRun.sparsity.length), (column) => names[column]),
    ...(model.estimation?.byParameter ? compareByParameter(model, point, model.estimation.byParameter) : []),
  ].sort((a, b) => b.error - a.error || 0);
  return { passed: all.every(({ error }) => error <= LARGEST_ERROR), checked: all.length, worst: all.slice(0, SHOWN) };
}
