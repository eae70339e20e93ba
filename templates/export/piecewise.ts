import { UNKNOWNS } from "./states.js";

/** How many evenly spaced nodes each state has. */
declare const NODES: readonly number[];
/** For each of UNKNOWNS, its value at each node. The last state runs fastest. */
declare const VALUES: readonly (readonly number[])[];

/** Multilinear in each cell. `shares` places each state in its domain, from 0 to 1. */
export function policy(shares: Float64Array, levels: Float64Array): void {
  levels.fill(0);
  for (let corner = 0; corner < 1 << NODES.length; corner++) {
    let node = 0;
    let weight = 1;
    for (let j = 0; j < NODES.length; j++) {
      const position = shares[j] * (NODES[j] - 1);
      const cell = Math.max(0, Math.min(NODES[j] - 2, Math.floor(position)));
      const side = (corner >> j) & 1;
      node = node * NODES[j] + cell + side;
      weight *= side ? position - cell : cell + 1 - position;
    }
    for (let i = 0; i < UNKNOWNS.length; i++) levels[UNKNOWNS[i]] += weight * VALUES[i][node];
  }
}
