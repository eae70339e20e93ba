import {
  MacroFault,
  asArray,
  asCondition,
  asReal,
  described,
  isArray,
  isTuple,
  textOf,
  type MacroValue,
  type Spend,
} from "./values.js";

type Items = readonly MacroValue[];

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

const ORDER: Readonly<Record<string, (a: number | string, b: number | string) => boolean>> = {
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
};

function cartesianProduct(left: Items, right: Items, spend: Spend): Items {
  const parts = (value: MacroValue): Items => (isTuple(value) ? value.tuple : [value]);
  spend(left.length * right.length);
  return left.flatMap((a) =>
    right.map((b) => {
      spend(parts(a).length + parts(b).length);
      return { tuple: [...parts(a), ...parts(b)] };
    }),
  );
}

function combineArrays(operator: string, left: Items, right: Items, spend: Spend): Items | undefined {
  spend(left.length + right.length);
  const key = (value: MacroValue): string => textOf(value, spend, true);
  if (operator === "+") return [...left, ...right];
  if (operator === "*") return cartesianProduct(left, right, spend);
  const keys = new Set((operator === "-" ? right : left).map(key));
  if (operator === "-") return left.filter((item) => !keys.has(key(item)));
  if (operator === "&") return right.filter((item) => keys.has(key(item)));
  if (operator === "|") return [...left, ...right.filter((item) => !keys.has(key(item)) && keys.add(key(item)))];
  return undefined;
}

function areEqual(a: MacroValue, b: MacroValue, spend: Spend): boolean {
  return typeof a === "object" && typeof b === "object" ? textOf(a, spend, true) === textOf(b, spend, true) : a === b;
}

/** Every binary operator but && and ||, which need not evaluate their right side. */
export function applyBinary(operator: string, a: MacroValue, b: MacroValue, spend: Spend): MacroValue {
  if (operator === "==" || operator === "!=") return areEqual(a, b, spend) === (operator === "==");
  if (operator === "in") {
    const items = isTuple(b) ? b.tuple : asArray(b);
    spend(items.length >> 3);
    return items.some((item) => areEqual(a, item, spend));
  }
  if (typeof a === "number" && typeof b === "number") {
    const apply = ARITHMETIC[operator] ?? ORDER[operator];
    if (apply) return apply(a, b);
  } else if (typeof a === "string" && typeof b === "string") {
    spend((a.length + b.length) >> 4);
    if (operator === "+") return a + b;
    if (operator in ORDER) return ORDER[operator](a, b);
  } else if (isArray(a) && isArray(b)) {
    const combined = combineArrays(operator, a, b, spend);
    if (combined) return combined;
  } else if (operator === "^" && isArray(a) && typeof b === "number" && Number.isInteger(b) && b >= 1) {
    spend(b);
    let power = a;
    for (let i = 1; i < b; i++) power = cartesianProduct(power, a, spend);
    return power;
  }
  throw new MacroFault(`"${operator}" cannot join ${described(a)} and ${described(b)}.`);
}

function castToReal(value: MacroValue): number {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  if (typeof value === "string" && value.trim() !== "" && !Number.isNaN(Number(value))) return Number(value);
  const items = typeof value === "string" ? [] : isArray(value) ? value : value.tuple;
  if (items.length === 1 && typeof items[0] !== "object") return castToReal(items[0]);
  throw new MacroFault(`This ${described(value).replace(/^an? /, "")} is not one number.`);
}

/** Signs, "!" and casts. */
export function applyUnary(operator: string, value: MacroValue, spend: Spend): MacroValue {
  const items = isArray(value) ? value : isTuple(value) ? value.tuple : [value];
  switch (operator) {
    case "+":
      return asReal(value);
    case "-":
      return 0 - asReal(value);
    case "!":
      return !asCondition(value);
    case "real":
      return castToReal(value);
    case "bool":
      return typeof value === "string" && /^(true|false)$/i.test(value) ? /^t/i.test(value) : castToReal(value) !== 0;
    case "string":
      return textOf(value, spend);
    default:
      return operator === "array" ? items : { tuple: items };
  }
}

/** `from:to` or `from:step:to`. The step is added up, as in Dynare, so that rounding gives the same last element. */
export function range(bounds: Items, spend: Spend): Items {
  const [from, step, to] = (bounds.length === 2 ? [bounds[0], 1, bounds[1]] : bounds).map(asReal);
  const items: number[] = [];
  for (let value = from; step > 0 ? value <= to : step < 0 && value >= to; value += step) {
    spend(1);
    items.push(value);
  }
  return items;
}

/** Indices count from 1. One index picks an element; several pick an array or a string. */
export function pick(target: MacroValue, indices: Items, spend: Spend): MacroValue {
  const items = typeof target === "string" ? target : isTuple(target) ? target.tuple : asArray(target);
  const picked = indices.flat().map((index) => {
    spend(1);
    const item: MacroValue | undefined = items[asReal(index) - 1];
    if (item === undefined) throw new MacroFault(`There is no element ${index} among ${items.length}.`);
    return item;
  });
  return typeof target === "string" ? picked.join("") : picked.length === 1 ? picked[0] : picked;
}
