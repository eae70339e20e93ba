/** A complementarity condition as one equation: its value, and its slopes in the residual F and in the variable. */
export interface Complement {
  value: number;
  byResidual: number;
  byVariable: number;
}

/**
 * "min" gives Newton's method the exact set of binding periods, and so ends in few steps if it ends. Fischer and
 * Burmeister's function has a smooth sum of squares, on which a line search makes progress from farther away.
 */
export type Reformulation = "min" | "fischer-burmeister";

/** Replaces the value b by φ(a, b), which is 0 exactly where a ≥ 0, b ≥ 0 and ab = 0. `slope` is that of a in the variable. */
function pair(out: Complement, a: number, slope: number, kind: Reformulation): void {
  const b = out.value;
  const radius = Math.hypot(a, b);
  let [value, byA, byB] = a < b ? [a, 1, 0] : [b, 0, 1];
  if (kind === "fischer-burmeister" && radius > 0) {
    value = a + b > 0 ? (2 * a * b) / (a + b + radius) : a + b - radius;
    [byA, byB] = [1 - a / radius, 1 - b / radius];
  }
  out.value = value;
  out.byResidual *= byB;
  out.byVariable = out.byVariable * byB + byA * slope;
}

function negate(out: Complement): void {
  out.value = -out.value;
  out.byResidual = -out.byResidual;
  out.byVariable = -out.byVariable;
}

/** F = 0 between the bounds, F ≥ 0 at the lower one, and F ≤ 0 at the upper one. */
export function complement(
  out: Complement,
  residual: number,
  variable: number,
  lower: number,
  upper: number,
  kind: Reformulation,
): void {
  out.value = residual;
  out.byResidual = 1;
  out.byVariable = 0;
  if (upper < Infinity) {
    negate(out);
    pair(out, upper - variable, -1, kind);
    negate(out);
  }
  if (lower > -Infinity) pair(out, variable - lower, 1, kind);
}
