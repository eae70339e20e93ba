import { locating, type Diagnostic } from "../errors.js";
import type { Model, Position } from "../model.js";
import { byName } from "../names.js";
import type { Step } from "../results.js";
import { staticResiduals } from "../steady/residuals.js";
import type { Commands, SteadyOptions } from "./calibration.js";
import { checkStep } from "./check.js";
import type { Options } from "./options.js";
import { ModelState, type Overrides } from "./state.js";
import { stochSimulStep } from "./stoch-simul.js";

/** Hears of each result as soon as it is there. */
export interface Listener {
  step(step: Step, shown: { readonly options: Options; readonly variables: readonly string[] }): void;
  residuals(residuals: Float64Array): void;
  diagnostic(diagnostic: Diagnostic): void;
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
    this.reset(overrides.parameters);
    this.setOptions({});
  }

  override setOptions(options: Partial<Options>): void {
    super.setOptions({ ...options, ...this.overrides.options });
  }

  override steady(options: SteadyOptions, at: Position): void {
    this.report(at, [], () => {
      super.steady(options, at);
      return { command: "steady", steadyState: byName(this.model.variables, (index) => this.y[index]) };
    });
  }

  resid(at: Position): void {
    const [y, p] = [this.y.slice(), this.p.slice()];
    locating(at, () => this.requireParameters());
    this.model.static.closedForm?.evaluate(y, this.x, p);
    this.listener.residuals(staticResiduals(this.model, y, this.x, p));
  }

  check(at: Position): void {
    this.report(at, [], () => checkStep(this));
  }

  stochSimul(variables: readonly string[], at: Position): void {
    this.report(at, variables, () => stochSimulStep(this, variables));
  }

  private report(at: Position, variables: readonly string[], compute: () => Step): void {
    this.at = at;
    this.listener.step(locating(at, compute), { options: { ...this.options }, variables });
  }
}
