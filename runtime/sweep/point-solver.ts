// Solves the points of a plan. A row depends on its point alone, never on those that were solved before it.

import { reportedMoments } from "../commands/moments.js";
import { impulseResponses } from "../commands/outcomes.js";
import { startInForce } from "../commands/policy/welfare.js";
import { withoutErrors } from "../commands/session.js";
import { selectVariables, simulateSeries, type Chosen } from "../commands/simulations.js";
import { stochSimulOptions } from "../commands/stoch-simul-options.js";
import { solveRule, type SolvedRule } from "../commands/stoch-simul.js";
import { SaddlepathError, type ErrorCode } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Determinacy, Moments, Paths, Values } from "../core/results.js";
import { Perturber } from "../perturbation/perturb.js";
import { lossUnder } from "../policy/simple-rule.js";
import { stochasticWelfare, type Welfare } from "../policy/welfare.js";
import { ModelState } from "../state/state.js";
import { AtEstimation } from "./at-estimation.js";
import { columnOf, type Measure, type MeasureKind } from "./measures.js";
import type { SweepPlan } from "./plan.js";
import { placesOf, priorDraws, valueIn } from "./points.js";

/** A point is "unsolvable" if it fails before its roots are counted, or at a higher order. */
export type SweepVerdict = Determinacy["verdict"] | "unsolvable";

/** One point of a sweep. */
export interface SweepRow {
  /** Of what is swept. */
  readonly values: Values;
  readonly verdict: SweepVerdict;
  /** By column, such as `std:y`. NaN where one does not exist. */
  readonly measures: Values;
  /** Their codes. */
  readonly warnings: readonly string[];
  /** Why there is no solution, or why a measure is missing. */
  readonly cause?: string;
}

const VERDICTS: Partial<Record<ErrorCode, SweepVerdict>> = {
  indeterminacy: "indeterminate",
  "no-stable-solution": "unstable",
  "rank-condition": "rank-failure",
};

/** No value of a parameter is the cause of these, so they end the sweep. */
const OF_EVERY_POINT: readonly ErrorCode[] = ["unsupported", "file", "limit", "internal"];

const MOMENTS: readonly MeasureKind[] = ["mean", "std", "variance", "corr", "autocorr", "share"];
const OBJECTIVES: readonly MeasureKind[] = ["loss", "welfare", "conditional_welfare"];
/** Whatever the file's order, these need the first alone. */
const OF_FIRST_ORDER: readonly MeasureKind[] = ["steady", "loss", "likelihood"];

interface Findings {
  steady?: Float64Array;
  moments?: Moments;
  irfs?: Record<string, Paths>;
  loss?: number;
  welfare?: Welfare;
  likelihood?: number;
}

const READERS: Readonly<
  Record<MeasureKind, (found: Findings, parts: readonly string[], model: Model) => number | undefined>
> = {
  steady: ({ steady }, [name], { variables }) => steady?.[variables.indexOf(name)],
  mean: ({ moments }, [name]) => moments?.mean[name],
  std: ({ moments }, [name]) => moments && Math.sqrt(moments.variance[name]),
  variance: ({ moments }, [name]) => moments?.variance[name],
  corr: ({ moments }, [name, other]) => moments?.correlation[name]?.[other],
  autocorr: ({ moments }, [name, lag]) => moments?.autocorrelation[name]?.[Number(lag) - 1],
  share: ({ moments }, [name, shock]) => moments?.varianceDecomposition?.[name]?.[shock],
  irf: ({ irfs }, [name, shock, period]) => irfs?.[shock]?.[name][Number(period) - 1],
  loss: ({ loss }) => loss,
  welfare: ({ welfare }) => welfare?.unconditional,
  conditional_welfare: ({ welfare }) => welfare?.conditional,
  likelihood: ({ likelihood }) => likelihood,
};

function failureOf(compute: () => unknown): SaddlepathError | undefined {
  try {
    return void compute();
  } catch (error) {
    if (error instanceof SaddlepathError && !OF_EVERY_POINT.includes(error.code)) return error;
    throw error;
  }
}

export class PointSolver {
  private readonly state: ModelState;
  private readonly estimation: AtEstimation | undefined;
  private readonly drawn: ((draw: number) => number[]) | undefined;
  private readonly perturbers: Perturber[] = [];
  private readonly kinds: ReadonlySet<MeasureKind>;
  private readonly columns: readonly string[];
  private readonly ofMoments: readonly Measure[];
  private readonly ofResponses: readonly Measure[];
  /** Each one's message, by its code. */
  private warnings = new Map<string, string>();

  constructor(
    given: Model,
    private readonly plan: SweepPlan,
  ) {
    const { axes, measures, settings, data, mode } = plan;
    // Only the thread that compiled a model can explain its operations and read its files, and all must agree.
    const model: Model = { ...given, explain: undefined, inputs: mode && { data: () => data!, mode: () => mode } };
    const stateOf = (): ModelState =>
      new ModelState(model, (code, message) => void this.warnings.set(code, message.split("\n")[0]), settings);
    this.state = stateOf();
    this.estimation = model.estimation && new AtEstimation(stateOf());
    this.kinds = new Set(measures.map(([kind]) => kind));
    this.columns = measures.map(columnOf);
    this.ofMoments = measures.filter(([kind]) => MOMENTS.includes(kind));
    this.ofResponses = measures.filter(([kind]) => kind === "irf");
    const { names, range, values } = axes.at(-1)!;
    if (range || values) return;
    this.estimation!.load(plan.base);
    const entries = this.estimation!.observation.estimated!.filter(({ name }) => names.includes(name));
    this.drawn = priorDraws(this.estimation!.quantitiesOf(entries), Number(this.estimation!.state.options.seed ?? 0));
  }

  rowAt(point: number): SweepRow {
    const { state, plan } = this;
    const values = this.#valuesAt(point);
    const fixed = { ...plan.fixed, ...values };
    const found: Findings = {};
    this.warnings = new Map();
    let rule!: SolvedRule;
    const unsolved = failureOf(() => (rule = this.#solve(fixed, found)));
    const failures = [
      unsolved ?? failureOf(() => this.#measure(rule, found)),
      !unsolved &&
        OBJECTIVES.some((kind) => this.kinds.has(kind)) &&
        failureOf(() => this.#evaluate(fixed, rule, found)),
      this.kinds.has("likelihood") &&
        failureOf(() => (found.likelihood = this.#likelihood(fixed, Object.keys(values)))),
    ];
    const measures = plan.measures.map(
      ([kind, ...parts], k) => [this.columns[k], READERS[kind](found, parts, state.model) ?? NaN] as const,
    );
    const [missing] = measures.find(([, value]) => Number.isNaN(value)) ?? [];
    const cause =
      failures.find((failure) => failure instanceof SaddlepathError)?.message.split(/[\r\n]/)[0] ??
      (missing &&
        (this.warnings.get("no-moments") ?? `${missing} does not exist here, as with a unit root or no variance.`));
    return {
      values,
      verdict: unsolved ? (VERDICTS[unsolved.code] ?? "unsolvable") : "determinate",
      measures: Object.fromEntries(measures),
      warnings: [...this.warnings.keys()],
      ...(cause && { cause }),
    };
  }

  #valuesAt(point: number): Values {
    const { axes } = this.plan;
    const entries = placesOf(axes, point).flatMap((place, k) => {
      const { names, range, values } = axes[k];
      const own = range ? [valueIn(range, place)] : (values?.subarray(place * names.length) ?? this.drawn!(place));
      return names.map((name, i) => [name, own[i]]);
    });
    return Object.fromEntries(entries);
  }

  #load(fixed: Values): void {
    const { state, estimation } = this;
    const { model } = state;
    state.loadDefaults(withoutErrors(model, fixed));
    if (estimation && !model.estimation!.followsSolution) {
      estimation.load(fixed);
      estimation.putInForce(state);
    }
  }

  #solveInForce(): SolvedRule {
    const { state, kinds } = this;
    const order = [...kinds].every((kind) => OF_FIRST_ORDER.includes(kind)) ? 1 : Number(state.options.order ?? 1);
    return solveRule(state, order, (own) => (this.perturbers[own] ??= new Perturber(state.model, own)));
  }

  #solve(fixed: Values, found: Findings): SolvedRule {
    const { state, kinds } = this;
    this.#load(fixed);
    if (state.initial) state.warn("terminal-values", "");
    let rule: SolvedRule | undefined;
    try {
      return (rule = this.#solveInForce());
    } finally {
      // A point with no stable solution may still have a steady state.
      if (kinds.has("steady"))
        failureOf(() => (found.steady = rule?.inLevels.steadyState ?? state.findSteadyState().y.slice()));
    }
  }

  /** As the file's first `evaluate_planner_objective` does, or its first `osr` at the start. */
  #evaluate(fixed: Values, first: SolvedRule, found: Findings): void {
    const { state, kinds } = this;
    const { model } = state;
    if (model.objective) this.#load(fixed);
    model.objective?.beforeSolution(state);
    const { inLevels } = model.objective ? this.#solveInForce() : first;
    model.objective?.afterSolution(state);
    if (kinds.has("loss")) found.loss = lossUnder(model, state.plans!)(inLevels.dynamics.linear, state.sigma);
    if (kinds.has("welfare") || kinds.has("conditional_welfare"))
      found.welfare = stochasticWelfare(model, inLevels, state.x, startInForce(state), state.warn);
  }

  #likelihood(fixed: Values, swept: readonly string[]): number {
    const [estimation, { model, warn }] = [this.estimation!, this.state];
    estimation.load(fixed);
    const { derived = [], estimated = [] } = estimation.observation;
    const isNeeded = (name: string): boolean =>
      !model.parameters.includes(name) || model.requiredParameters.includes(model.parameters.indexOf(name));
    const isEstimated = (name: string): boolean => estimated.some((entry) => entry.name === name);
    if (
      derived.some(([name, from]) => swept.includes(from) && isEstimated(from) && !isEstimated(name) && isNeeded(name))
    )
      warn("derived-parameter", "");
    return estimation.logLikelihood(this.plan.data!);
  }

  /** As `stoch_simul` computes them, under the file's options. */
  #measure({ solved }: SolvedRule, found: Findings): void {
    const { state, kinds, ofMoments, ofResponses } = this;
    const { model } = state;
    if (ofMoments.length + ofResponses.length > 0 && !state.sigma.some(Boolean)) state.warn("no-variance", "");
    const { irf, periods, drop } = stochSimulOptions(state);
    const chosen = (measures: readonly Measure[]): Chosen =>
      selectVariables(
        state,
        measures.flatMap(([kind, name, other]) => (kind === "corr" ? [name, other] : [name])),
      );
    if (ofResponses.length > 0) {
      const irfShocks = [...new Set(ofResponses.map(([, , shock]) => shock))];
      Object.assign(state.options, {
        irfShocks,
        irf: Math.max(irf, ...ofResponses.map(([, , , period]) => Number(period))),
      });
      const irfs = (found.irfs = impulseResponses(state, solved, chosen(ofResponses)));
      const still = Object.fromEntries(
        chosen(ofResponses).names.map((name) => [name, new Float64Array(Number(state.options.irf))]),
      );
      for (const shock of irfShocks)
        if (state.sigma[model.shocks.indexOf(shock) * (model.shocks.length + 1)] === 0) irfs[shock] = still;
    }
    if (ofMoments.length === 0) return;
    if (periods > 0 && periods <= drop) return state.warn("no-moments", "The simulation has no periods beyond drop.");
    // The lags of a simulation shorten its sample, so there the file's number of them stays.
    const ar =
      periods > 0
        ? stochSimulOptions(state).ar
        : Math.max(0, ...ofMoments.map(([kind, , lag]) => (kind === "autocorr" ? Number(lag) : 0)));
    Object.assign(state.options, { ar, decomposition: kinds.has("share"), horizons: [] });
    const [paths] = periods > 0 ? simulateSeries(state, solved, periods, 1) : [];
    found.moments = reportedMoments(state, solved, chosen(ofMoments), paths);
  }
}
