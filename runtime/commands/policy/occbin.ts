import { SaddlepathError } from "../../core/errors.js";
import { optionsOf } from "../../core/options.js";
import { OCCBIN_DEFAULTS } from "../../occbin/options.js";
import { simulatePiecewise, surpriseTable, type Piecewise } from "../../occbin/simulate.js";
import type { Listed, Run } from "../run.js";

export interface OccbinStep extends Piecewise {
  readonly command: "occbin";
}

export interface OccbinPlot {
  readonly command: "occbin_graph";
  readonly of: Piecewise;
  readonly names: readonly string[];
  readonly isDemeaned: boolean;
}

export function runOccbin(run: Run): void {
  const { state } = run;
  const options = optionsOf(OCCBIN_DEFAULTS, state.options);
  const news = state.plans?.occbin ?? [];
  if (news.length === 0)
    state.warn("no-shocks", "There are no surprises to simulate.", {
      hint: "Put a shocks(surprise) block before occbin_setup.",
    });
  if (state.history)
    state.warn("history-ignored", "As in Dynare, OccBin starts from the steady state, and not from histval.");
  run.piecewise = simulatePiecewise(state, surpriseTable(state.model.shocks, news, options.occbinPeriods), options);
  run.give({ command: "occbin", ...run.piecewise });
}

function lastSimulation({ piecewise }: Run): Piecewise {
  if (piecewise) return piecewise;
  throw new SaddlepathError("invalid-value", "occbin_solver must come before this.");
}

export function runOccbinGraph(run: Run, { names, isDemeaned }: Listed & { readonly isDemeaned: boolean }): void {
  run.give({
    command: "occbin_graph",
    of: lastSimulation(run),
    names: names.length > 0 ? names : run.state.model.variables,
    isDemeaned,
  });
}

/** A line for each spell that is expected after each surprise, up to a period. */
export function runWriteRegimes(
  run: Run,
  { file, periods }: { readonly file: string; readonly periods: number },
): void {
  const rows = lastSimulation(run)
    .expected.filter(({ period }) => period <= periods)
    .flatMap(({ period, spells }) =>
      Object.entries(spells).flatMap(([name, own]) => own.map((spell) => [period, name, ...spell])),
    );
  run.host.saveTable?.(
    file || `${run.state.model.name}_occbin_regimes`,
    ["expected in period", "constraint", "binds from", "binds to"],
    rows,
  );
}
