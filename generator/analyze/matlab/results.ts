// Dynare's `oo_`, and the variables that its commands leave in the workspace.

import type { ResultPath } from "../../../runtime/core/calibration.js";
import { DYNARE_STRUCTURES } from "../../matlab/harmless.js";
import { mapped } from "../../matlab/operators.js";
import {
  Beyond,
  asMatrix,
  cellOf,
  columnVector,
  liveStruct,
  matrixOf,
  requireElements,
  scalar,
  structOf,
  tabulate,
  transposed,
  type LiveFields,
  type Matrix,
  type Struct,
  type Value,
} from "../../matlab/values.js";
import type { Expr } from "../../symbolic/expr.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { resultAt, symbolsNamed } from "./model-structure.js";

/** What is known, while compiling, of the last command that solved or simulated. */
export interface LastResult {
  readonly listed: readonly string[];
  readonly irf: number;
  readonly ar: number;
  readonly loglinear: boolean;
}

/** The periods that `endo_simul` and `exo_simul` cover. Under perfect foresight they have one more at each end that the model reads. */
function periodsOf({ timing, simulated }: ProgramBuilder): number[] {
  if (!simulated) throw new Beyond("code that reads a simulation before there is one");
  const [before, after] = simulated.isForesight
    ? [Number(timing.hasLag), Number(timing.hasLead)]
    : [Number(!!simulated.hasStart && timing.hasLag), 0];
  return Array.from({ length: before + simulated.periods + after }, (_, t) => t + 1 - before);
}

function table<Row, Column>(
  program: ProgramBuilder,
  rows: readonly Row[],
  columns: readonly Column[],
  path: (row: Row, column: Column) => ResultPath,
): Matrix {
  program.machine.spend(requireElements(rows.length * columns.length) >> 1);
  let elements: Matrix["elements"] | undefined;
  return {
    ...matrixOf(rows.length, columns.length, []),
    // A long simulation is often named only in a plot, which is passed over.
    get elements() {
      return (elements ??= tabulate(rows.length, columns.length, (i, j) =>
        resultAt(program.context, ...path(rows[i], columns[j])),
      ));
    },
  };
}

const ONE = [0];
const upToCount = (count: number): number[] => Array.from({ length: count }, (_, k) => k + 1);

function response(program: ProgramBuilder, name: string): Value | undefined {
  const {
    lastResult,
    context: { names },
  } = program;
  const shock = names.shocks.find(
    (own) => name.endsWith(`_${own}`) && lastResult?.listed.includes(name.slice(0, -own.length - 1)),
  );
  if (shock === undefined) return undefined;
  return table(program, ONE, upToCount(lastResult!.irf), (_, period) => [
    "irf",
    name.slice(0, -shock.length - 1),
    shock,
    period,
  ]);
}

/** `y_e` is a response, and `y` a simulated path. */
export function resultVariable(program: ProgramBuilder, name: string): Value | undefined {
  const { names } = program.context;
  if (name === "info") return scalar(resultAt(program.context, "info"));
  const responding = response(program, name);
  if (responding) return transposed(responding as Matrix);
  if (names.kindOf(name) === "variable" && program.simulated)
    return table(program, periodsOf(program), ONE, (period) => ["path", name, period]);
  const isLeft =
    names.kindOf(name) !== undefined ||
    DYNARE_STRUCTURES.has(name) ||
    names.shocks.some((shock) => name.endsWith(`_${shock}`) && names.kindOf(name.slice(0, -shock.length - 1)));
  return isLeft ? new Beyond(`code that reads ${name}`) : undefined;
}

function ruleField(program: ProgramBuilder, field: string): Value | undefined {
  const { names } = program.context;
  const { order, states } = program.timing;
  if (field === "ys")
    return levelsAsLeft(
      program,
      table(program, names.variables, ONE, (name) => ["steadyState", name]),
    );
  if (!order) return new Beyond(`code that reads oo_.dr.${field} in a model with auxiliary variables`);
  const places = (listed: readonly string[], among: readonly string[]): Matrix =>
    columnVector(listed.map((name) => among.indexOf(name) + 1));
  const fields: Readonly<Record<string, () => Value>> = {
    order_var: () => places(order, names.variables),
    inv_order_var: () => places(names.variables, order),
    state_var: () => transposed(places(states, names.variables)),
    ghx: () => table(program, order, states, (name, state) => ["slope", name, `${state}(-1)`]),
    ghu: () => table(program, order, names.shocks, (name, shock) => ["slope", name, shock]),
    ghs2: () => table(program, order, ONE, (name) => ["risk", name]),
  };
  return Object.hasOwn(fields, field) ? fields[field]() : undefined;
}

/** Under `loglinear`, Dynare leaves the steady state in logarithms. */
const levelsAsLeft = ({ lastResult, machine }: ProgramBuilder, levels: Matrix): Value =>
  lastResult?.loglinear ? mapped(levels, (level) => machine.math.call("log", level)) : levels;

function readResult(program: ProgramBuilder, field: string): Value | undefined {
  const { context, lastResult } = program;
  const { variables, shocks } = context.names;
  const [listed, { policy }] = [lastResult?.listed ?? [], program.prepared];
  const fields: Readonly<Record<string, () => Value>> = {
    steady_state: () => levelsAsLeft(program, symbolsNamed(context, "variable", variables)),
    exo_steady_state: () => symbolsNamed(context, "shock", shocks),
    endo_simul: () => table(program, variables, periodsOf(program), (name, period) => ["path", name, period]),
    exo_simul: () => table(program, periodsOf(program), shocks, (period, name) => ["path", name, period]),
    deterministic_simulation: () => structOf({ status: scalar(1) }),
    planner_objective_value() {
      const [unconditional, steady, zero] = (["unconditional", "conditional", "conditionalFromZero"] as const).map(
        (part) => scalar(resultAt(context, "welfare", part)),
      );
      return structOf({
        unconditional,
        conditional: policy?.isForesight
          ? steady
          : structOf({ steady_initial_multiplier: steady, zero_initial_multiplier: zero }),
      });
    },
    ...(policy?.free && {
      osr: () =>
        structOf({
          objective_function: scalar(resultAt(context, "loss")),
          optim_params: structOf(
            Object.fromEntries(policy.free!.map((name) => [name, scalar(resultAt(context, "rule", name))])),
          ),
        }),
    }),
    ...(policy?.occbinPeriods && {
      occbin() {
        const paths = (kind: "piecewise" | "linear"): Value =>
          table(program, upToCount(policy.occbinPeriods!), variables, (period, name) => [kind, name, period]);
        const simul = guarded(program, "oo_", (own) =>
          own === "piecewise" || own === "linear" ? paths(own) : undefined,
        );
        return structOf({ simul: liveStruct(simul) });
      },
    }),
    ...(lastResult && {
      dr: () => liveStruct(guarded(program, "oo_", (own) => ruleField(program, own))),
      irfs: () => liveStruct(guarded(program, "oo_", (own) => response(program, own))),
      mean: () => table(program, listed, ONE, (name) => ["mean", name]),
      var: () => table(program, listed, listed, (a, b) => ["covariance", a, b]),
      contemporaneous_correlation: () => table(program, listed, listed, (a, b) => ["correlation", a, b]),
      variance_decomposition: () => table(program, listed, shocks, (name, shock) => ["share", name, shock]),
      autocorr: () =>
        cellOf(
          1,
          lastResult.ar,
          upToCount(lastResult.ar).map((lag) =>
            table(program, listed, listed, (a, b) => ["autocorrelation", a, b, lag]),
          ),
        ),
    }),
  };
  return Object.hasOwn(fields, field) ? fields[field]() : undefined;
}

/** Fields that are read from the run as it is now, and so only until it moves on. */
export function guarded(program: ProgramBuilder, name: string, get: LiveFields["get"]): LiveFields {
  const moment = program.moment;
  return {
    get: (field) =>
      program.moment === moment
        ? get(field)
        : new Beyond(`code that reads a copy of ${name} from before a later statement`),
  };
}

/** The entries of `value` that differ from what the field holds, kept safe from the writes that follow. */
export function changesTo(
  { machine }: ProgramBuilder,
  old: Value | undefined,
  value: Value,
): [row: number, column: number, value: Expr][] {
  const [before, after] = [asMatrix(old), asMatrix(value)];
  const isLine = before.columns === 1 && after.rows === 1;
  if (after.elements.length !== before.elements.length || (after.rows !== before.rows && !isLine))
    throw new Beyond("code that changes the size of one of Dynare's arrays");
  const places = [...before.elements.keys()].filter((k) => after.elements[k] !== before.elements[k]);
  return places.map((k) => [
    k % before.rows,
    Math.floor(k / before.rows),
    machine.math.expr(places.length > 1 ? machine.hold(after.elements[k]) : after.elements[k]),
  ]);
}

function writeResult(program: ProgramBuilder, field: string, value: Value): void {
  const { graph, names } = program.context;
  const at = program.position(program.machine.at);
  const isScenario = (field === "exo_simul" || field === "endo_simul") && program.simulated?.isForesight;
  if (!isScenario && field !== "steady_state" && field !== "exo_steady_state")
    throw new Beyond(`code that writes to oo_.${field}`);
  const changes = changesTo(program, readResult(program, field), value);
  if (field === "steady_state" && program.lastResult?.loglinear)
    throw new Beyond("code that writes to oo_.steady_state under loglinear");
  for (const [i, j, level] of changes) {
    if (field === "steady_state") program.assign(graph.symbol("variable", names.variables[i]), level);
    else if (field === "exo_steady_state") program.assign(graph.symbol("shock", names.shocks[i]), level);
    else {
      const [name, period] =
        field === "exo_simul" ? [names.shocks[j], periodsOf(program)[i]] : [names.variables[i], periodsOf(program)[j]];
      program.call("setting", "editScenario", name, period, level, at);
    }
  }
}

export const resultStructure = (program: ProgramBuilder): Struct =>
  liveStruct({
    get: (field) => readResult(program, field),
    set: (field, value) => writeResult(program, field, value),
    copy: () => guarded(program, "oo_", (field) => readResult(program, field)),
  });
