import { clearColumn } from "./householder.js";
import type { Pencil } from "./pencil.js";

/** Makes T upper triangular and S upper Hessenberg. An entry that is zero already costs nothing. */
export function reduceToHessenberg(pencil: Pencil): void {
  const { n, kernels, stride, rowPairs, work } = pencil;
  if (!pencil.similar) {
    for (let j = 0; j < n - 1; j++) {
      clearColumn(kernels, pencil.at(j, j) + 1, n - j, stride, pencil.at(j, 0), 2 * rowPairs, work);
    }
  }
  for (let j = 0; j < n - 2; j++) {
    for (let i = n - 2; i > j; i--) {
      if (pencil.clearByRows(pencil.at(i + 1, j), i, j)) pencil.restoreT(i, n - 1);
    }
  }
}
