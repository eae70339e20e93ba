/** Values of the variables, auxiliary ones included, of the shocks and of the parameters. */
export interface Point {
  readonly y: Float64Array;
  readonly x: Float64Array;
  readonly p: Float64Array;
}

/** Values of the variables, auxiliary ones included, and of the shocks. */
export interface Levels {
  readonly y: Float64Array;
  readonly x: Float64Array;
}

/** The point of the dynamic model at which all three periods have these values. */
export function steadyPoint({ y, x }: Point): Float64Array {
  return Float64Array.from([...y, ...y, ...y, ...x]);
}
