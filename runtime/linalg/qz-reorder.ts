import type { Pencil } from "./pencil.js";
import { iterateToSchurForm } from "./qz-iteration.js";
import { swapBlocks } from "./qz-swap.js";

/**
 * Moves the blocks of a Schur form in which a root is marked in `selected` to the top left, keeping the order within
 * both groups. Returns the number of roots there, or -1 if a swap was unstable.
 */
export function moveToFront(pencil: Pencil, selected: Uint8Array): number {
  const { n } = pencil;
  let placed = 0;
  for (let next = 0; next < n;) {
    const size = next + 1 < n && pencil.s(next + 1, next) !== 0 ? 2 : 1;
    if (selected[next] || selected[next + size - 1]) {
      for (let j = next; j > placed;) {
        const above = j - 2 >= placed && pencil.s(j - 1, j - 2) !== 0 ? 2 : 1;
        j -= above;
        if (!swapBlocks(pencil, j, above, size)) return -1;
      }
      placed += size;
    }
    next += size;
  }
  // Rounding may have turned a complex pair into two real roots; this splits their block.
  return iterateToSchurForm(pencil) ? placed : -1;
}
