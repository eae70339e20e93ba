// A loop is written out turn by turn where that is short, or where only that resolves its names. Otherwise it stays a loop.

import { LIMITS, figure } from "../parse/limits.js";
import type { Control } from "../parse/matlab-syntax.js";
import type { Expr, SymbolExpr } from "../symbolic/expr.js";
import { flatten, type CodeBlock } from "./blocks.js";
import { caught, evaluate } from "./evaluate.js";
import { execute } from "./execute.js";
import { picked } from "./indexing.js";
import { Abandoned, type Join, type Machine } from "./machine.js";
import { merged, type Meet } from "./merge.js";
import { inArray, pickedOpenly, settled } from "./open-indices.js";
import { RANGE_SLACK, conditionOf } from "./operators.js";
import {
  Beyond,
  EMPTY,
  asMatrix,
  asScalar,
  known,
  requireKnown,
  scalar,
  sizeOfValue,
  type Matrix,
  type Scalar,
  type Struct,
  type Value,
} from "./values.js";

type Loop = CodeBlock["sections"][number];

/** Past so many instructions or steps, writing a loop out is given up, if it can stay a loop. */
const SHORT = { instructions: 200, steps: 100_000 };
/** Each round finds more of what changes from turn to turn. A chain of so many dependent variables is unheard of. */
const MOST_ROUNDS = 12;
/** A longer vector that changes is kept in one array. */
const MOST_LOCALS = 12;
/** A loop of the generated code that takes more turns never ends. */
const MOST_TURNS = 1e7;
/** About what a statement costs when it is written out. */
const STEPS_PER_STATEMENT = 50;

function runTurn(machine: Machine, { body }: Loop, exit: Join): void {
  const { exits } = machine.frame;
  const outer = { ...exits };
  exits.break = exit;
  if (!flatten(body).some((item) => item.type === "control" && item.word === "continue")) execute(machine, body);
  else machine.withJoin("turn", (join) => ((exits.continue = join), execute(machine, body)));
  Object.assign(exits, { break: outer.break, continue: outer.continue });
}

/** `next` sets up a turn, and says whether there is one. */
function writeOut(machine: Machine, loop: Loop, next: (turn: number) => boolean, mayGiveUp: boolean): void {
  const { written, steps } = machine;
  machine.withJoin("loop", (exit) => {
    for (let turn = 0; machine.isReachable && next(turn); turn++) {
      const isLong = machine.written - written > SHORT.instructions || machine.steps - steps > SHORT.steps;
      if (mayGiveUp && turn > 1 && (isLong || (exit.arrivals.length > 0 && loop.head.word === "while")))
        throw new Abandoned();
      machine.spend(1);
      runTurn(machine, loop, exit);
    }
  });
}

/** Gives locals to all that `samples`, the values at the end of earlier rounds, show to change. */
function loosen(machine: Machine, samples: readonly Map<string, Value>[][], changing: Set<Scalar>): void {
  const meet: Meet = ([start], stem) => {
    const target = machine.local(stem, "helper", true);
    machine.emit({ type: "assign", target, value: machine.math.expr(start) });
    changing.add(target);
    return target;
  };
  machine.scopes.forEach((variables, level) => {
    for (const name of new Set(samples.flatMap((scopes) => [...scopes[level].keys()]))) {
      const start = variables.get(name) ?? machine.presetAt(level, name);
      const later = samples.flatMap((scopes) => scopes[level].get(name) ?? []);
      if (later.every((value) => value === start)) continue;
      const needsArray = (value: Value): boolean =>
        value.kind === "matrix" &&
        value.type !== "char" &&
        (value.array !== undefined || value.elements.length > MOST_LOCALS);
      const isAlike = (value: Value): boolean =>
        start?.kind === "matrix" &&
        value.kind === "matrix" &&
        value.rows === start.rows &&
        value.columns === start.columns;
      const fitsArray = level > 0 && later.some(needsArray) && later.every(isAlike);
      variables.set(
        name,
        fitsArray ? inArray(machine, start as Matrix, name) : merged([start, ...later], name, meet, machine.at),
      );
    }
  });
}

/** Sets the locals for the next turn. False if something changes that has none. */
function carryOver(machine: Machine, head: readonly Map<string, Value>[], changing: ReadonlySet<Scalar>): boolean {
  const { math } = machine;
  let isWhole = true;
  const meet: Meet = ([target, value]) => {
    if (changing.has(target)) machine.emit({ type: "assign", target: target as SymbolExpr, value: math.expr(value) });
    else isWhole = false;
    return target;
  };
  const hasUnknown = (value: Value, old: Value): boolean =>
    value instanceof Beyond
      ? !(old instanceof Beyond)
      : value.kind === "struct" &&
        [...value.fields].some(([name, field]) => hasUnknown(field, (old as Struct).fields.get(name) ?? EMPTY));
  machine.scopes.forEach((variables, level) => {
    for (const [name, value] of variables) {
      const old = head[level].get(name);
      if (old === value || old instanceof Beyond) continue;
      if (
        old?.kind === "matrix" &&
        old.array &&
        value.kind === "matrix" &&
        value.rows === old.rows &&
        value.columns === old.columns
      )
        machine.emit({
          type: "array",
          target: old.array,
          elements: value.elements.map((element) => math.expr(element)),
        });
      else if (old === undefined || hasUnknown(merged([old, value], name, meet, machine.at), old)) isWhole = false;
    }
  });
  return isWhole;
}

/** Writes a loop of the generated code. Both functions take the number of turns so far. */
function keepAsLoop(
  machine: Machine,
  loop: Loop,
  isStrict: boolean,
  goesOn: (turn: Expr) => Scalar,
  valueAt?: (turn: Expr) => Value,
): boolean {
  const { math } = machine;
  const samples: Map<string, Value>[][] = [];
  const at = machine.context.problems.source.locate(loop.head.at);
  const round = (): void => {
    const changing = new Set<Scalar>();
    const turn = machine.local("turn", "helper", true);
    machine.emit({ type: "assign", target: turn, value: math.expr(0) });
    loosen(machine, samples, changing);
    const head = machine.copyOfScopes();
    const body = (exit: Join): void => {
      let condition: Scalar = 0;
      if (caught(() => (condition = goesOn(turn)))) throw new Abandoned();
      machine.branch(math.not(condition), () => machine.jump(exit));
      machine.branch(math.compare(">=", turn, MOST_TURNS), () =>
        machine.end({
          type: "fail",
          code: "limit",
          message: `This loop takes more than ${figure(MOST_TURNS)} turns.`,
          at,
        }),
      );
      if (loop.head.name) machine.bind(loop.head.name, machine.kept(valueAt!(turn), loop.head.name));
      runTurn(machine, loop, exit);
      if (!machine.isReachable) return;
      machine.emit({ type: "assign", target: turn, value: math.expr(math.add(turn, 1)) });
      if (carryOver(machine, head, changing)) return;
      samples.push(machine.copyOfScopes());
      throw new Abandoned();
    };
    machine.withJoin("loop", body, { type: "loop" });
  };
  for (let tried = 0; tried === samples.length && tried < MOST_ROUNDS; tried++)
    if (machine.attempt(round, isStrict)) return true;
  return false;
}

function runWhile(machine: Machine, loop: Loop): void {
  const holds = (): Scalar => conditionOf(machine, evaluate(machine, loop.head.value!));
  const isKnownToHold = (): boolean => {
    let condition: Scalar = 0;
    if (caught(() => (condition = holds())) || typeof condition !== "number") throw new Abandoned();
    return condition !== 0;
  };
  if (
    machine.attempt(() => writeOut(machine, loop, isKnownToHold, true), false) ||
    [true, false].some((isStrict) => keepAsLoop(machine, loop, isStrict, holds))
  )
    return;
  throw new Beyond("this loop, whose names, sizes or statements change in a way that depends on numbers");
}

function runFor(machine: Machine, loop: Loop): void {
  const { math } = machine;
  const { name, value } = loop.head as Required<Control>;
  const bounds =
    value.type === "range"
      ? value.args.map((arg) => machine.hold(asScalar(evaluate(machine, arg)), "bound"))
      : undefined;
  const [from, step, to] = bounds?.length === 2 ? [bounds[0], 1, bounds[1]] : (bounds ?? []);
  const list = bounds ? undefined : requireKnown(machine.kept(settled(machine, evaluate(machine, value)), name));
  const count = list
    ? sizeOfValue(list)[1]
    : math.add(math.call("floor", math.add(math.divide(math.subtract(to, from), step), RANGE_SLACK)), 1);
  const valueAt = (turn: Scalar): Value => {
    if (!list) return scalar(math.add(from, math.multiply(turn, step)));
    if (list.kind !== "matrix" && list.kind !== "cell") return list;
    const subscripts = [undefined, scalar(math.add(turn, 1))];
    return typeof turn === "number" ? picked(list, subscripts) : pickedOpenly(machine, asMatrix(list), subscripts);
  };
  const next = (turn: number): boolean => turn < known(count) && (machine.bind(name, valueAt(turn)), true);
  const { growths } = machine;
  const isKnown = typeof count === "number";
  if (step === 0 || (isKnown && machine.attempt(() => writeOut(machine, loop, next, true), false))) return;
  const turns = machine.hold(count, "turns");
  if (
    list?.kind !== "cell" &&
    machine.growths === growths &&
    keepAsLoop(machine, loop, true, (turn) => math.compare("<", turn, turns), valueAt)
  )
    return;
  if (!isKnown) throw new Beyond("this loop, whose length depends on a parameter while its names or sizes change");
  const { steps } = machine;
  // The first turns show what all would cost, loops inside this one included.
  const nextIfAffordable = (turn: number): boolean => {
    const perTurn = turn === 0 ? flatten(loop.body).length * STEPS_PER_STATEMENT : (machine.steps - steps) / turn;
    if (machine.steps + perTurn * (count - turn) > LIMITS.matlabSteps) throw new Abandoned();
    return next(turn);
  };
  if (machine.attempt(() => writeOut(machine, loop, nextIfAffordable, false), false)) return;
  if (machine.isStrict) throw new Abandoned();
  throw new Beyond("this loop, which is too long to write out, and cannot stay a loop");
}

export function runLoop(machine: Machine, loop: Loop): void {
  if (loop.head.word === "while") runWhile(machine, loop);
  else runFor(machine, loop);
}
