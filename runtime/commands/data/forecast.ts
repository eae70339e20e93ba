import { levelsFromHistory } from "../../analysis/history.js";
import { shockFactor } from "../../analysis/shock-factor.js";
import { SaddlepathError } from "../../core/errors.js";
import type { Observation } from "../../core/observation.js";
import { optionsOf } from "../../core/options.js";
import { announcements, expectedPath } from "../../estimation/announcements.js";
import { conditionalForecast, type ConditionalForecast } from "../../estimation/conditional-forecast.js";
import { forecastFrom, type Forecast, type Outlook } from "../../estimation/forecast.js";
import type { Dense } from "../../linalg/matrix.js";
import { logarithmsOf } from "../../perturbation/loglinear.js";
import { STATE_DEFAULTS } from "../../state/options.js";
import type { Listed, Run } from "../run.js";
import { selectVariables } from "../simulations.js";
import { solveRule, type SolvedRule } from "../stoch-simul.js";
import { memoryOf, type ParameterSet } from "./memory.js";

export interface ForecastOptions {
  /** The probability inside a forecast's band. */
  readonly coverage: number;
}

export const FORECAST_DEFAULTS: ForecastOptions = { coverage: 0.9 };
const DEFAULT_PERIODS = 5;

export interface ForecastStep {
  readonly command: "forecast";
  readonly forecast: Forecast;
  readonly loglinear?: boolean;
}

export interface ConditionalForecastStep extends ConditionalForecast {
  readonly command: "conditional_forecast";
}

export interface ConditionalPlot extends ConditionalForecast {
  readonly command: "plot_conditional_forecast";
  readonly periods?: number;
}

/** From `histval`, or else from the steady state. */
function outlookOf(run: Run, { inLevels, solved }: SolvedRule): Outlook {
  const { state } = run;
  const { origin } = memoryOf(run);
  const { model, history, x } = state;
  const rule = solved.dynamics.linear;
  const levels = history && levelsFromHistory(model, history, { y: inLevels.steadyState, x, p: inLevels.parameters });
  const states = levels?.map((level, i) => (rule.states.includes(i) ? level : 1));
  const start = states && solved !== inLevels ? logarithmsOf(model, states, "histval") : (states ?? rule.steadyState);
  return {
    model,
    rule,
    impulses: shockFactor(model.shocks, state.sigma, state.sigmaAt),
    before: start.map((level, i) => level - rule.steadyState[i]),
    offset: (variable) => rule.steadyState[variable],
    dates: origin?.history === history ? origin?.dates : undefined,
  };
}

/** As in Dynare, the mean follows the first-order rule, unless the model has announced shocks. */
export function runForecast(
  run: Run,
  { names, announced = [] }: Listed & { readonly announced?: readonly string[] },
): void {
  const { state } = run;
  const { model, x } = state;
  const found = run.perturbation ?? solveRule(state, 1);
  const { inLevels, solved } = found;
  const { dynamics } = inLevels;
  const outlook = outlookOf(run, found);
  const periods = optionsOf(STATE_DEFAULTS, state.options).periods || DEFAULT_PERIODS;
  const known = announcements(state, announced, state.warn);
  let deviations: Dense | undefined;
  if (announced.length > 0) {
    if (dynamics.higher?.third)
      throw new SaddlepathError("unsupported", "A forecast with varexo_det is defined at orders 1 and 2.", {
        hint: "Solve with order=2.",
      });
    const point = { y: inLevels.steadyState, x, p: inLevels.parameters };
    deviations = expectedPath(
      { model, point, inLevels: dynamics, isInLogs: solved !== inLevels },
      outlook.before,
      known,
      periods,
    );
  } else if (dynamics.higher)
    state.warn(
      "first-order-forecast",
      `As in Dynare, the forecast follows the first-order part of the rule of order ${dynamics.order}.`,
    );
  const { coverage } = optionsOf(FORECAST_DEFAULTS, state.options);
  const forecast = forecastFrom(outlook, selectVariables(state, names).names, periods, coverage, deviations);
  run.give({ command: "forecast", forecast, ...(solved !== inLevels && { loglinear: true }) }, names);
}

interface ConditionalRequest {
  readonly parameterSet: ParameterSet;
  readonly observation?: Observation;
  readonly paths: readonly (readonly [variable: string, levels: readonly number[]])[];
  readonly controlled: readonly string[];
  readonly periods: number;
  readonly coverage: number;
}

/** At the calibration it starts as `forecast` does; at estimates, from the end of the sample. */
export function runConditionalForecast(run: Run, request: ConditionalRequest): void {
  const { parameterSet, observation, paths, controlled, periods, coverage } = request;
  const memory = memoryOf(run);
  for (const { shock, at } of run.state.shockPaths)
    run.state.warn(
      "path-ignored",
      `A conditional forecast takes no account of these values of ${run.state.model.shocks[shock]}.`,
      { at },
    );
  const outlook =
    parameterSet === "calibration" || !observation
      ? outlookOf(run, solveRule(run.state, 1))
      : memory.read(observation, parameterSet).outlook();
  memory.conditional = conditionalForecast(outlook, paths, controlled, periods, coverage);
  run.give(
    { command: "conditional_forecast", ...memory.conditional },
    paths.map(([name]) => name),
  );
}

export function runPlotConditional(run: Run, { names, periods }: Listed & { readonly periods?: number }): void {
  const { conditional } = memoryOf(run);
  if (!conditional) throw new SaddlepathError("invalid-value", "conditional_forecast must come before its plot.");
  run.give({ command: "plot_conditional_forecast", ...conditional, periods }, names);
}
