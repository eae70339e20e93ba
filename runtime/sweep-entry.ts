// The entry saddlepath/sweep.
export { sweep, type SweepOptions } from "./sweep/sweep.js";
export type { SweepRow, SweepVerdict } from "./sweep/point-solver.js";
