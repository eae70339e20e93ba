import * as assert from "uvu/assert";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { createSolver } from "../../runtime/perturbation/solver.js";
import { modelFrom } from "./model.js";

/** A linear model file without commands. Shocks have variance 1 unless `rest` says otherwise. */
export function linearText(variables: string, shocks: string, equations: string, rest = ""): string {
  const variances = shocks.replace(/\S+/g, "var $& = 1;");
  const [declaration, block] = shocks ? [`varexo ${shocks};`, `shocks; ${variances} end;`] : ["", ""];
  return `var ${variables}; ${declaration}\nmodel(linear);\n${equations}\nend;\n${block}\n${rest}`;
}

export function solveLinear(...parts: Parameters<typeof linearText>) {
  return createSolver(modelFrom(linearText(...parts))).solve();
}

/** The error with this code that the call must throw. */
export function failure(code: string, call: () => unknown): SaddlepathError {
  try {
    call();
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    assert.is(error.code, code, error.message);
    return error;
  }
  throw new Error(`no ${code} error`);
}

/**
 * A determinate model with variables v0, v1, … of all four types, and shocks e0, e1, …: each equation's own variable
 * outweighs its other terms. Variable j is counted in multiples of `unit(j)`, and equation i multiplied by `weight(i)`.
 */
export function randomLinear(random: () => number, size: number, shocks: number, unit = () => 1, weight = () => 1) {
  const names = Array.from({ length: size }, (_, j) => `v${j}`);
  const units = names.map(unit);
  const dates = [["(-1)"], ["(+1)"], ["(-1)", "(+1)"], [""]];
  const equations = names.map((_, i) => {
    const term = (j: number, date: string, coefficient: number) => `(${coefficient * units[j]})*v${j}${date}`;
    const own = dates[i % 4].map((date) => term(i, date, (random() - 0.5) / dates[i % 4].length));
    const others = [1, 2, 3].map(() => {
      const j = Math.floor(random() * size);
      return term(j, random() < 0.3 ? "" : dates[j % 4][0], 0.3 * (random() - 0.5));
    });
    return `${weight()}*(${[term(i, "", 1), ...own, ...others, `e${i % shocks}`].join(" + ")}) = 0;`;
  });
  const shockNames = Array.from({ length: shocks }, (_, j) => `e${j}`).join(" ");
  return { units, solution: solveLinear(names.join(" "), shockNames, equations.join("\n")) };
}
