import type { CommandName, CommandRequest } from "../../../runtime/commands/runners.js";
import type { SteadyOptions } from "../../../runtime/core/calibration.js";
import type { ErrorCode } from "../../../runtime/core/errors.js";
import type { Position } from "../../../runtime/core/model.js";
import type { GivenOptions } from "../../../runtime/core/options.js";
import type { Item } from "../../matlab/blocks.js";
import type { CallRole, Instruction } from "../../matlab/code.js";
import type { Companions } from "../../matlab/companions.js";
import { Machine } from "../../matlab/machine.js";
import type { Hazard } from "../../matlab/surroundings.js";
import { Beyond, asMatrix, scalar, type Scalar } from "../../matlab/values.js";
import type { Expression, Option } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import type { Expr, SymbolExpr } from "../../symbolic/expr.js";
import { callOf, runOf, type ArgumentsOf, type CalibrationMethod, type Symbolic } from "../calls.js";
import { DataDeclarations, noteSources } from "../commands/data/declarations.js";
import type { HomotopyEntry } from "../commands/homotopy.js";
import type { PolicyNotes } from "../commands/policy/notes.js";
import type { SeriesRows } from "../commands/series-files.js";
import { lowerExpression, type Scope } from "../lower.js";
import { matlabValues } from "../matlab/dynare-expression.js";
import { programSurroundings } from "../matlab/program-surroundings.js";
import type { LastResult } from "../matlab/results.js";
import type { AnalyzedConstraint } from "../model.js";
import type { WrittenPlanner } from "../rewrites/planner.js";
import type { OptionRules } from "./option-rules.js";
import { readOptions } from "./options.js";
import { namedOutside, outsideScope } from "./outside-scope.js";
import type { WrittenTiming } from "./written-timing.js";

export interface ProgramSettings {
  /** Go on past MATLAB code that could change a result. */
  readonly skipMatlab: boolean;
  /** Where the last statement stands that computes a result, or −1. */
  readonly lastResult: number;
  /** The same for the last that a model's defaults can end at. */
  readonly lastSolution: number;
  readonly hasEstimation: boolean;
  /** The shocks of `varexo_det`. */
  readonly announced: readonly string[];
  readonly linear: boolean;
  readonly planner?: WrittenPlanner;
  readonly multipliers: readonly string[];
  readonly constraints?: readonly AnalyzedConstraint[];
  /** The parameters that steady_state_model sets. */
  readonly computedParameters: ReadonlySet<string>;
  /** The names that the steady-state file sets outside itself. */
  readonly leftBySteadyState: readonly string[];
  readonly loadedBySteadyState: readonly string[];
  readonly timing: () => WrittenTiming;
}

/** The file's program as it is read, statement by statement. */
export class ProgramBuilder {
  readonly machine: Machine;
  readonly assignedParameters = new Set<string>();
  /** Parameters whose copy in the workspace MATLAB code has changed, with the place. */
  readonly shadowed = new Map<string, number>();
  /** Whether code that we do not run could change a result. */
  hasHazard = false;
  hasPolicyCommands = false;
  /** Where the outermost statement being read begins: a loop runs its end before its start. */
  outermost = 0;
  /** The options given so far, and the highest order at which a command solves. */
  knownOptions: GivenOptions = {};
  highestOrder = 1;
  /** Counts the statements that change the run, so that a copy of Dynare's structures can tell that it is old. */
  moment = 0;
  lastResult: LastResult | undefined;
  lastList: readonly string[] = [];
  simulated: { readonly periods: number; readonly isForesight: boolean; readonly hasStart?: boolean } | undefined;
  /** What blocks have prepared for later commands. */
  readonly prepared: {
    homotopy?: HomotopyEntry[];
    homotopyMode?: number;
    homotopySteps?: number;
    initialShocks?: Scalar[];
    savedFiles?: string[];
    series?: SeriesRows;
    history?: "given" | "smoothed";
    policy?: PolicyNotes;
  } = {};
  readonly data = new DataDeclarations();
  private readonly scope: Scope;
  private knownTiming: WrittenTiming | undefined;
  private readonly top: Instruction[];

  constructor(
    readonly context: Context,
    readonly settings: ProgramSettings,
    companions: Companions,
    foreign: (item: Item) => void,
  ) {
    this.machine = new Machine(context, companions, programSurroundings(this, foreign));
    this.machine.frame.exits.return = () => this.finish();
    this.top = this.machine.code;
    this.scope = outsideScope(this.machine);
  }

  get timing(): WrittenTiming {
    return (this.knownTiming ??= this.settings.timing());
  }

  /** Whether a statement has ended the program: nothing after it would run. */
  get stopped(): boolean {
    return !this.machine.isReachable;
  }

  /** An expression of Dynare's outside the model block. Throws `Beyond` if it needs MATLAB code that we do not run. */
  value(expression: Expression): Expr {
    return lowerExpression(this.context, this.scope, expression);
  }

  /** One that may be a vector, as a shock's values may. */
  vector(expression: Expression): Expr[] {
    const { machine } = this;
    if (expression.type === "name" && !namedOutside(machine, expression)) return [this.value(expression)];
    const { rows, columns, elements } = asMatrix(
      matlabValues(machine, expression, (name) => namedOutside(machine, name))[0],
    );
    if (rows > 1 && columns > 1) throw new Beyond("code that takes a matrix for a list of values");
    return elements.map((element) => machine.math.expr(element));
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
    this.knownOptions = { ...this.knownOptions, ...options };
    if (Object.keys(options).length > 0) this.call("setting", "setOptions", options);
  }

  setSteadyOptions(options: SteadyOptions): void {
    if (Object.keys(options).length > 0) this.call("setting", "setSteadyOptions", options);
  }

  assign(target: SymbolExpr, value: Expr): void {
    if (target.kind === "parameter") this.assignedParameters.add(target.name);
    if (target.kind !== "parameter") this.moment++;
    this.machine.emit({ type: "assign", target, value });
  }

  /** Sets a parameter and MATLAB's copy of it. The copy stays behind when steady_state_model changes the parameter. */
  setParameter(parameter: SymbolExpr, value: Expr): void {
    this.assign(parameter, value);
    if (this.data.observed.length > 0) noteSources(this, parameter.name, value);
    const [, variables] = this.machine.scopes;
    this.shadowed.delete(parameter.name);
    if (!this.settings.computedParameters.has(parameter.name)) variables.delete(parameter.name);
    else variables.set(parameter.name, this.machine.kept(scalar(parameter), parameter.name));
  }

  isUnassignedParameter(name: string): boolean {
    return this.context.names.kindOf(name) === "parameter" && !this.assignedParameters.has(name);
  }

  call<Method extends CalibrationMethod>(role: CallRole, method: Method, ...args: ArgumentsOf<Method>): void {
    this.act(role, callOf(role, method, ...args));
  }

  run<Name extends CommandName>(
    role: CallRole,
    command: Name,
    request: Symbolic<CommandRequest<Name>>,
    at: number,
  ): void {
    this.act(role, runOf(role, command, request, this.position(at)));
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
    if (role !== "defaults") this.machine.isReachable = false;
  }

  /** MATLAB's `return`. */
  finish(): void {
    if (this.machine.code !== this.top) this.machine.emit({ type: "return" });
    this.machine.isReachable = false;
  }

  /** Whether a statement that computes a result can still run after the one being read. */
  resultFollows(): boolean {
    return this.settings.lastResult > this.outermost;
  }

  hazard({ message, hint, at, computes }: Hazard): void {
    this.hasHazard ||= computes === true || this.resultFollows();
    if (this.settings.skipMatlab) {
      this.context.problems.warning(
        "matlab-skipped",
        `${message} It is skipped, so results may differ from Dynare's.`,
        at,
      );
    } else {
      // After the last result it matters only to the model's defaults, and only if those are the values at the end.
      const role = computes || this.resultFollows() ? "computation" : "defaults";
      const text = computes ? message : `${message} That could change the results.`;
      this.stop(text, at, `${hint} --skip-matlab goes on without it.`, "unsupported", role);
    }
  }

  private act(role: CallRole, step: Instruction): void {
    const isSolving =
      role !== "setting" &&
      role !== "defaults" &&
      role !== "observation" &&
      !(step.type === "call" && step.method === "stop");
    const stale = isSolving && this.settings.loadedBySteadyState.find((name) => this.machine.companions.isSaved(name));
    if (stale) {
      const message = `The steady state loads ${stale}, which code before this line saves. saddlepath writes no such file.`;
      this.hazard({ message, hint: "Hand the values over as parameters.", at: this.machine.at, computes: true });
    }
    this.machine.emit(step);
    if (role === "defaults" || role === "observation") return;
    this.moment++;
    if (role === "setting") return;
    if (role === "computation" && this.lastResult) this.lastResult = { ...this.lastResult, loglinear: false };
    for (const name of this.settings.leftBySteadyState)
      for (const variables of this.machine.scopes.slice(0, 2))
        variables.set(name, new Beyond(`code that reads ${name}, which the steady-state file sets`, this.machine.at));
  }
}
