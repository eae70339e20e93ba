// Instructions as JavaScript statements.

import * as stateRoutines from "../../runtime/state/routines.js";
import {
  bodiesOf,
  everyInstruction,
  isLocal,
  readsOf,
  stemOf,
  writesOf,
  type Argument,
  type Instruction,
  type JumpLabel,
} from "../matlab/code.js";
import { symbolsOf, type Expr, type SymbolExpr } from "../symbolic/expr.js";
import { JavaScriptPrinter } from "./javascript.js";
import type { ModuleSource } from "./module-source.js";
import { commentText, literal } from "./text.js";

type Code = readonly Instruction[];

/** Where symbols live. */
export interface Dialect {
  reference(symbol: SymbolExpr): string;
  target(symbol: SymbolExpr): string;
  /** Whether locals are variables of the function, which it must declare. */
  readonly declaresLocals: boolean;
}

/** A name for each local: its stem, with a number from the second on. */
export function localNames(code: Code, isFree: (name: string) => boolean = () => true): Map<Expr, string> {
  const [names, taken, counts] = [new Map<Expr, string>(), new Set<string>(), new Map<string, number>()];
  const steps = everyInstruction(code);
  for (const local of [
    ...steps.flatMap((step) => [...("unknowns" in step ? (step.unknowns ?? []) : []), ...writesOf(step)]),
    ...symbolsOf(steps.flatMap(readsOf)),
  ]) {
    if (!isLocal(local) || names.has(local)) continue;
    const stem = stemOf(local)
      .replace(/\W/g, "_")
      .replace(/^(?=\d|$)/, "_");
    let [name, count] = [stem, counts.get(stem) ?? 1];
    while (taken.has(name) || !isFree(name)) name = `${stem}_${++count}`;
    counts.set(stem, count);
    taken.add(name);
    names.set(local, name);
  }
  return names;
}

const isBraced = (step: Instruction): boolean => step.type !== "block" || step.label !== undefined;

/** A local is declared where it is first set, unless code outside those braces needs it. */
function planLocals(code: Code): { read: Set<Expr>; hoisted: Set<Expr>; reassigned: Set<Expr> } {
  const [read, hoisted, reassigned] = [new Set<Expr>(), new Set<Expr>(), new Set<Expr>()];
  const homes = new Map<Expr, { isOpen: boolean }>();
  function visit(steps: Code, scope: { isOpen: boolean }): void {
    for (const step of steps) {
      for (const symbol of symbolsOf([...readsOf(step), ...(step.type === "store" ? [step.target] : [])]).filter(
        isLocal,
      )) {
        read.add(symbol);
        if (!homes.get(symbol)?.isOpen) hoisted.add(symbol);
      }
      for (const body of bodiesOf(step)) {
        const inner = isBraced(step) ? { isOpen: true } : scope;
        if (step.type === "compute") for (const unknown of step.unknowns ?? []) homes.set(unknown, inner);
        visit(body, inner);
        inner.isOpen = inner === scope;
      }
      for (const symbol of step.type === "store" ? [] : writesOf(step).filter(isLocal)) {
        if (!homes.has(symbol)) homes.set(symbol, scope);
        else (homes.get(symbol)!.isOpen ? reassigned : hoisted).add(symbol);
      }
    }
  }
  visit(code, { isOpen: true });
  return { read, hoisted, reassigned };
}

export function statementsOf({ imports }: ModuleSource, code: Code, dialect: Dialect): string {
  const printer = new JavaScriptPrinter(imports, (expr) =>
    expr.op === "symbol" ? dialect.reference(expr) : undefined,
  );
  const { read, hoisted, reassigned } = planLocals(code);
  const declared = new Set(hoisted);
  const labels = new Map<JumpLabel, string>();
  const used = new Set<JumpLabel>();
  const listOf = (args: readonly Argument[]): string =>
    args.map((arg) => literal(arg, (value) => ("op" in value ? printer.value(value as Expr) : undefined))).join(", ");
  const imported = (name: string): string => (imports.add(name), name);
  const pattern = (symbols: readonly SymbolExpr[]): string =>
    `[${symbols
      .map((symbol) => (read.has(symbol) ? dialect.target(symbol) : ""))
      .join(", ")
      .replace(/[, ]+$/, "")}]`;

  function keywordFor(symbols: readonly SymbolExpr[]): string {
    const fresh = symbols.filter((symbol) => isLocal(symbol) && !declared.has(symbol));
    for (const symbol of fresh) declared.add(symbol);
    return !dialect.declaresLocals || fresh.length === 0
      ? ""
      : fresh.some((symbol) => reassigned.has(symbol))
        ? "let "
        : "const ";
  }

  function compute({ routine, targets, args, unknowns, body }: Instruction & { type: "compute" }): string {
    const equations = !unknowns
      ? ""
      : dialect.declaresLocals
        ? `(${pattern(unknowns)}) => {\n${block(body!)}\n}, `
        : `(trial) => {\n${pattern(unknowns)} = trial;\n${block(body!)}\n}, `;
    const wanted = targets.filter((target) => read.has(target));
    const apart = wanted.some((target) => hoisted.has(target))
      ? wanted.filter((target) => keywordFor([target]) !== "")
      : [];
    const declaration = apart.length > 0 ? `let ${apart.map(dialect.target).join(", ")};\n` : "";
    return `${declaration}${keywordFor(wanted)}${pattern(targets)} = ${imported(routine)}(${equations}${listOf(args)});`;
  }

  /** `loop` is the innermost one, which a bare `break` leaves. */
  function statement(step: Instruction, loop?: JumpLabel): string {
    switch (step.type) {
      case "assign":
        return `${keywordFor([step.target])}${dialect.target(step.target)} = ${printer.value(step.value)};`;
      case "if": {
        const [ifTrue, ifFalse] = [step.ifTrue, step.ifFalse].map((branch) => block(branch, loop));
        if (ifTrue === "") return `if (!(${printer.condition(step.condition)})) {\n${ifFalse}\n}`;
        const isChain = step.ifFalse.length === 1 && step.ifFalse[0].type === "if";
        return `if (${printer.condition(step.condition)}) {\n${ifTrue}\n}${ifFalse && (isChain ? ` else ${ifFalse}` : ` else {\n${ifFalse}\n}`)}`;
      }
      case "call":
        return Object.hasOwn(stateRoutines, step.method)
          ? `${imported(step.method)}(state, ${listOf(step.args)});`
          : `state.${step.method}(${listOf(step.args)});`;
      case "return":
        return step.values ? `return [${listOf(step.values)}];` : "return;";
      case "fail":
        return `throw new ${imported("SaddlepathError")}(${listOf([step.code, step.message, { at: step.at, hint: step.hint }])});`;
      case "block":
      case "loop": {
        if (step.label) labels.set(step.label, `${step.label.name}_${labels.size + 1}`);
        const body = block(step.body, step.type === "loop" ? step.label : loop);
        const label = step.label && used.has(step.label) ? `${labels.get(step.label)}: ` : "";
        const comment = step.comment ? `\n// ${commentText(step.comment)}\n` : "";
        return (
          comment + (isBraced(step) ? `${label}${step.type === "loop" ? "for (;;) " : ""}{\n${body}\n}` : `${body}\n`)
        );
      }
      case "exit":
        return step.label === loop ? "break;" : `break ${(used.add(step.label), labels.get(step.label))};`;
      case "array": {
        const [first] = step.elements;
        const isEven = step.elements.length > 1 && step.elements.every((entry) => entry === first);
        const array = isEven
          ? `new Float64Array(${step.elements.length}).fill(${printer.value(first)})`
          : `Float64Array.of(${listOf(step.elements)})`;
        return `${keywordFor([step.target])}${dialect.target(step.target)} = ${array};`;
      }
      case "store":
        return `${imported("setElement")}(${listOf([step.target, step.index, step.value])});`;
      case "compute":
        return compute(step);
    }
  }

  const block = (steps: Code, loop?: JumpLabel): string => steps.map((step) => statement(step, loop)).join("\n");
  const early = dialect.declaresLocals
    ? ([...hoisted] as SymbolExpr[]).map(
        (symbol) => `let ${dialect.target(symbol)} = ${symbol.kind === "array" ? "new Float64Array(0)" : "NaN"};`,
      )
    : [];
  return [...early, block(code)].join("\n");
}
