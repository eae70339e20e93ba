import type { Model, StateSplit } from "../core/model.js";
import { unsignedZero } from "../core/names.js";
import type { Determinacy } from "../core/results.js";
import type { Dense } from "../linalg/matrix.js";
import { packedIndex } from "../linalg/symmetric.js";
import type { Approximation } from "./approximation.js";

export type Rows = readonly (readonly number[])[];

/**
 * With x the states' deviations, and derivatives for coefficients:
 *
 *   x′ = hx·x + ½hss + ½hxx(x⊗x) + ⅙hxxx(x⊗x⊗x) + ½hssx·x + ⅙hsss + k·ε′,
 *
 * and the same for the jumps, with g for h and without k. A matrix has a row for each state or jump. Its columns are the
 * states, or their Kronecker products with the last factor running fastest; those of k are the shocks.
 * A deterministic model has no k, no sigma, and no term in s.
 */
export interface StateSpace {
  readonly states: readonly string[];
  readonly jumps: readonly string[];
  readonly shocks: readonly string[];
  readonly hbar: readonly number[];
  readonly gbar: readonly number[];
  readonly hx: Rows;
  readonly gx: Rows;
  readonly k?: Rows;
  readonly sigma?: Rows;
  /** The explosive roots of the pencil in states and jumps: as many as there are jumps, if it is determinate. */
  readonly grc: number;
  readonly type: Determinacy["verdict"];
  readonly hxx?: Rows;
  readonly gxx?: Rows;
  readonly hss?: readonly number[];
  readonly gss?: readonly number[];
  readonly hxxx?: Rows;
  readonly gxxx?: Rows;
  readonly hssx?: Rows;
  readonly gssx?: Rows;
  readonly hsss?: readonly number[];
  readonly gsss?: readonly number[];
}

export function stateSpaceOf(
  { variables, shocks, timing }: Model,
  { states, jumps }: StateSplit,
  { linear, higher, order }: Approximation,
): StateSpace {
  const { g, steadyState } = linear;
  const nx = states.length;
  const columns = states.map(({ carrier }) => timing.backward.indexOf(carrier));
  const isStochastic = shocks.length > 0;
  const kronecker = (rows: readonly number[], packed: Dense | undefined, power: number): Rows =>
    rows.map((row) =>
      Array.from({ length: nx ** power }, (_, flat) => {
        const [a, b, c] = [0, 1, 2].map((digit) => columns[Math.floor(flat / nx ** digit) % nx]);
        return packed ? unsignedZero(packed.data[row * packed.cols + packedIndex(power, a, b, c)]) : 0;
      }),
    );
  const fieldsOf = (letter: "h" | "g", rows: readonly number[]): object => {
    const constants = (values: Float64Array | undefined): number[] =>
      rows.map((row) => unsignedZero(values?.[row] ?? 0));
    return {
      [`${letter}bar`]: constants(steadyState),
      [`${letter}x`]: kronecker(rows, g, 1),
      ...(order > 1 && { [`${letter}xx`]: kronecker(rows, higher?.second, 2) }),
      ...(order > 1 && isStochastic && { [`${letter}ss`]: constants(higher?.secondRisk) }),
      ...(order > 2 && { [`${letter}xxx`]: kronecker(rows, higher?.third, 3) }),
      ...(order > 2 &&
        isStochastic && {
          [`${letter}ssx`]: kronecker(rows, higher?.riskSlope, 1),
          [`${letter}sss`]: constants(higher?.thirdRisk),
        }),
    };
  };
  const k = states.map(({ variable }) =>
    shocks.map((_, j) => (variable === undefined ? 0 : g.data[variable * g.cols + timing.backward.length + j])),
  );
  return {
    states: states.map(({ name }) => name),
    jumps: jumps.map((jump) => variables[jump]),
    shocks,
    ...fieldsOf(
      "h",
      states.map(({ carrier }) => carrier),
    ),
    ...fieldsOf("g", jumps),
    ...(isStochastic && { k, sigma: shocks.map((row) => shocks.map((column) => Number(row === column))) }),
    grc: jumps.length,
    type: "determinate",
  } as Partial<StateSpace> as StateSpace;
}
