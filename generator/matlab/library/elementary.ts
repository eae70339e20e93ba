// Functions that act on each element.

import { FUNCTION_NAMES, aritiesOf, type FunctionName } from "../../symbolic/functions.js";
import type { Arithmetic } from "../arithmetic.js";
import { asHandle, type BuiltIn, type BuiltIns } from "../call.js";
import { broadcast, operated } from "../operators.js";
import { Beyond, asMatrix, known, logical, requireKnown, scalar, type Matrix, type Scalar } from "../values.js";

type Formula = (math: Arithmetic, ...x: Scalar[]) => Scalar;

/** `defaults` stand in for the last arguments. */
const elementwise =
  (formula: Formula, defaults: readonly number[] = [], type?: Matrix["type"]): BuiltIn =>
  (args, machine) => {
    const missing = formula.length - 1 - args.length;
    if (missing < 0 || missing > defaults.length) throw new Beyond("a function with this number of arguments");
    const all = [...args, ...defaults.slice(defaults.length - missing).map(scalar)];
    return broadcast(machine, all, (...x) => formula(machine.math, ...x), type);
  };

const test = (formula: Formula): BuiltIn => elementwise(formula, [], "logical");
const plain = (name: FunctionName): BuiltIn => elementwise((math, x) => math.call(name, x));
const signed: Formula = (math, x, size) => math.multiply(math.call("sign", x), size);
const standard: Formula = (math, x, mean, deviation) => math.divide(math.subtract(x, mean), deviation);
const normalDensity: Formula = (math, x, mean, deviation) =>
  math.divide(math.call("normpdf", standard(math, x, mean, deviation)), deviation);
const normalInverse: Formula = (math, p, mean, deviation) =>
  math.add(mean, math.multiply(deviation, math.call("normalQuantile", p)));
const isNotANumber: Formula = (math, x) => math.compare("!=", x, x);
/** Where a known number would have it computed by a function of its own. */
const exactly = (now: (x: number) => number, later: Formula): BuiltIn =>
  elementwise((math, x) => (typeof x === "number" && !Number.isNaN(now(x)) ? now(x) : later(math, x)));

/** The log-normal functions are 0 up to 0. */
const ofPositive = (formula: Formula): BuiltIn =>
  elementwise(
    (math, x, mean, deviation) => (typeof x === "number" && x <= 0 ? 0 : formula(math, x, mean, deviation)),
    [0, 1],
  );

export const ELEMENTARY: BuiltIns = {
  ...Object.fromEntries(
    FUNCTION_NAMES.filter((name) => aritiesOf(name).join() === "1" && name !== "ln").map((name) => [
      name,
      plain(name as FunctionName),
    ]),
  ),
  gamma: plain("gammaFunction"),
  gammaln: plain("logGamma"),
  factorial: elementwise((math, x) => math.call("gammaFunction", math.add(x, 1))),
  psi: elementwise((math, x) => math.call("polygamma", x, 0)),
  beta: elementwise((math, a, b) =>
    math.call(
      "exp",
      math.subtract(
        math.add(math.call("logGamma", a), math.call("logGamma", b)),
        math.call("logGamma", math.add(a, b)),
      ),
    ),
  ),
  log2: exactly(Math.log2, (math, x) => math.divide(math.call("log", x), Math.LN2)),
  log1p: exactly(Math.log1p, (math, x) => math.call("log", math.add(1, x))),
  expm1: exactly(Math.expm1, (math, x) => math.subtract(math.call("exp", x), 1)),
  ceil: elementwise((math, x) => math.negate(math.call("floor", math.negate(x)))),
  fix: elementwise((math, x) => signed(math, x, math.call("floor", math.call("abs", x)))),
  round: elementwise((math, x) => signed(math, x, math.call("floor", math.add(math.call("abs", x), 0.5)))),
  mod: elementwise((math, a, b) => math.call("modulo", a, b)),
  rem: elementwise((math, a, b) =>
    math.choose(b, signed(math, a, math.call("modulo", math.call("abs", a), math.call("abs", b))), NaN),
  ),
  nthroot: elementwise((math, x, n) =>
    known(n) % 2 === 0 ? math.power(x, 1 / known(n)) : signed(math, x, math.power(math.call("abs", x), 1 / known(n))),
  ),
  hypot: elementwise((math, a, b) => math.call("sqrt", math.add(math.power(a, 2), math.power(b, 2)))),
  normcdf: elementwise((math, x, mean, deviation) => math.call("normcdf", standard(math, x, mean, deviation)), [0, 1]),
  normpdf: elementwise(normalDensity, [0, 1]),
  norminv: elementwise(normalInverse, [0, 1]),
  logncdf: ofPositive((math, x, mean, deviation) =>
    math.call("normcdf", standard(math, math.call("log", x), mean, deviation)),
  ),
  lognpdf: ofPositive((math, x, mean, deviation) =>
    math.divide(normalDensity(math, math.call("log", x), mean, deviation), x),
  ),
  logninv: elementwise((math, p, mean, deviation) => math.call("exp", normalInverse(math, p, mean, deviation)), [0, 1]),
  erfinv: elementwise((math, x) =>
    math.multiply(Math.SQRT1_2, math.call("normalQuantile", math.divide(math.add(x, 1), 2))),
  ),
  erfcinv: elementwise((math, x) => math.multiply(-Math.SQRT1_2, math.call("normalQuantile", math.divide(x, 2)))),
  bsxfun: ([callee, ...args], machine) => asHandle(machine, callee).call(args, 1),
  isnan: test(isNotANumber),
  isinf: test((math, x) => math.compare("==", math.call("abs", x), Infinity)),
  isfinite: test((math, x) => math.compare("<", math.call("abs", x), Infinity)),
  logical: test((math, x) => math.truth(x)),
  xor: test((math, a, b) => math.compare("!=", math.truth(a), math.truth(b))),
  not: test((math, x) => math.not(x)),
  double: elementwise((_, x) => x),
  // Generated code has NaN where MATLAB has a complex number.
  real: elementwise((math, x) => math.complexParts.get(x)?.[0] ?? x),
  imag: elementwise((math, x) => math.complexParts.get(x)?.[1] ?? math.choose(isNotANumber(math, x), NaN, 0)),
  isreal: ([value], { math }) =>
    logical(
      math.reduce(
        asMatrix(value).elements.map((x) => (typeof x === "number" ? 1 : math.not(isNotANumber(math, x)))),
        math.and,
        1,
      ),
    ),
  ...Object.fromEntries(
    Object.entries({
      plus: "+",
      minus: "-",
      times: ".*",
      rdivide: "./",
      power: ".^",
      mtimes: "*",
      mldivide: "\\",
      and: "&",
      or: "|",
      eq: "==",
      ne: "~=",
    }).map(([name, operator]): [string, BuiltIn] => [
      name,
      ([a, b], machine) => operated(machine, operator, requireKnown(a), requireKnown(b)),
    ]),
  ),
};
