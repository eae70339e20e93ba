import type { ResultPath, SteadyOptions } from "../core/calibration.js";
import { locating, SaddlepathError, warning, type Diagnostic, type Warn } from "../core/errors.js";
import type { Model, Position } from "../core/model.js";
import { byName, indexOfName } from "../core/names.js";
import type { GivenOptions } from "../core/options.js";
import type { Progress } from "../core/progress.js";
import type { Values } from "../core/results.js";
import { CORR, STDERR } from "../state/shock-covariance.js";
import { ModelState, type Overrides } from "../state/state.js";
import { readSteadyOptions, type SteadyStateOptions } from "../state/steady-options.js";
import type { Commands } from "./commands.js";
import { leftResult } from "./left-results.js";
import type { Projector } from "./projection.js";
import type { Output } from "./results.js";
import type { Host, Run } from "./run.js";
import { RUNNERS, type CommandName, type CommandRequest, type Runners } from "./runners.js";

/** What was in force when a command gave its result. */
export interface Circumstances {
  readonly options: GivenOptions;
  /** The command's list; empty stands for all. */
  readonly variables: readonly string[];
  readonly parameters: Values;
  /** The covariance of the shocks, row by row. */
  readonly sigma?: Float64Array;
  readonly at?: Position;
}

/** Hears of each result as soon as it is there. */
export interface Listener extends Host {
  output(output: Output, circumstances: Circumstances): void;
  diagnostic(diagnostic: Diagnostic): void;
  readonly progress?: Progress;
}

/** What the caller fixes, whatever the file says. */
export interface SessionOverrides extends SteadyStateOptions {
  readonly parameters?: Overrides;
  readonly options?: GivenOptions;
  /** Makes each `stoch_simul` solve by projection. */
  readonly projection?: Projector;
  /** In place of the list after each command that reports on variables. */
  readonly variables?: readonly string[];
}

/** Their list only narrows what they report. That of a plot or a saved file is the request itself. */
const NARROWED_BY_LIST: readonly string[] = [
  "stoch_simul",
  "estimation",
  "calib_smoother",
  "forecast",
  "shock_decomposition",
  "plot_shock_decomposition",
  "initial_condition_decomposition",
] satisfies CommandName[];

/** A measurement error is no part of the state; the commands that read data take it from what the caller fixed. */
export function withoutErrors(model: Model, fixed: Overrides): Overrides {
  const isOfError = (name: string): boolean =>
    model.variables.includes((STDERR.exec(name) ?? CORR.exec(name))?.[1] ?? "");
  return model.estimation ? Object.fromEntries(Object.entries(fixed).filter(([name]) => !isOfError(name))) : fixed;
}

/** Carries out a file's commands. */
export class Session extends ModelState implements Commands {
  /** The command being carried out. */
  private at: Position | undefined;
  private readonly context: Run;
  private readonly runners: Runners;

  constructor(model: Model, listener: Listener, overrides: SessionOverrides = {}, moreRunners: Runners = {}) {
    const warn: Warn = (code, message, { at = this.at, hint } = {}) =>
      listener.diagnostic(warning(code, message, { at, hint }));
    super(model, warn, { ...readSteadyOptions(overrides, model), options: overrides.options });
    this.progress = listener.progress;
    this.runners = { ...RUNNERS, ...moreRunners };
    this.context = {
      state: this,
      host: listener,
      projection: overrides.projection,
      fixed: overrides.parameters ?? {},
      fixedOptions: overrides.options ?? {},
      fixedList: overrides.variables,
      give: (output, variables = []) => {
        const parameters = byName(model.parameters, (index) => this.p[index]);
        listener.output(output, {
          options: { ...this.options },
          variables,
          parameters,
          sigma: this.sigma.slice(),
          at: this.at,
        });
      },
    };
    for (const name of overrides.variables ?? []) {
      if (model.shocks.includes(name))
        throw new SaddlepathError("invalid-argument", `${name} is a shock, and only variables can be chosen.`);
      indexOfName(model.variables, name, "variable");
    }
    this.reset(withoutErrors(model, this.context.fixed));
  }

  run<Name extends CommandName>(command: Name, request: CommandRequest<Name>, at?: Position): void;
  run(command: string, request: object, at: Position): void;
  run(command: string, request: object, at?: Position): void {
    const runner = this.runners[command] as (run: Run, request: object) => void;
    const names = NARROWED_BY_LIST.includes(command) && this.context.fixedList;
    this.carryOut(at, () => runner(this.context, names ? { ...request, names } : request));
  }

  override result(...path: ResultPath): number {
    return path[0] === "sigma" ? super.result(...path) : locating(this.at, () => leftResult(this.context, path));
  }

  override steady(options: SteadyOptions, at: Position): void {
    this.run("steady", options, at);
  }

  override setUpForesight(at?: Position): void {
    this.carryOut(at, () => super.setUpForesight());
  }

  resid(at: Position): void {
    this.run("resid", {}, at);
  }

  check(at: Position): void {
    this.run("check", {}, at);
  }

  stochSimul(names: readonly string[], at: Position): void {
    this.run("stoch_simul", { names }, at);
  }

  solveForesight(at: Position): void {
    this.run("simul", {}, at);
  }

  writeLatex(kind: string, at: Position): void {
    this.run("write_latex", { kind }, at);
  }

  rplot(names: readonly string[], at: Position): void {
    this.run("rplot", { names }, at);
  }

  dynatype(file: string, names: readonly string[], at: Position): void {
    this.run("save", { format: "text", file, names }, at);
  }

  dynasave(file: string, names: readonly string[], at: Position): void {
    this.run("save", { format: "mat", file, names }, at);
  }

  private carryOut(at: Position | undefined, command: () => void): void {
    this.at = at;
    locating(at, command);
  }
}
