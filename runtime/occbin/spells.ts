/** Periods in a row in which a constraint binds, the last included. */
export type Spell = readonly [from: number, to: number];

export function spellsOf(binds: ArrayLike<number>, first: number): Spell[] {
  const spells: [number, number][] = [];
  for (let t = 0; t < binds.length; t++) {
    if (binds[t] && !binds[t - 1]) spells.push([first + t, first + t]);
    else if (binds[t]) spells.at(-1)![1] = first + t;
  }
  return spells;
}
