import type { CommandName, CommandRequest } from "../../../runtime/commands/runners.js";
import type { SteadyOptions } from "../../../runtime/core/calibration.js";
import type { ErrorCode } from "../../../runtime/core/errors.js";
import type { Position } from "../../../runtime/core/model.js";
import type { GivenOptions } from "../../../runtime/core/options.js";
import { Workspace } from "../../matlab/workspace.js";
import type { Expression, Option } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import type { Expr, SymbolExpr } from "../../symbolic/expr.js";
import { callOf, runOf, type ArgumentsOf, type CalibrationMethod, type Symbolic } from "../calls.js";
import { lowerExpression, type Scope } from "../lower.js";
import type { Hazard } from "../matlab/hazards.js";
import type { CallRole, Instruction } from "../model.js";
import type { OptionRules } from "./option-rules.js";
import { readOptions } from "./options.js";
import { outsideScope } from "./outside-scope.js";

export interface ProgramSettings {
  /** Go on past MATLAB code that could change a result. */
  readonly skipMatlab: boolean;
  /** Where the last statement stands that computes a result, or −1. */
  readonly lastResult: number;
  readonly linear: boolean;
  /** The parameters that steady_state_model sets. */
  readonly computedParameters: ReadonlySet<string>;
}

/** The file's program as it is read, statement by statement. */
export class ProgramBuilder {
  instructions: Instruction[] = [];
  readonly workspace: Workspace;
  readonly assignedParameters = new Set<string>();
  /** Where MATLAB statements were passed over. */
  readonly skipped = new Set<number>();
  /** Whether code that we do not run could change a result. */
  hasHazard = false;
  /** Set once a statement ends the program: nothing after it would run. */
  stopped = false;
  /** Where the blocks begin that are being read: a loop runs its end before its start. */
  readonly openBlocks: number[] = [];
  /** The order last given, and the highest at which a command solves. */
  lastOrder: number | undefined;
  highestOrder = 1;
  private undecidedChoices = 0;
  private readonly scope: Scope;

  constructor(
    readonly context: Context,
    readonly settings: ProgramSettings,
  ) {
    this.workspace = new Workspace(context, (target, value) => this.assign(target, value));
    this.scope = outsideScope(this.workspace);
  }

  /** An expression of Dynare's outside the model block. Throws `Beyond` if it needs MATLAB code that we do not run. */
  value(expression: Expression): Expr {
    return lowerExpression(this.context, this.scope, expression);
  }

  position(at: number): Position {
    return this.context.problems.source.locate(at);
  }

  /** Reads a statement's options, and stops the program at one that we cannot honour. */
  options<Options>(rules: OptionRules<Options>, options: readonly Option[]): Partial<Options> {
    const { values, unsupported } = readOptions(this.context, rules, options);
    if (unsupported) this.stop(`The option ${unsupported.name} is not supported.`, unsupported.at);
    return values;
  }

  /** Options stay in force for later commands, so they are set apart from the command itself. */
  setOptions(options: GivenOptions): void {
    if (typeof options.order === "number") this.lastOrder = options.order;
    if (Object.keys(options).length > 0) this.call("setting", "setOptions", options);
  }

  setSteadyOptions(options: SteadyOptions): void {
    if (Object.keys(options).length > 0) this.call("setting", "setSteadyOptions", options);
  }

  assign(target: SymbolExpr, value: Expr): void {
    if (target.kind === "parameter") this.assignedParameters.add(target.name);
    if (!this.stopped) this.instructions.push({ type: "assign", target, value });
  }

  /** Sets a parameter and MATLAB's copy of it. The copy stays behind when steady_state_model changes the parameter. */
  setParameter(parameter: SymbolExpr, value: Expr): void {
    this.assign(parameter, value);
    if (!this.settings.computedParameters.has(parameter.name)) this.workspace.variables.delete(parameter.name);
    else this.workspace.set(parameter.name, { rows: 1, columns: 1, elements: [parameter] });
  }

  isUnassignedParameter(name: string): boolean {
    return this.context.names.kindOf(name) === "parameter" && !this.assignedParameters.has(name);
  }

  call<Method extends CalibrationMethod>(role: CallRole, method: Method, ...args: ArgumentsOf<Method>): void {
    if (!this.stopped) this.instructions.push(callOf(role, method, ...args));
  }

  run<Name extends CommandName>(
    role: CallRole,
    command: Name,
    request: Symbolic<CommandRequest<Name>>,
    at: number,
  ): void {
    if (!this.stopped) this.instructions.push(runOf(role, command, request, this.position(at)));
  }

  /** An `if` that the generated program decides. */
  choose(condition: Expr, at: number, ...branches: [ifTrue: () => void, ifFalse: () => void]): void {
    if (++this.undecidedChoices > 100) this.context.problems.fatal("limit", 'An "if" has too many branches.', at);
    const outer = this.instructions;
    const [ifTrue, ifFalse] = branches.map((read) => {
      this.instructions = [];
      this.stopped = false;
      read();
      return { instructions: this.instructions, stopped: this.stopped };
    });
    this.undecidedChoices--;
    this.instructions = outer;
    this.stopped = ifTrue.stopped && ifFalse.stopped;
    if (ifTrue.instructions.length + ifFalse.instructions.length === 0) return;
    outer.push({ type: "if", condition, ifTrue: ifTrue.instructions, ifFalse: ifFalse.instructions });
  }

  /** Ends the run with an error. The results that come before this place are still given. */
  stop(
    message: string,
    at: number,
    hint?: string,
    code: ErrorCode = "unsupported",
    role: CallRole = "computation",
  ): void {
    this.call(role, "stop", code, message, this.position(at), ...((hint ? [hint] : []) as [string?]));
    this.stopped = role !== "defaults";
  }

  /** MATLAB's `return`. */
  finish(at: number): void {
    if (this.undecidedChoices > 0) this.stop("Whether the file ends here depends on a parameter.", at, "Use @#if.");
    this.stopped = true;
  }

  /** Whether a statement that computes a result can still run after this place. */
  resultFollows(at: number): boolean {
    return this.settings.lastResult > (this.openBlocks[0] ?? at);
  }

  hazard({ message, hint, at, computes }: Hazard): void {
    this.hasHazard ||= computes === true || this.resultFollows(at);
    if (this.settings.skipMatlab) {
      this.context.problems.warning(
        "matlab-skipped",
        `${message} It is skipped, so results may differ from Dynare's.`,
        at,
      );
    } else {
      // After the last result it matters only to the model's defaults, and only if those are the values at the end.
      const role = computes || this.resultFollows(at) ? "computation" : "defaults";
      const text = computes ? message : `${message} That could change the results.`;
      this.stop(text, at, `${hint} --skip-matlab goes on without it.`, "unsupported", role);
    }
  }
}
