import * as runtimeFunctions from "../../runtime/core/functions.js";
import * as routines from "../../runtime/routines/index.js";
import type { Expr, SymbolExpr } from "../symbolic/expr.js";

/** JavaScript's own words, and the names that generated functions use. */
const RESERVED = new Set([
  ...`arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof undefined var void while with yield Infinity Math NaN Number
  point values shocks parameters steady out carried _point _values _shocks _parameters _steady _out`.split(/\s+/),
  ...Object.keys(runtimeFunctions),
]);

/** Compiled MATLAB code calls these too. */
export const isReserved = (name: string): boolean =>
  RESERVED.has(name) || Object.hasOwn(routines, name) || name === "SaddlepathError" || name === "Float64Array";

/** Longer descriptions are no help to a reader. */
const LONGEST_DESCRIPTION = 36;

function symbolStem({ kind, name, lag }: SymbolExpr): string {
  if (kind === "steady") return `${name}_steady`;
  return lag === 0 ? name : `${name}_${lag < 0 ? "lag" : "lead"}`;
}

const isPlain = ({ op, args }: Expr): boolean => args.length === 0 || op === "named";

/** In a name, all that follows "pow" or a function is its argument, and "over" stands between two plain values. */
function readsWithoutParentheses({ op, args }: Expr, depth: number): boolean {
  if (op === "multiply") return args.every((arg) => arg.op !== "sum" && arg.op !== "divide");
  if (op === "sum" || op === "negate" || op === "compare" || args.every(isPlain)) return true;
  return depth === 0 && (op === "call" || (op !== "divide" && isPlain(args[0])));
}

/** The names in one generated module, where each has one meaning. There is one escaping rule: a name that is taken gets "_" added. */
export class Identifiers {
  private readonly given = new Map<Expr, string>();
  private readonly taken = new Set<string>();
  private readonly anonymous = new Set<Expr>();
  private readonly underDeclaredName: Expr[] = [];

  /** `declared` are the model's names, which nothing else may take. */
  constructor(private readonly declared: ReadonlySet<string>) {}

  /** A declared name is the variable or parameter in every function, whether it is read there or computed. */
  beginFunction(): void {
    for (const expr of this.underDeclaredName.splice(0)) {
      this.taken.delete(this.given.get(expr)!);
      this.given.delete(expr);
    }
  }

  /** Whether its name is only a kind and a number. */
  isAnonymous(expr: Expr): boolean {
    return this.anonymous.has(expr);
  }

  of(expr: Expr): string {
    let name = this.given.get(expr);
    if (name !== undefined) return name;
    const authors = expr.op === "named" || (expr.op === "symbol" && symbolStem(expr) === expr.name);
    const isFree = (candidate: string): boolean =>
      !RESERVED.has(candidate) &&
      !this.taken.has(candidate) &&
      (!this.declared.has(candidate) || (authors && candidate === expr.name));
    if (expr.op === "symbol" || expr.op === "named") {
      name = (expr.op === "symbol" ? symbolStem(expr) : expr.name).replace(/[^\p{ID_Continue}]/gu, "_");
    } else {
      name = this.describe(expr, 0);
      if (name === undefined || /^\d/.test(name) || !isFree(name))
        name = `${this.kindOf(expr)}${this.anonymous.add(expr).size}`;
    }
    while (!isFree(name)) name += "_";
    if (this.declared.has(name)) this.underDeclaredName.push(expr);
    this.taken.add(name);
    this.given.set(expr, name);
    return name;
  }

  private kindOf({ op }: Expr): string {
    return (
      { sum: "sum", multiply: "product", divide: "ratio", power: "power", compare: "test" }[op as string] ?? "term"
    );
  }

  /** A name that spells out a small expression, such as `exp_z` or `k_lag_pow_alpha`. */
  private describe(expr: Expr, depth: number): string | undefined {
    if (expr.op === "symbol" || expr.op === "named" || this.given.has(expr))
      return this.anonymous.has(expr) ? undefined : this.of(expr);
    if (expr.op === "number") return expr.value === 1 && depth < 2 ? "one" : String(expr.value).replace(/\W/g, "_");
    if (depth > 2 || expr.args.length > 3) return undefined;
    if (!readsWithoutParentheses(expr, depth)) return undefined;
    const parts = expr.args.map((arg) => this.describe(arg, expr.op === "negate" ? depth : depth + 1));
    if (parts.includes(undefined)) return undefined;
    const [a, b] = parts;
    const spellings: Partial<Record<Expr["op"], string>> = {
      negate: `minus_${a}`,
      sum: parts.join("_plus_").replaceAll("_plus_minus_", "_minus_"),
      multiply: `${a}_${b}`,
      divide: `${a}_over_${b}`,
      power: `${a}_pow_${b}`,
    };
    let text = spellings[expr.op];
    if (expr.op === "call") text = `${expr.name}_${parts.join("_")}`;
    if (expr.op === "compare") text = `${a}_versus_${b}`;
    if (expr.op === "power-derivative") text = `d${expr.order > 1 ? expr.order : ""}_${a}_pow_${b}`;
    return text !== undefined && text.length <= LONGEST_DESCRIPTION ? text : undefined;
  }
}
