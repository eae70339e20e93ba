import { SaddlepathError, locating, warning, type Diagnostic, type Warn } from "../errors.js";
import { solveForesight } from "../foresight/solve.js";
import type { Model, Position } from "../model.js";
import { byName } from "../names.js";
import type { Progress } from "../progress.js";
import type { Paths, Step } from "../results.js";
import { staticResiduals } from "../steady/residuals.js";
import type { Commands, SteadyOptions } from "./calibration.js";
import { checkStep } from "./check.js";
import type { Options } from "./options.js";
import { projectionStep, type ProjectionRequest } from "./projection-step.js";
import { ModelState, type Overrides } from "./state.js";
import { readSteadyOptions, type SteadyStateOptions } from "./steady-options.js";
import { stochSimul } from "./stoch-simul.js";

/** Stored paths, in the order asked for. */
export interface Series {
  readonly paths: readonly (readonly [name: string, values: Float64Array])[];
  readonly firstPeriod: number;
}

/** Hears of each result as soon as it is there. */
export interface Listener {
  step(step: Step, shown: { readonly options: Options; readonly variables: readonly string[] }): void;
  residuals(residuals: Float64Array): void;
  plot(series: Series): void;
  save(format: "text" | "mat", file: string, series: Series): void;
  /** Only a listener that has the compiler can write formulas. */
  latex?(kind: string, parameters: Float64Array): void;
  diagnostic(diagnostic: Diagnostic): void;
  readonly progress?: Progress;
}

/** What the caller fixes, whatever the file says. */
export interface SessionOverrides extends SteadyStateOptions {
  readonly parameters?: Overrides;
  readonly options?: Partial<Options>;
  /** Makes each `stoch_simul` solve by projection. */
  readonly projection?: ProjectionRequest;
}

/** Carries out a file's commands. */
export class Session extends ModelState implements Commands {
  /** The command being carried out. */
  private at: Position | undefined;
  /** The last simulation, of either kind. */
  private stored: { readonly paths: Paths; readonly firstPeriod: number } | undefined;

  constructor(
    model: Model,
    private readonly listener: Listener,
    private readonly overrides: SessionOverrides = {},
  ) {
    const warn: Warn = (code, message, { at = this.at, hint } = {}) =>
      listener.diagnostic(warning(code, message, { at, hint }));
    super(model, warn, { ...readSteadyOptions(overrides, model), options: overrides.options });
    this.progress = listener.progress;
    this.reset(overrides.parameters);
  }

  override steady(options: SteadyOptions, at: Position): void {
    this.carryOut(at, () => {
      super.steady(options, at);
      this.report({ command: "steady", steadyState: byName(this.model.variables, (index) => this.y[index]) });
    });
  }

  override setUpForesight(at?: Position): void {
    this.carryOut(at, () => super.setUpForesight());
  }

  resid(at: Position): void {
    this.carryOut(at, () => {
      this.requireParameters();
      this.listener.residuals(staticResiduals(this.model, this.applyClosedForm(), this.x, this.p));
    });
  }

  check(at: Position): void {
    this.carryOut(at, () => this.report(checkStep(this)));
  }

  stochSimul(variables: readonly string[], at?: Position): void {
    const { projection } = this.overrides;
    const report = (step: Step): void => this.report(step, variables);
    this.carryOut(at, () =>
      projection ? projectionStep(this, projection, variables, report) : stochSimul(this, variables, report),
    );
  }

  solveForesight(at: Position): void {
    this.carryOut(at, () => {
      if (!this.scenario)
        throw new SaddlepathError("invalid-value", "perfect_foresight_setup must come before the solver.");
      this.report({ command: "simul", ...solveForesight(this, this.scenario, this) });
    });
  }

  writeLatex(kind: string, at: Position): void {
    this.carryOut(at, () => {
      if (this.listener.latex) this.listener.latex(kind, this.p);
      else this.warn("no-latex", `write_latex_${kind} is carried out only by saddlepath run.`);
    });
  }

  rplot(names: readonly string[], at: Position): void {
    this.carryOut(at, () => this.listener.plot(this.series(names)));
  }

  dynatype(file: string, names: readonly string[], at: Position): void {
    this.carryOut(at, () => this.listener.save("text", file, this.series(names)));
  }

  dynasave(file: string, names: readonly string[], at: Position): void {
    this.carryOut(at, () => this.listener.save("mat", file, this.series(names)));
  }

  private series(names: readonly string[]): Series {
    const { stored } = this;
    if (!stored)
      throw new SaddlepathError("invalid-value", "Nothing has been simulated yet.", {
        hint: "Run simul, or stoch_simul with periods, first.",
      });
    return {
      paths: (names.length > 0 ? names : this.model.variables).map((name) => [name, stored.paths[name]]),
      firstPeriod: stored.firstPeriod,
    };
  }

  private carryOut(at: Position | undefined, command: () => void): void {
    this.at = at;
    locating(at, command);
  }

  private report(step: Step, variables: readonly string[] = []): void {
    if (step.command === "simul")
      this.stored = { paths: { ...step.paths, ...step.shockPaths }, firstPeriod: step.firstPeriod };
    else if ("simulation" in step) this.stored = { paths: { ...step.simulation, ...step.shockPaths }, firstPeriod: 1 };
    this.listener.step(step, { options: { ...this.options }, variables });
  }
}
