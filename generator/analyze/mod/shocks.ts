import type { CovarianceMatrix, ShockEntry, ShocksBlock } from "../../parse/syntax.js";
import type { Expr } from "../../symbolic/expr.js";
import { forgetCovariances, noteSources, readMeasurementError } from "../commands/data/declarations.js";
import { readShockNews } from "./news.js";
import { each, flag, integer, type OptionRules } from "./option-rules.js";
import type { ProgramBuilder } from "./program-builder.js";
import { readShockPath } from "./shock-paths.js";

const SHOCK_RULES: OptionRules<{ overwrite: boolean; isRelative: boolean; isSurprise: boolean; learntIn: number }> = {
  overwrite: flag({ overwrite: true }),
  relative_to_initval: flag({ isRelative: true }),
  surprise: flag({ isSurprise: true }),
  learnt_in: integer("learntIn", 1),
  ...each("unsupported", "heterogeneity"),
};

/** A correlation uses the variances of its whole block, wherever it stands in it. */
const ORDER: Record<ShockEntry["type"], number> = { path: 0, stderr: 0, variance: 0, covariance: 1, correlation: 2 };

export function readShocks(program: ProgramBuilder, block: ShocksBlock): void {
  const { graph, names, problems } = program.context;
  const { overwrite, isRelative, isSurprise, learntIn = 1 } = program.options(SHOCK_RULES, block.options);
  if (isSurprise && (learntIn > 1 || block.type === "mshocks"))
    problems.error("syntax", "surprise goes with shocks, and without learnt_in.", block.at);
  if (isSurprise || learntIn > 1)
    return readShockNews(program, block, { overwrite, isRelative, learntIn: isSurprise ? undefined : learntIn });
  if (overwrite) program.call("setting", "clearShocks", block.type === "mshocks");
  if (overwrite && block.type === "shocks") forgetCovariances(program);
  for (const entry of block.entries.toSorted((a, b) => ORDER[a.type] - ORDER[b.type])) {
    const { name, at } = entry.shock;
    const shocks = "other" in entry ? [entry.shock, entry.other] : [entry.shock];
    if (entry.type !== "path" && shocks.every((shock) => names.kindOf(shock.name) === "variable")) {
      readMeasurementError(program, entry);
      continue;
    }
    if (!shocks.every((shock) => names.require(shock, ["shock"], "a shocks block"))) continue;
    if (entry.type === "path") {
      const initial = isRelative ? program.prepared.initialShocks?.[names.shocks.indexOf(name)] : undefined;
      readShockPath(program, entry, block.type === "mshocks" && initial === undefined, initial);
      continue;
    }
    if (block.type === "mshocks") problems.error("syntax", "mshocks takes only periods and values.", at);
    const value = program.value(entry.value);
    if ("other" in entry) {
      program.call("setting", entry.type, name, entry.other.name, value, program.position(at));
      if (entry.type === "correlation" && program.data.observed.length > 0)
        program.data.correlations.push([
          entry.type,
          name,
          entry.other.name,
          program.machine.hold(value, "correlation"),
        ]);
    } else {
      const variance = entry.type === "stderr" ? graph.power(value, graph.number(2)) : value;
      program.call("setting", "variance", name, variance, program.position(at));
      if (program.data.observed.length > 0) noteSources(program, `stderr ${name}`, value, at);
    }
  }
}

export function readCovarianceMatrix(program: ProgramBuilder, { rows, alphabetical, at }: CovarianceMatrix): void {
  setCovarianceMatrix(
    program,
    rows.map((row) => row.map((element) => program.value(element))),
    alphabetical,
    at,
  );
}

/** Rows of length 1…n are a lower triangle, n…1 an upper one, and n rows of n the whole matrix. */
export function setCovarianceMatrix(
  program: ProgramBuilder,
  rows: readonly (readonly Expr[])[],
  alphabetical: boolean,
  at: number,
): void {
  const { names, problems } = program.context;
  if (alphabetical) {
    const message =
      "Sigma_e_ sets the shocks' covariance matrix, in the alphabetical order of their names, as it did in Dynare 2. Dynare 5 ignores it.";
    problems.warning("old-covariance", message, at, "Write a shocks block, which means the same in every version.");
  }
  const shocks = alphabetical ? names.shocks.toSorted() : names.shocks;
  const n = shocks.length;
  const hasLengths = (length: (row: number) => number): boolean =>
    rows.length === n && rows.every((row, i) => row.length === length(i));
  const whole = hasLengths(() => n);
  const upper = hasLengths((i) => n - i);
  if (!whole && !upper && !hasLengths((i) => i + 1)) {
    const message = `With ${n} shocks, this matrix needs ${n} rows, of lengths 1 to ${n} or ${n} to 1.`;
    return problems.error("invalid-covariance", message, at);
  }
  if (whole && rows.some((row, i) => row.some((value, j) => value !== rows[j][i]))) {
    return problems.error("invalid-covariance", "This covariance matrix is not symmetric.", at, "Give one triangle.");
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const value = upper && !whole ? rows[j][i - j] : rows[i][j];
      if (i === j) program.call("setting", "variance", shocks[i], value, program.position(at));
      else program.call("setting", "covariance", shocks[j], shocks[i], value, program.position(at));
    }
  }
}
