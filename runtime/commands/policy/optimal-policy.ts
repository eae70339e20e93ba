// Optimal policy for programs.

import { entriesOf, invalidArgument, requireInteger, requireNumber, requireObject } from "../../core/arguments.js";
import { SaddlepathError } from "../../core/errors.js";
import type { Model } from "../../core/model.js";
import { indexOfName } from "../../core/names.js";
import { splitByDate } from "../../foresight/perfect-foresight.js";
import { range } from "../../linalg/dense-algebra.js";
import { warnOfBlindSpots } from "../../perturbation/blind-spots.js";
import { Perturber } from "../../perturbation/perturb.js";
import { optimizeSimpleRule, type BestRule } from "../../policy/simple-rule.js";
import { stochasticWelfare, type Start, type Welfare } from "../../policy/welfare.js";
import type { RuleProblem } from "../../state/plans.js";
import { defaultsFor, type PolicyOptions } from "./defaults.js";
import { startInForce } from "./welfare.js";

/** The options of `welfare`. */
export interface WelfareOptions<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends PolicyOptions<Shock, Parameter> {
  /** By default 2, or 1 if the model has no higher derivatives. */
  readonly order?: number;
  /** Levels in period 0 and before, in place of `histval`. The others are at the steady state. */
  readonly initial?: Readonly<Partial<Record<Variable | Shock | `${Variable | Shock}(-${number})`, number>>>;
  /** The innovations of period 1, in place of the file's. */
  readonly shocks?: Readonly<Partial<Record<Shock, number>>>;
}

function readStart(model: Model, file: Start, { initial, shocks }: WelfareOptions): Start {
  const innovations = shocks ? file.innovations.map(() => 0) : file.innovations;
  for (const [j, value] of entriesOf(shocks ?? {}, "shocks", model.shocks, "shock"))
    innovations[j] = requireNumber(value, `shocks.${model.shocks[j]}`);
  if (!initial) return { ...file, innovations };
  const [bare, earlier] = splitByDate(model, initial);
  const names = [...model.variables, ...model.shocks];
  const periods = range(-model.auxiliaries.length, 1);
  const history = entriesOf(bare, "initial", names, "variable or shock").flatMap(([k, level]) =>
    periods.map((period) => [names[k], period, requireNumber(level, `initial.${names[k]}`)] as const),
  );
  return { history: [...history, ...earlier], innovations };
}

/** The value of the planner's objective, under the file's `ramsey_model` or `discretionary_policy`. */
export function welfare<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: WelfareOptions<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>> = {},
): Welfare {
  const state = defaultsFor("welfare", model, options, ["order", "initial", "shocks"]);
  if (!model.planner)
    throw new SaddlepathError("invalid-argument", `${model.file} has no planner.`, {
      hint: "Give it planner_objective, and ramsey_model or discretionary_policy.",
    });
  const order = requireInteger(options.order ?? (model.higher ? 2 : 1), "order", 1);
  const start = readStart(model, startInForce(state), options as WelfareOptions);
  warnOfBlindSpots(model, state.warn);
  return stochasticWelfare(model, new Perturber(model, order).solve(state), state.x, start, state.warn);
}

/** What is not given is the file's. */
export interface RuleOptions<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends PolicyOptions<Shock, Parameter> {
  /** Of variances, and as `"y, pi"` of covariances. */
  readonly weights?: Readonly<Partial<Record<Variable | `${Variable},${string}`, number>>>;
  /** The parameters to choose. */
  readonly free?: readonly Parameter[];
  readonly bounds?: Readonly<Partial<Record<Parameter, readonly [lower: number, upper: number]>>>;
}

function readProblem(
  { variables, parameters }: Model,
  file: RuleProblem,
  { weights, free, bounds }: RuleOptions,
): RuleProblem {
  requireObject(weights ?? {}, "weights");
  if (!Array.isArray(free ?? [])) throw invalidArgument("free", "a list of names", free);
  const variable = (name: string): string => variables[indexOfName(variables, name.trim(), "variable")];
  return {
    weights: !weights
      ? file.weights
      : Object.entries(weights).map(([key, weight]) => {
          const [, first, second = first] = /^([^,]*)(?:,(.*))?$/s.exec(key)!;
          return [variable(first), variable(second), requireNumber(weight, `The weight of ${key}`)];
        }),
    free: free ? [...new Set(free)].map((name) => parameters[indexOfName(parameters, name, "parameter")]) : file.free,
    bounds: !bounds
      ? file.bounds
      : entriesOf(bounds, "bounds", parameters, "parameter").map(([k, ends]) => {
          if (!Array.isArray(ends) || ends.length !== 2 || !ends.every((end) => typeof end === "number"))
            throw invalidArgument(`bounds.${parameters[k]}`, "two numbers", ends);
          return [parameters[k], ends[0], ends[1]];
        }),
  };
}

/** The parameters of a rule that minimize a weighted sum of variances, as `osr` finds them. */
export function optimizeRule<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: RuleOptions<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>> = {},
): BestRule {
  const state = defaultsFor("optimizeRule", model, options, ["weights", "free", "bounds"], "not-estimated");
  const problem = readProblem(model, state.plans ?? {}, options as RuleOptions);
  if (!problem.weights?.length || !problem.free?.length)
    throw new SaddlepathError("invalid-argument", "optimizeRule needs weights and free parameters.", {
      hint: "Give them as options, or in the file with optim_weights and osr_params.",
    });
  warnOfBlindSpots(model, state.warn);
  return optimizeSimpleRule(state, problem);
}
