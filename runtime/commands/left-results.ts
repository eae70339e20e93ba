// The numbers that commands leave for MATLAB code.

import type { ResultPath } from "../core/calibration.js";
import { SaddlepathError, type ErrorCode } from "../core/errors.js";
import type { RuleTerm } from "../core/results.js";
import { scenarioData } from "../foresight/given.js";
import type { ModelState } from "../state/state.js";
import type { Run } from "./run.js";

/** Dynare's `info(1)` for each failure. */
const INFO_CODES: Partial<Record<ErrorCode, number>> = {
  "no-stable-solution": 3,
  indeterminacy: 4,
  "rank-condition": 5,
  "singular-model": 7,
  "not-differentiable": 11,
  "steady-state": 20,
  unsolvable: 24,
};

export const infoCode = ({ code }: SaddlepathError): number => INFO_CODES[code] ?? 2;

/** The variable's or the shock's value in a scenario that is set up, and not yet solved. */
function inScenario({ model, scenario }: ModelState, name: string, period: number): number | undefined {
  if (!scenario) return undefined;
  const { y, x } = scenarioData(model, scenario, { first: 0, last: scenario.periods + 1 }, Infinity);
  const shock = model.shocks.indexOf(name);
  return shock >= 0
    ? x[period * model.shocks.length + shock]
    : y[period * model.equations.length + model.variables.indexOf(name)];
}

function find(
  { state, solved, simulation, info, welfare, bestRule, piecewise }: Run,
  path: ResultPath,
): number | undefined {
  const { moments, irfs, rule, steadyState } = solved ?? {};
  const coefficient = (name: string, isWanted: (term: RuleTerm) => boolean): number | undefined =>
    rule && (rule.terms.find(isWanted)?.coefficients[rule.variables.indexOf(name)] ?? 0);
  switch (path[0]) {
    case "info":
      return info ?? 0;
    case "loss":
      return bestRule?.loss;
    case "rule":
      return bestRule?.parameters[path[1]];
    case "welfare":
      return welfare?.[path[1]];
    case "piecewise":
    case "linear":
      return piecewise?.[path[0] === "linear" ? "linear" : "paths"][path[1]][path[2] - 1];
    case "steadyState":
      return steadyState?.[path[1]];
    case "mean":
      return moments?.mean[path[1]];
    case "covariance": {
      const product = moments && moments.variance[path[1]] * moments.variance[path[2]];
      return product === 0
        ? 0
        : moments &&
            (path[1] === path[2]
              ? moments.variance[path[1]]
              : moments.correlation[path[1]][path[2]] * Math.sqrt(product!));
    }
    case "correlation":
      return moments?.correlation[path[1]][path[2]];
    case "autocorrelation":
      return path[1] === path[2] ? moments?.autocorrelation[path[1]][path[3] - 1] : undefined;
    case "share":
      return moments?.varianceDecomposition?.[path[1]][path[2]];
    case "irf":
      return irfs?.[path[2]]?.[path[1]]?.[path[3] - 1];
    case "slope":
      return coefficient(path[1], ({ of, risk }) => !risk && of.length === 1 && of[0] === path[2]);
    case "risk":
      return rule?.order === 1
        ? undefined
        : rule && 2 * coefficient(path[1], ({ of, risk }) => risk === 2 && of.length === 0)!;
    case "path":
      if (!simulation || (state.scenario && simulation.scenario !== state.scenario))
        return inScenario(state, path[1], path[2]);
      return simulation.paths[path[1]][path[2] - simulation.firstPeriod] ?? inScenario(state, path[1], path[2]);
  }
}

/** How many of the names in a path are variables that a command's list must hold. */
const LISTED_NAMES: Partial<Record<ResultPath[0], number>> = {
  mean: 1,
  share: 1,
  irf: 1,
  covariance: 2,
  correlation: 2,
  autocorrelation: 2,
};

function requireListed({ fixedList }: Run, [kind, ...names]: ResultPath): void {
  const missing = names.slice(0, LISTED_NAMES[kind] ?? 0).find((name) => fixedList?.includes(`${name}`) === false);
  if (missing === undefined) return;
  throw new SaddlepathError("invalid-argument", `MATLAB code reads a result for ${missing}, which --vars leaves out.`, {
    hint: `Add ${missing} to --vars.`,
  });
}

export function leftResult(run: Run, path: ResultPath): number {
  requireListed(run, path);
  const value = find(run, path);
  if (value !== undefined) return value;
  throw new SaddlepathError(
    "unsupported",
    `MATLAB code needs a result that the commands before it have not left: ${path.join(" ")}.`,
    {
      hint: "Check the options of the last command, such as nomoments and irf. Of oo_.autocorr, only the diagonals are kept.",
    },
  );
}
