// What compiled MATLAB code calls. Each takes and gives plain lists; a matrix is listed column by column.

export { choleskyFactor, determinant, polynomialRoots, setElement, solveLinear, sortedWithPlaces } from "./algebra.js";
export { fsolve } from "./fsolve.js";
export { fzero } from "./fzero.js";
