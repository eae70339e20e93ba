import { byName } from "../../runtime/names.js";
import type { StateSpace } from "../../runtime/perturbation/state-space.js";
import { describeProjection } from "../../runtime/report/projection.js";
import type { Moments, Paths, Rule, Step, Values } from "../../runtime/results.js";
import type { PageSolve, PageTable } from "./data.js";

// The page must stay small enough to mail. The results file has the rest.
export const MOST_PERIODS = 2000;
const MOST_CELLS = 200_000;

function tableOf(
  title: string,
  all: readonly string[],
  columns: readonly string[],
  valueAt: (row: number, column: number) => number,
  searched: PageTable["searched"] = "rows",
): PageTable {
  const rows = all.slice(0, Math.ceil(MOST_CELLS / columns.length));
  const values = new Float64Array(rows.length * columns.length);
  for (let k = 0; k < values.length; k++) values[k] = valueAt(Math.floor(k / columns.length), k % columns.length);
  const note =
    rows.length < all.length ? `The first ${rows.length} of ${all.length} rows; --json gives all.` : undefined;
  return { title, note, rows, columns, values, searched };
}

function listOf(title: string, values: Values): PageTable {
  const names = Object.keys(values);
  return tableOf(title, names, ["value"], (i) => values[names[i]]);
}

function matrixOf(title: string, matrix: Readonly<Record<string, Values>>, only?: readonly string[]): PageTable {
  const rows = Object.keys(matrix);
  const columns = only ?? Object.keys(matrix[rows[0]] ?? {});
  return tableOf(title, rows, columns, (i, j) => matrix[rows[i]][columns[j]]);
}

function ruleTable({ variables, terms }: Rule): PageTable {
  const labels = terms.map(({ of, risk }) => [...(risk ? [risk === 3 ? "skewness" : "risk"] : []), ...of].join(" · "));
  return tableOf("Policy and transition functions", labels, variables, (i, j) => terms[i].coefficients[j], "columns");
}

function stateSpaceTables(space: StateSpace): PageTable[] {
  const products = (power: number): readonly string[] =>
    power === 1
      ? space.states
      : products(power - 1).flatMap((first) => space.states.map((last) => `${first}, ${last}`));
  return (["h", "g"] as const).map((letter) => {
    const rows = (["bar", "x", "ss", "xx", "ssx", "xxx", "sss"] as const).flatMap((suffix) => {
      const field = space[`${letter}${suffix}`];
      const power = suffix.split("x").length - 1;
      return (field ? (power > 0 ? products(power) : [""]) : []).map((of, k) => ({
        label: `${letter}${suffix} ${of}`,
        values: field!.map((row) => (typeof row === "number" ? row : row[k])),
      }));
    });
    if (letter === "h")
      rows.push(...space.shocks.map((shock, k) => ({ label: `k ${shock}`, values: space.k!.map((row) => row[k]) })));
    const [title, columns] = letter === "h" ? ["Next period's states", space.states] : ["Jumps", space.jumps];
    return tableOf(
      title,
      rows.map(({ label }) => label),
      columns,
      (i, j) => rows[i].values[j],
      "columns",
    );
  });
}

function momentTables(
  { mean, variance, skewness, kurtosis, autocorrelation, correlation }: Moments,
  note: string,
): PageTable[] {
  const names = Object.keys(mean);
  const columns: [string, (name: string) => number][] = [
    ["mean", (name) => mean[name]],
    ["std. dev.", (name) => Math.sqrt(variance[name])],
    ["variance", (name) => variance[name]],
  ];
  if (skewness && kurtosis)
    columns.push(["skewness", (name) => skewness[name]], ["excess kurtosis", (name) => kurtosis[name]]);
  autocorrelation[names[0]].forEach((_, lag) =>
    columns.push([`autocorr. ${lag + 1}`, (name) => autocorrelation[name][lag]]),
  );
  const table = tableOf(
    "Moments",
    names,
    columns.map(([title]) => title),
    (i, j) => columns[j][1](names[i]),
  );
  return [
    { ...table, note: `${skewness ? "Of a simulation" : "Theoretical"}${note}.` },
    matrixOf("Correlations", correlation),
  ];
}

function pathsOf(all: Paths, firstPeriod: number, steadyState: Values): PageSolve["paths"] {
  const names = Object.keys(all);
  const { length } = all[names[0]];
  const note = length > MOST_PERIODS ? `The first ${MOST_PERIODS} of ${length} periods; --csv gives all.` : undefined;
  return { series: byName(names, (i) => all[names[i]].subarray(0, MOST_PERIODS)), firstPeriod, steadyState, note };
}

/** A step for the page. `filter` names the one behind its moments. */
export function solveOf(
  step: Exclude<Step, { command: "check" }>,
  parameters: Values,
  filter: string | undefined,
): PageSolve {
  if (step.command === "steady")
    return {
      label: "steady state",
      tables: [listOf("Steady state", step.steadyState), listOf("Parameters", parameters)],
    };
  if (step.command === "simul") {
    return {
      label: "perfect foresight",
      summary: `Perfect foresight over ${step.periods} periods. The largest residual is ${step.largestResidual.toExponential(1)}.`,
      paths: pathsOf({ ...step.paths, ...step.shockPaths }, step.firstPeriod, step.terminal),
      tables: [listOf("Terminal values", step.terminal), listOf("Parameters", parameters)],
    };
  }
  const { steadyState, moments, irfs, simulation } = step;
  const active = Object.keys(step.shockCovariance).filter((shock) => step.shockCovariance[shock][shock] > 0);
  const inLogs = step.command === "stoch_simul" && step.loglinear;
  const names = Object.keys(steadyState);
  const levels = inLogs ? byName(names, (i) => Math.log(steadyState[names[i]])) : steadyState;
  const [described, rules] =
    step.command === "projection"
      ? [{ label: step.scheme.method, summary: describeProjection(step), slices: step.slices }, []]
      : [
          {
            label: `order ${step.order}`,
            summary: `Perturbation at order ${step.order}${inLogs ? ", in logarithms" : ""}.`,
          },
          step.rule ? [ruleTable(step.rule)] : stateSpaceTables(step.stateSpace!),
        ];
  return {
    ...described,
    irfs,
    paths: simulation && pathsOf(simulation, 1, levels),
    decomposition:
      active.length === 0
        ? undefined
        : moments?.varianceDecomposition && matrixOf("Variance decomposition", moments.varianceDecomposition, active),
    tables: [
      listOf("Steady state", steadyState),
      listOf("Parameters", parameters),
      ...rules,
      ...(moments ? momentTables(moments, filter ? `; ${filter}` : "") : []),
    ],
  };
}
