// Runs MATLAB code as far as it is known, and writes code for the rest. Functions are written out where they are called.

import { LIMITS, figure } from "../parse/limits.js";
import type { Context } from "../symbolic/context.js";
import { fold, symbolsOf, type Expr, type SymbolExpr } from "../symbolic/expr.js";
import { Arithmetic } from "./arithmetic.js";
import { isLocal, stemOf, type Instruction, type JumpLabel } from "./code.js";
import type { Companions, Unit } from "./companions.js";
import { elementStem, merged, type Meet } from "./merge.js";
import type { Surroundings } from "./surroundings.js";
import { Beyond, reshaped, stringValue, structOf, type Scalar, type Struct, type Value } from "./values.js";

type Variables = Map<string, Value>;

/** The conditions whose outcome is known on the present path. */
type Facts = ReadonlyMap<Expr, boolean>;

/** A place where paths meet. */
export interface Join {
  readonly label: JumpLabel;
  /** The number of scopes in force there. */
  readonly depth: number;
  readonly arrivals: { readonly scopes: Variables[]; readonly moves: Instruction[]; readonly facts: Facts }[];
  /** What held before the paths parted. */
  readonly facts: Facts;
}

export interface Frame {
  readonly unit?: Unit;
  readonly globals: Set<string>;
  readonly counts?: { readonly inputs: number; readonly outputs: number };
  /** Where `break`, `continue` and `return` lead. */
  readonly exits: { break?: Join; continue?: Join; return?: () => void };
}

/** Ends an attempt. */
export class Abandoned {}

/** A larger expression gets a local, so that no line is long and no printer recurses deeply. */
const LARGEST_EXPRESSION = 150;

/** An instruction costs this many steps, which keeps generated code to a size that can be loaded. */
const INSTRUCTION_STEPS = 10;

/** A test is repeated soon or never. */
const MOST_FACTS = 8;

export class Machine {
  readonly math: Arithmetic;
  code: Instruction[] = [];
  isReachable = true;
  /** The globals, the outermost variables, and then those of each function being run. */
  scopes: Variables[] = [new Map(), new Map()];
  frames: Frame[] = [{ globals: new Set(), exits: {} }];
  /** Where an error leads, innermost last. */
  handlers: ((error: Struct) => void)[] = [];
  fail: Surroundings["fail"] = (message, at) => this.surroundings.fail(message, at);
  /** The statement being run, and a name for what it computes. */
  at = 0;
  stem = "value";
  /** Where statements were passed over. */
  readonly skipped = new Set<number>();
  /** The files that it has loaded. */
  readonly loaded = new Set<string>();
  /** In an attempt, code that we cannot run abandons it. */
  isStrict = false;
  steps = 0;
  /** Instructions written, and jumps whose taking depends on numbers. */
  written = 0;
  undecided = 0;
  /** How often an assignment has enlarged an array. */
  growths = 0;
  private facts: Facts = new Map();
  private joins: Join[] = [];
  private locals = 0;
  private readonly changing = new Set<Expr>();
  private readonly sizeOf = fold<number>((_, sizes) => sizes.reduce((total, size) => total + size, 1));

  constructor(
    readonly context: Context,
    readonly companions: Companions,
    readonly surroundings: Surroundings,
  ) {
    this.math = new Arithmetic(context.graph);
  }

  get frame(): Frame {
    return this.frames.at(-1)!;
  }

  spend(steps: number): void {
    if ((this.steps += steps) <= LIMITS.matlabSteps) return;
    this.context.problems.fatal(
      "limit",
      `The MATLAB code takes more than ${figure(LIMITS.matlabSteps)} steps.`,
      this.at,
    );
  }

  emit(step: Instruction): void {
    if (!this.isReachable) return;
    this.spend(INSTRUCTION_STEPS);
    this.written++;
    this.code.push(step);
  }

  /** Writes an instruction after which nothing runs. */
  end(step: Instruction): void {
    this.emit(step);
    this.isReachable = false;
  }

  /** A `changing` one is set again and again, as in a loop. */
  local(stem: string, kind: "helper" | "array" = "helper", isChanging = kind === "array"): SymbolExpr {
    const symbol = this.context.graph.symbol(kind, `${stem}#${++this.locals}`);
    if (isChanging) this.changing.add(symbol);
    return symbol;
  }

  /** The element's present value, kept safe from later assignments. With `isNamed`, under this stem in any case. */
  hold(element: Scalar, stem = this.stem, isNamed = false): Scalar {
    if (typeof element === "number") return element;
    if (this.surroundings.hold) return this.surroundings.hold(element, stem);
    if (element.op === "symbol" && this.isFixed(element) && (!isNamed || !isLocal(element) || stemOf(element) === stem))
      return element;
    const target = this.local(stem);
    this.emit({ type: "assign", target, value: element });
    const parts = this.math.complexParts.get(element);
    if (parts) this.math.complexParts.set(target, parts);
    return target;
  }

  bounded(element: Scalar): Scalar {
    return typeof element === "object" && this.sizeOf(element) > LARGEST_EXPRESSION ? this.hold(element) : element;
  }

  /** The same for a whole value. */
  kept(value: Value, stem: string, isNamed = false): Value {
    const each = (elements: readonly Scalar[]): Scalar[] =>
      elements.map((element, k) =>
        typeof element === "number"
          ? element
          : this.hold(element, elementStem(stem, k, elements.length), isNamed && elements.length === 1),
      );
    if (value.kind === "matrix")
      return value.elements.every((element) => typeof element === "number")
        ? value
        : reshaped(value, value.rows, value.columns, each(value.elements));
    if (value.kind === "selection") return { ...value, elements: each(value.elements), kept: each(value.kept) };
    if (value.kind === "cell") return { ...value, elements: value.elements.map((entry) => this.kept(entry, stem)) };
    if (value.kind !== "struct") return value;
    const fields = new Map([...value.fields].map(([name, field]) => [name, this.kept(field, name)]));
    return { kind: "struct", fields, live: value.live?.copy?.() ?? value.live };
  }

  /** Undefined for a name that is no variable. */
  lookUp(name: string): Value | undefined {
    const depth = this.depthOf(name);
    return this.scopes[depth].get(name) ?? this.presetAt(depth, name);
  }

  presetAt(depth: number, name: string): Value | undefined {
    return depth <= 1 ? this.surroundings.preset(name, depth === 0) : undefined;
  }

  /** The value must be one that is kept. */
  bind(name: string, value: Value): void {
    if (value instanceof Beyond) value.at ??= this.at;
    const depth = this.depthOf(name);
    if (depth > 1 || !this.surroundings.intercept?.(name, value, depth === 0)) this.scopes[depth].set(name, value);
  }

  /** Writes what `body` writes into a list of its own. */
  inside(body: () => void): Instruction[] {
    const outer = this.code;
    const inner: Instruction[] = (this.code = []);
    try {
      body();
    } finally {
      this.code = outer;
    }
    return inner;
  }

  /** The same for the body of a function of the generated code, of which nothing is known afterwards. */
  apart(body: () => void): Instruction[] {
    const { facts } = this;
    const inner = this.inside(body);
    this.facts = facts;
    return inner;
  }

  copyOfScopes(depth = this.scopes.length): Variables[] {
    const scopes = this.scopes.slice(0, depth).map((variables) => new Map(variables));
    this.spend(scopes.reduce((total, { size }) => total + size, 0) >> 4);
    return scopes;
  }

  /** Runs both branches, unless the condition is known. */
  branch(condition: Scalar, ifTrue: () => void, ifFalse: () => void = () => {}): void {
    if (typeof condition === "number") return (condition === 0 ? ifFalse : ifTrue)();
    if (this.facts.has(condition)) return (this.facts.get(condition) ? ifTrue : ifFalse)();
    if (!this.isReachable) return;
    const join: Join = { label: { name: "" }, depth: this.scopes.length, arrivals: [], facts: this.facts };
    const before = this.copyOfScopes();
    const isLasting = symbolsOf([condition]).every((symbol) => this.isFixed(symbol));
    const arm = (holds: boolean, body: () => void): Instruction[] => {
      this.facts = isLasting ? new Map([...join.facts].slice(-MOST_FACTS)).set(condition, holds) : join.facts;
      return this.inside(() => (body(), this.arrive(join)));
    };
    if (++this.undecided > LIMITS.nesting)
      this.context.problems.fatal("limit", 'An "if" has too many branches.', this.at);
    const first = arm(true, ifTrue);
    [this.scopes, this.isReachable] = [before, true];
    const second = arm(false, ifFalse);
    this.undecided--;
    this.isReachable = true;
    // Where no code can be written, two branches that only compute become a choice between their values.
    if (this.surroundings.hold && join.arrivals.length === 2)
      return this.meet(join, ([a, b]) => this.math.choose(condition, a, b));
    this.emit({ type: "if", condition, ifTrue: first, ifFalse: second });
    this.meet(join);
  }

  /** Runs code that `jump` may leave early. A `loop` is left in no other way. */
  withJoin(
    name: string,
    body: (join: Join) => void,
    { type = "block", comment }: { type?: "block" | "loop"; comment?: string } = {},
  ): void {
    if (!this.isReachable) return;
    const join: Join = { label: { name }, depth: this.scopes.length, arrivals: [], facts: this.facts };
    this.joins.push(join);
    const inner = this.inside(() => (body(join), type === "block" && this.arrive(join)));
    this.joins.pop();
    this.code.push({ type, label: join.label, comment, body: inner });
    this.meet(join);
  }

  jump(join: Join): void {
    if (!this.isReachable) return;
    this.arrive(join);
    this.code.push({ type: "exit", label: join.label });
    this.isReachable = false;
  }

  /** Runs `body`, and undoes all of it if it gives up. */
  attempt(body: () => void, isStrict: boolean): boolean {
    const { code, isReachable, undecided, frame, at, fail, facts } = this;
    const [length, scopes, frames, handlers, joins] = [
      code.length,
      this.copyOfScopes(),
      [...this.frames],
      [...this.handlers],
      [...this.joins],
    ];
    const [arrivals, exits, wasStrict] = [joins.map((join) => join.arrivals.length), { ...frame.exits }, this.isStrict];
    try {
      this.isStrict ||= isStrict;
      body();
      return true;
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      code.length = length;
      joins.forEach((join, k) => (join.arrivals.length = arrivals[k]));
      Object.assign(frame.exits, { break: undefined, continue: undefined }, exits);
      Object.assign(this, { code, isReachable, undecided, at, fail, facts, scopes, frames, handlers, joins });
      return false;
    } finally {
      this.isStrict = wasStrict;
    }
  }

  /** MATLAB's `error`. */
  raise(message: string, identifier = ""): void {
    const handler = this.handlers.at(-1);
    if (handler) handler(structOf({ message: stringValue(message), identifier: stringValue(identifier) }));
    else this.fail(message, this.at);
  }

  private isFixed(symbol: SymbolExpr): boolean {
    return isLocal(symbol) ? !this.changing.has(symbol) : !this.surroundings.isChangeable(symbol);
  }

  private depthOf(name: string): number {
    return this.frame.globals.has(name) ? 0 : this.scopes.length - 1;
  }

  private arrive({ arrivals, depth }: Join): void {
    if (!this.isReachable) return;
    arrivals.push({ scopes: this.copyOfScopes(depth), moves: [], facts: this.facts });
    this.code.push({ type: "block", body: arrivals.at(-1)!.moves });
  }

  private meet({ arrivals, depth, facts }: Join, chosen?: Meet): void {
    this.facts = arrivals.length === 1 ? arrivals[0].facts : facts;
    this.isReachable = arrivals.length > 0;
    if (arrivals.length < 2) return void (this.scopes = arrivals[0]?.scopes ?? this.scopes.slice(0, depth));
    const meet: Meet = (elements, stem) => {
      const target = this.local(stem);
      this.spend(elements.length);
      arrivals.forEach(({ moves }, k) => moves.push({ type: "assign", target, value: this.math.expr(elements[k]) }));
      return target;
    };
    this.scopes = Array.from({ length: depth }, (_, level) => {
      const names = new Set(arrivals.flatMap(({ scopes }) => [...scopes[level].keys()]));
      const valuesOf = (name: string): (Value | undefined)[] =>
        arrivals.map(({ scopes }) => scopes[level].get(name) ?? this.presetAt(level, name));
      return new Map([...names].map((name) => [name, merged(valuesOf(name), name, chosen ?? meet, this.at)]));
    });
  }
}
