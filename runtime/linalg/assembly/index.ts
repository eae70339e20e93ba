// AssemblyScript. The contracts are in ../kernels.ts; ../plain-*.ts do the same arithmetic in the same order.
export { addDenseRows, addProduct, addRankOne, addRows, substitute } from "./products";
export { reflect, rotate, swap } from "./transforms";
