import { erf, erfc, normcdf, normpdf } from "../../../runtime/core/functions.js";
import { MacroFault, asArray, asReal, isTuple, typeOf, type MacroValue, type Spend } from "./values.js";

/** log |Γ(x)|, by Stirling's series at x + n ≥ 15 and the recurrence Γ(x + 1) = x Γ(x); reflected for x < 0. */
function logGamma(x: number): number {
  if (x <= 0)
    return Number.isInteger(x) ? Infinity : Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - logGamma(1 - x);
  let product = 1;
  for (; x < 15; x++) product *= x;
  const series = [1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12].reduce((sum, term) => sum / (x * x) + term) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

function gamma(x: number): number {
  if (!Number.isInteger(x) || x < 1 || x > 171)
    return (x < 0 && Math.floor(x) % 2 !== 0 ? -1 : 1) * Math.exp(logGamma(x));
  let factorial = 1;
  for (let factor = 2; factor < x; factor++) factorial *= factor;
  return factorial;
}

const { exp, log, log10, sin, cos, tan, asin, acos, atan, sqrt, cbrt, sign, floor, ceil, trunc, abs } = Math;

const OF_ONE_REAL: Readonly<Record<string, (x: number) => number>> = {
  ...{ exp, log, log10, sin, cos, tan, asin, acos, atan, sqrt, cbrt, sign, floor, ceil, trunc, abs },
  ...{ erf, erfc, normcdf, normpdf, gamma, lgamma: logGamma, ln: log },
  round: (x) => sign(x) * Math.round(abs(x)),
};

const OF_TWO_REALS: Readonly<Record<string, (a: number, b: number) => number>> = {
  max: Math.max,
  min: Math.min,
  mod: (a, b) => a % b,
};

const lengthOf = (value: MacroValue): number =>
  (typeof value === "string" ? value : isTuple(value) ? value.tuple : asArray(value)).length;

const OF_ONE_VALUE: Readonly<Record<string, (value: MacroValue) => MacroValue>> = {
  length: lengthOf,
  empty: (value) => lengthOf(value) === 0,
  isempty: (value) => lengthOf(value) === 0,
  sum: (value) => asArray(value).reduce<number>((total, item) => total + asReal(item), 0),
  ...Object.fromEntries(
    ["boolean", "real", "string", "tuple", "array"].map((type) => [
      `is${type}`,
      (value: MacroValue) => typeOf(value) === type,
    ]),
  ),
};

export const BUILT_IN_NAMES = [OF_ONE_REAL, OF_TWO_REALS, OF_ONE_VALUE].flatMap(Object.keys);

/** `name` is one of BUILT_IN_NAMES. */
export function callBuiltIn(name: string, args: readonly MacroValue[], spend: Spend): MacroValue {
  if (name === "sum") spend(lengthOf(args[0] ?? []) >> 3);
  if (args.length === 1 && name in OF_ONE_VALUE) return OF_ONE_VALUE[name](args[0]);
  const [x, y, z] = args.map(asReal);
  if (args.length === 1 && name in OF_ONE_REAL) return OF_ONE_REAL[name](x);
  if (args.length === 2 && name in OF_TWO_REALS) return OF_TWO_REALS[name](x, y);
  if (args.length === 3 && name === "normcdf") return normcdf((x - y) / z);
  if (args.length === 3 && name === "normpdf") return normpdf((x - y) / z) / z;
  throw new MacroFault(`${name} does not take ${args.length} argument${args.length === 1 ? "" : "s"}.`);
}
