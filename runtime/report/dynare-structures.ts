// A run's last results in the shape of Dynare's `oo_` and `M_`, for scripts that plot them.

import type { Step } from "../commands/results.js";
import type { Model } from "../core/model.js";
import type { Moments, Paths, Rule, Values } from "../core/results.js";
import { allVariables } from "../core/variables.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { dataFields } from "./dynare-data-fields.js";
import type { MatValue } from "./mat-file.js";

type Fields = Map<string, MatValue>;

function matrixBy<Row, Column>(
  rows: readonly Row[],
  columns: readonly Column[],
  valueAt: (row: Row, column: Column) => number,
): Dense {
  const data = new Float64Array(rows.length * columns.length);
  return dense(
    rows.length,
    columns.length,
    data.map((_, k) => valueAt(rows[Math.floor(k / columns.length)], columns[k % columns.length])),
  );
}

const asRow = (values: Float64Array): Dense => dense(1, values.length, values);
const byVariable = (paths: Paths): Dense =>
  matrixBy(Object.values(paths), [...(Object.values(paths)[0]?.keys() ?? [])], (path, t) => path[t]);
const byPeriod = (paths: Paths): Dense =>
  matrixBy([...(Object.values(paths)[0]?.keys() ?? [])], Object.values(paths), (t, path) => path[t]);

/** Static, backward, mixed and forward variables, by their places. */
function ruleOrder({ equations, timing: { backward, forward } }: Model): number[][] {
  const kindOf = (i: number): number =>
    backward.includes(i) ? 1 + Number(forward.includes(i)) : 3 * Number(forward.includes(i));
  return [0, 1, 2, 3].map((kind) => [...equations.keys()].filter((i) => kindOf(i) === kind));
}

function ruleFields(model: Model, { variables, terms, order }: Rule, levels: Float64Array): Fields {
  const groups = ruleOrder(model);
  const rows = groups.flat();
  const places = [...groups[1], ...groups[2]];
  const [states, shocks] = [places.map((i) => `${variables[i]}(-1)`), model.shocks];
  const byFactors = new Map(terms.map(({ of, risk = 0, coefficients }) => [`${risk} ${of.toSorted()}`, coefficients]));
  const coefficient = (row: number, factors: readonly string[], risk = 0): number =>
    byFactors.get(`${risk} ${factors.toSorted()}`)?.[row] ?? 0;
  const linear = (factors: readonly string[]): Dense =>
    matrixBy(rows, factors, (row, factor) => coefficient(row, [factor]));
  const second = (first: readonly string[], last: readonly string[]): Dense =>
    matrixBy(
      rows,
      first.flatMap((a) => last.map((b) => [a, b])),
      (row, [a, b]) => (a === b ? 2 : 1) * coefficient(row, [a, b]),
    );
  const fromOne = (list: readonly number[]): Float64Array => Float64Array.from(list, (place) => place + 1);
  const fields: Fields = new Map(
    Object.entries({
      ys: levels,
      order_var: fromOne(rows),
      inv_order_var: fromOne(rows.map((_, i) => rows.indexOf(i))),
      state_var: asRow(fromOne(places)),
      ghx: linear(states),
      ghu: linear(shocks),
    }),
  );
  if (order === 1) return fields;
  const risk = Float64Array.from(rows, (row) => 2 * coefficient(row, [], 2));
  return fields
    .set("ghxx", second(states, states))
    .set("ghxu", second(states, shocks))
    .set("ghuu", second(shocks, shocks))
    .set("ghs2", risk);
}

function addMoments(
  results: Fields,
  { mean, variance, correlation, autocorrelation, varianceDecomposition: shares }: Moments,
  { shocks }: Model,
): void {
  const names = Object.keys(mean);
  const spread = (a: string, b: string): number => Math.sqrt(variance[a] * variance[b]);
  results.set("var_list", names).set(
    "mean",
    Float64Array.from(names, (name) => mean[name]),
  );
  results.set(
    "var",
    matrixBy(names, names, (a, b) => spread(a, b) && spread(a, b) * correlation[a][b]),
  );
  results.set(
    "contemporaneous_correlation",
    matrixBy(names, names, (a, b) => correlation[a][b]),
  );
  results.set(
    "autocorr",
    Array.from(autocorrelation[names[0]], (_, lag) =>
      matrixBy(names, names, (a, b) => (a === b ? autocorrelation[a][lag] : NaN)),
    ),
  );
  if (shares)
    results.set(
      "variance_decomposition",
      matrixBy(names, shocks, (name, shock) => shares[name][shock]),
    );
}

function policyFields(step: Step): [string, MatValue][] {
  const struct = (fields: Readonly<Record<string, MatValue>>): Fields => new Map(Object.entries(fields));
  if (step.command === "osr")
    return [["osr", struct({ objective_function: step.loss, optim_params: struct(step.parameters) })]];
  if (step.command === "occbin")
    return [["occbin", struct({ simul: struct({ piecewise: byPeriod(step.paths), linear: byPeriod(step.linear) }) })]];
  if (step.command !== "planner_objective") return [];
  const { unconditional, conditional: steady, conditionalFromZero: zero } = step;
  const conditional =
    zero === undefined ? steady : struct({ steady_initial_multiplier: steady, zero_initial_multiplier: zero });
  return [["planner_objective_value", struct({ unconditional, conditional })]];
}

/** Later steps replace what earlier ones left, as in Dynare. Auxiliary variables have NaN for a steady state. */
export function dynareStructures(model: Model, steps: readonly Step[], parameters: Values): [string, MatValue][] {
  const all = allVariables(model);
  const levelsOf = (values: Values): Float64Array => Float64Array.from(all, (name) => values[name] ?? NaN);
  const [results, options, described]: Fields[] = [new Map(), new Map(), new Map()];
  for (const [group, names] of [
    ["endo", all],
    ["exo", model.shocks],
    ["param", model.parameters],
  ] as const) {
    described.set(`${group}_names`, names).set(`${group}_nbr`, names.length);
    described.set(
      `${group}_names_long`,
      names.map((name) => model.labels.get(name)?.longName ?? name),
    );
    described.set(
      `${group}_names_tex`,
      names.map((name) => model.labels.get(name)?.texName ?? name.replaceAll("_", "\\_")),
    );
  }
  const [nstatic, npred, nboth, nfwrd] = ruleOrder(model).map(({ length }) => length);
  const counts = {
    nstatic,
    npred,
    nboth,
    nfwrd,
    nspred: npred + nboth,
    nsfwrd: nboth + nfwrd,
    orig_endo_nbr: model.variables.length,
  };
  for (const [name, count] of Object.entries(counts)) described.set(name, count);
  described.set("fname", model.name).set("params", Float64Array.from(Object.values(parameters)));
  described.set("maximum_lag", Math.sign(counts.nspred)).set("maximum_lead", Math.sign(counts.nsfwrd));
  for (const step of steps) {
    for (const [name, value] of dataFields(step)) results.set(name, value);
    if ("steadyState" in step && step.steadyState)
      results.set("steady_state", levelsOf({ ...step.steadyState, ...("multipliers" in step && step.multipliers) }));
    for (const [name, value] of policyFields(step)) results.set(name, value);
    if (step.command === "simul" || step.command === "extended_path") {
      results.set("endo_simul", byVariable(step.paths)).set("exo_simul", byPeriod(step.shockPaths));
      options.set("periods", step.periods);
      described.set("maximum_lag", 1 - step.firstPeriod);
    }
    if (step.command !== "stoch_simul" && step.command !== "projection") continue;
    const levels = levelsOf({ ...step.steadyState, ...step.multipliers }).map((level) =>
      step.loglinear ? Math.log(level) : level,
    );
    results.set("steady_state", levels);
    described.set(
      "Sigma_e",
      matrixBy(model.shocks, model.shocks, (a, b) => step.shockCovariance[a][b]),
    );
    if (step.command === "stoch_simul" && step.rule)
      results.set(
        "dr",
        ruleFields(model, step.rule, levels).set(
          "eigval",
          Float64Array.from(step.eigenvalues, ({ modulus }) => modulus),
        ),
      );
    if (step.command === "stoch_simul") options.set("order", step.order);
    if (step.moments) addMoments(results, step.moments, model);
    if (step.simulation)
      results.set("endo_simul", byVariable(step.simulation)).set("exo_simul", byPeriod(step.shockPaths ?? {}));
    const responses = Object.entries(step.irfs ?? {}).flatMap(([shock, paths]) =>
      Object.entries(paths).map(([name, path]) => [`${name}_${shock}`, asRow(path)] as const),
    );
    if (responses.length > 0) options.set("irf", responses[0][1].cols);
    if (responses.length > 0)
      results.set("irfs", new Map([...((results.get("irfs") as Fields | undefined) ?? []), ...responses]));
  }
  return [
    ["oo_", results],
    ["M_", described],
    ["options_", options],
  ];
}
