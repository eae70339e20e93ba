import type { ComparisonOperator } from "../parse/syntax.js";
import type { Expr } from "../symbolic/expr.js";
import type { Graph } from "../symbolic/graph.js";
import { Beyond, asMatrix, combine, transpose, type Matrix, type Value } from "./values.js";

/** 1 for any number but 0. */
export const truthOf = (g: Graph, x: Expr): Expr => (x.op === "compare" ? x : g.compare("!=", x, g.zero));

function elementwise(g: Graph, operator: string, x: Expr, y: Expr): Expr {
  switch (operator.replace(/^\./, "")) {
    case "+":
      return g.add(x, y);
    case "-":
      return g.subtract(x, y);
    case "*":
      return g.multiply(x, y);
    case "/":
      return g.divide(x, y);
    case "\\":
      return g.divide(y, x);
    case "^":
      return g.power(x, y);
    case "&":
    case "&&":
      return g.multiply(truthOf(g, x), truthOf(g, y));
    case "|":
    case "||":
      return g.compare(">", g.add(truthOf(g, x), truthOf(g, y)), g.zero);
    default:
      return g.compare(operator.replace("~", "!") as ComparisonOperator, x, y);
  }
}

export function applyBinary(g: Graph, operator: string, left: Value, right: Value): Matrix {
  const [a, b] = [asMatrix(left), asMatrix(right)];
  const [aIsScalar, bIsScalar] = [a, b].map(({ elements }) => elements.length === 1);
  if (operator === "*" && !aIsScalar && !bIsScalar && a.rows === 1 && b.columns === 1) {
    return { rows: 1, columns: 1, elements: [g.sum(combine(transpose(a), b, (x, y) => g.multiply(x, y)).elements)] };
  }
  const isElementwise = { "*": aIsScalar || bIsScalar, "/": bIsScalar, "\\": aIsScalar, "^": aIsScalar && bIsScalar }[
    operator
  ];
  if (isElementwise === false) throw new Beyond("matrix algebra");
  return combine(a, b, (x, y) => elementwise(g, operator, x, y));
}

export function applyUnary(g: Graph, operator: string, value: Value): Matrix {
  const matrix = asMatrix(value);
  if (operator === "'") return transpose(matrix);
  if (operator === "+") return matrix;
  return {
    ...matrix,
    elements: matrix.elements.map((x) => (operator === "-" ? g.negate(x) : g.compare("==", x, g.zero))),
  };
}
