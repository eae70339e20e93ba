// Decides which nodes get a constant of their own, and cuts the work into parts that V8 will optimize.

import { nodesOf, walk, type Expr } from "../symbolic/expr.js";

/** V8 gives up on a function at about 60 kB of bytecode. One unit of weight is at most about 12 bytes. */
const HEAVIEST_PART = 2000;
/** Plain arithmetic this light, about eight operands, is written again wherever it is needed; V8 merges the copies. */
const LIGHT = 15;
/** The bytecode of a call or a power. */
const CALL_WEIGHT = 3;
/** One this heavy gets a constant even if it is needed once, to keep statements short. */
const HEAVY = 100;

/** One assignment of a generated function, such as `out[3] = …`. */
export interface WrittenValue {
  readonly place: { readonly vector: string; readonly index: number };
  readonly value: Expr;
  /** A comment at the end of the line. */
  readonly label?: string;
}

export interface OutputGroup {
  /** Comment lines above the group. */
  readonly heading: readonly string[];
  /** Nodes to compute before any of the outputs. */
  readonly first?: readonly Expr[];
  readonly outputs: readonly WrittenValue[];
}

export interface ScheduledLine {
  readonly group: OutputGroup;
  readonly value: Expr;
  /** Absent where the step defines the constant that holds `value`. */
  readonly output?: WrittenValue;
  /** The symbols and constants that it reads. */
  readonly reads: readonly Expr[];
}

export interface Schedule {
  readonly held: ReadonlySet<Expr>;
  readonly parts: readonly (readonly ScheduledLine[])[];
}

const isCall = ({ op }: Expr): boolean => op === "call" || op === "power" || op === "power-derivative";
const ownWeight = (expr: Expr): number => (isCall(expr) ? CALL_WEIGHT : expr.op === "negate" ? 0 : 1);

/** Finds the common subexpressions, and the weight of each node's own statement. */
function chooseConstants(roots: readonly Expr[]): { held: Set<Expr>; weights: Map<Expr, number> } {
  const nodes = nodesOf(roots);
  const uses = new Map<Expr, number>();
  // A negation is never held, so its uses count for its argument.
  const use = (expr: Expr): void => {
    const used = expr.op === "negate" ? expr.args[0] : expr;
    uses.set(used, (uses.get(used) ?? 0) + 1);
  };
  roots.forEach(use);
  for (const node of nodes) if (node.op !== "negate") node.args.forEach(use);

  const held = new Set<Expr>();
  const weights = new Map<Expr, number>();
  /** Those whose own statement would hold a call or a power, which take as long as a hundred products. */
  const slow = new Set<Expr>();
  for (const node of nodes) {
    if (isCall(node) || node.args.some((arg) => slow.has(arg) && !held.has(arg))) slow.add(node);
    const weight = node.args.reduce((total, arg) => total + (held.has(arg) ? 1 : weights.get(arg)!), ownWeight(node));
    weights.set(node, weight);
    if (node.op === "negate") continue;
    if (node.op === "named" || weight > HEAVY || ((weight > LIGHT || slow.has(node)) && uses.get(node)! > 1))
      held.add(node);
  }
  return { held, weights };
}

export function schedule(groups: readonly OutputGroup[]): Schedule {
  const { held, weights } = chooseConstants(groups.flatMap(({ outputs }) => outputs.map(({ value }) => value)));
  const parts: ScheduledLine[][] = [[]];
  const visited = new Set<Expr>();
  let available = new Set<Expr>();
  let partWeight = 0;

  function collectReads(expr: Expr, reads: Expr[]): Expr[] {
    if (expr.op === "symbol" || held.has(expr)) reads.push(expr);
    else for (const arg of expr.args) collectReads(arg, reads);
    return reads;
  }

  function addStep(group: OutputGroup, value: Expr, output?: WrittenValue): void {
    const reads: Expr[] = [];
    for (const root of output ? [value] : value.args) collectReads(root, reads);
    if (partWeight > HEAVIEST_PART) {
      parts.push([]);
      available = new Set();
      partWeight = 0;
    }
    const before = available.size;
    for (const read of reads) available.add(read);
    partWeight += 2 + (output && held.has(value) ? 0 : weights.get(value)!) + 2 * (available.size - before);
    if (!output) available.add(value);
    parts.at(-1)!.push({ group, value, output, reads });
  }

  for (const group of groups) {
    const defineConstants = (root: Expr): void =>
      walk(
        root,
        (expr) => visited.has(expr),
        (expr) => {
          visited.add(expr);
          if (held.has(expr)) addStep(group, expr);
        },
      );
    group.first?.forEach(defineConstants);
    for (const output of group.outputs) {
      defineConstants(output.value);
      addStep(group, output.value, output);
    }
  }
  return { held, parts };
}
