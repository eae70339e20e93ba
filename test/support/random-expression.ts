/** A random smooth expression in the given leaves. Every function is kept inside its domain. */
export function randomExpression(random: () => number, leaves: string[], depth: number): string {
  const pick = (list) => list[Math.floor(random() * list.length)];
  if (depth === 0) return random() < 0.2 ? pick(["2", "0.5", "1", "0", "3"]) : pick(leaves);
  const any = () => `(${randomExpression(random, leaves, depth - 1)})`;
  const unit = () => `(0.8*sin${any()})`;
  const positive = () => `(1.5 + cos${any()}/2)`;
  return pick([
    () => `${any()} + ${any()} - ${any()}`,
    () => `${any()}*${any()}`,
    () => `-${any()}*${any()}/${positive()}`,
    () => `${any()}/${positive()}^${pick(["2", "3", "-1", "0.5"])}`,
    () => `-${positive()}^${unit()}`,
    () => `${unit()}^${pick(["2", "3"])}`,
    () => `${pick(["exp", "tan", "asin", "acos", "atanh", "sinh", "cosh"])}${unit()}`,
    () => `${pick(["log", "ln", "log10", "sqrt", "cbrt", "abs", "sign"])}${positive()}`,
    () => `${pick(["atan", "tanh", "asinh", "erf", "erfc", "normcdf", "normpdf"])}${any()}`,
    () => `acosh(1 + ${positive()})`,
    () => `${pick(["normcdf", "normpdf"])}(${any()}, ${any()}, ${positive()})`,
    () => `${pick(["max", "min"])}(${pick([`${unit()}, ${positive()}`, `${positive()}, ${unit()}`])})`,
    () => `(${unit()} ${pick(["<", ">", "<=", ">=", "==", "!="])} ${positive()})*${any()}`,
  ])();
}
