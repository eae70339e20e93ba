import { locating, type Diagnostic } from "../errors.js";
import type { Model, Position } from "../model.js";
import { byName } from "../names.js";
import type { Progress } from "../progress.js";
import type { Step } from "../results.js";
import { staticResiduals } from "../steady/residuals.js";
import type { Commands, SteadyOptions } from "./calibration.js";
import { checkStep } from "./check.js";
import type { Options } from "./options.js";
import { ModelState, type Overrides } from "./state.js";
import { stochSimul } from "./stoch-simul.js";

/** Hears of each result as soon as it is there. */
export interface Listener {
  step(step: Step, shown: { readonly options: Options; readonly variables: readonly string[] }): void;
  residuals(residuals: Float64Array): void;
  diagnostic(diagnostic: Diagnostic): void;
  readonly progress?: Progress;
}

/** What the caller fixes, whatever the file says. */
export interface SessionOverrides {
  readonly parameters?: Overrides;
  readonly options?: Partial<Options>;
}

/** Carries out a file's commands. */
export class Session extends ModelState implements Commands {
  /** The command being carried out. */
  private at: Position | undefined;

  constructor(
    model: Model,
    private readonly listener: Listener,
    private readonly overrides: SessionOverrides = {},
  ) {
    super(model, (code, message, { at = this.at, hint } = {}) =>
      listener.diagnostic({
        severity: "warning",
        code,
        message,
        file: at?.file,
        line: at?.line,
        column: at?.column,
        hint,
      }),
    );
    this.progress = listener.progress;
    this.reset(overrides.parameters);
    this.setOptions({});
  }

  override setOptions(options: Partial<Options>): void {
    super.setOptions({ ...options, ...this.overrides.options });
  }

  override steady(options: SteadyOptions, at: Position): void {
    this.carryOut(at, () => {
      super.steady(options, at);
      this.report({ command: "steady", steadyState: byName(this.model.variables, (index) => this.y[index]) });
    });
  }

  resid(at: Position): void {
    this.carryOut(at, () => {
      const [y, p] = [this.y.slice(), this.p.slice()];
      this.requireParameters();
      this.model.static.closedForm?.evaluate(y, this.x, p);
      this.listener.residuals(staticResiduals(this.model, y, this.x, p));
    });
  }

  check(at: Position): void {
    this.carryOut(at, () => this.report(checkStep(this)));
  }

  stochSimul(variables: readonly string[], at: Position): void {
    this.carryOut(at, () => stochSimul(this, variables, (step) => this.report(step, variables)));
  }

  private carryOut(at: Position, command: () => void): void {
    this.at = at;
    locating(at, command);
  }

  private report(step: Step, variables: readonly string[] = []): void {
    this.listener.step(step, { options: { ...this.options }, variables });
  }
}
