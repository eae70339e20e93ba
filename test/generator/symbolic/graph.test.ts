import { test } from "uvu";
import * as assert from "uvu/assert";
import { formula } from "../../../generator/symbolic/formula.js";
import { Graph } from "../../../generator/symbolic/graph.js";

const g = new Graph();
const [x, y] = ["x", "y"].map((name) => g.symbol("variable", name));

test("equal expressions are one node, whatever the order of two factors", () => {
  assert.is(g.call("exp", g.multiply(x, y)), g.call("exp", g.multiply(y, x)));
  assert.is.not(g.divide(x, y), g.divide(y, x));
});

test("identities are applied as nodes are made", () => {
  assert.is(g.sum([x, y, g.negate(x), g.zero]), y);
  assert.is(g.multiply(g.negate(g.one), g.negate(x)), x);
  assert.is(g.divide(x, x), g.one);
  assert.is(g.power(x, g.subtract(g.number(2), g.one)), x);
  assert.is(formula(g.sum([x, g.number(2), x, g.number(-3)])), "2*x - 1");
});

test("literals stay apart where their result would be long, or not a number", () => {
  assert.is(formula(g.divide(g.one, g.number(3))), "1/3");
  assert.is(formula(g.divide(g.zero, g.zero)), "0/0");
});

test("formulas have just the parentheses that they need", () => {
  assert.is(formula(g.negate(g.power(g.add(x, y), g.negate(y)))), "-(x + y)^(-y)");
  assert.is(formula(g.subtract(g.divide(x, g.multiply(x, y)), g.subtract(y, x))), "x/(x*y) - (y - x)");
});

test.run();
