// Root finding. The equations become a function of the generated code. Tolerances are passed over: roots are found to rounding.

import type { Expr, SymbolExpr } from "../../symbolic/expr.js";
import { asHandle, type BuiltIn, type BuiltIns } from "../call.js";
import { everyInstruction } from "../code.js";
import { caught } from "../evaluate.js";
import type { Machine } from "../machine.js";
import { elementStem } from "../merge.js";
import {
  Beyond,
  EMPTY,
  Mistake,
  asMatrix,
  matrixOf,
  scalar,
  structOf,
  type Matrix,
  type Scalar,
  type Value,
} from "../values.js";

interface Root {
  readonly root: Matrix;
  readonly residuals: Matrix;
  /** 1 if it was found, and otherwise negative. */
  readonly flag: Scalar;
}

function findRoot(
  machine: Machine,
  routine: "fsolve" | "fzero",
  callee: Value | undefined,
  guess: Value | undefined,
  extra: readonly Value[],
): Root {
  const { math, stem, handlers, undecided } = machine;
  const [handle, start] = [asHandle(machine, callee), asMatrix(guess)];
  const shape = routine === "fzero" ? scalar(0) : start;
  const count = shape.elements.length;
  if (start.elements.length === 0 || (routine === "fzero" && start.elements.length > 2))
    throw new Mistake("a search for a root from no proper start");
  const localsFor = (name: string, length: number): SymbolExpr[] =>
    Array.from({ length }, (_, k) => machine.local(elementStem(name, k, length)));
  const unknowns = localsFor(handle.inputs?.[0]?.replace("~", "") || "x", count);
  const before = machine.copyOfScopes();
  const outsideDomain: Expr[] = [];
  let equations = EMPTY;
  let failure: Beyond | undefined;
  // A point at which the equations call `error` is outside their domain.
  machine.handlers = [];
  const { fail } = machine;
  machine.fail = () => machine.end({ type: "return", values: outsideDomain });
  const wasReachable = machine.isReachable;
  const body = machine.apart(() => {
    failure = caught(
      () => (equations = asMatrix(handle.call([matrixOf(shape.rows, shape.columns, unknowns), ...extra], 1)[0])),
    );
    machine.end({ type: "return", values: equations.elements.map((element) => math.expr(element)) });
  });
  const after = machine.scopes;
  Object.assign(machine, { handlers, fail, undecided, scopes: before, isReachable: wasReachable });
  // A statement of the equations that stops the run says more than that their value is missing.
  const stop =
    failure &&
    everyInstruction(body).find((step) => step.type === "fail" || (step.type === "call" && step.method === "stop"));
  if (stop) machine.end(stop);
  if (failure) throw failure;
  const leavesValues = before.some((variables, level) =>
    [...(after[level] ?? [])].some(([name, value]) => value !== (variables.get(name) ?? machine.presetAt(level, name))),
  );
  if (routine === "fzero" && equations.elements.length !== 1) throw new Mistake("fzero of several equations");
  outsideDomain.push(...equations.elements.map(() => math.expr(NaN)));
  const [roots, residuals, flag] = [
    localsFor(stem, count),
    localsFor("residual", equations.elements.length),
    machine.local("flag"),
  ];
  machine.emit({
    type: "compute",
    routine,
    targets: [...roots, ...residuals, flag],
    args: [start.elements],
    unknowns,
    body,
  });
  // What the equations leave in globals is what they compute at the root.
  if (leavesValues) handle.call([matrixOf(shape.rows, shape.columns, roots), ...extra], 1);
  return {
    root: matrixOf(shape.rows, shape.columns, roots),
    residuals: matrixOf(equations.rows, equations.columns, residuals),
    flag,
  };
}

/** Code that does not ask whether a root was found must not go on without one. */
function requireFound(machine: Machine, name: string, { flag }: Root): void {
  machine.branch(machine.math.compare("<", flag, 0), () =>
    machine.raise(`${name} finds no root from its starting values.`),
  );
}

const searching =
  (routine: "fsolve" | "fzero"): BuiltIn =>
  ([callee, guess, , ...extra], machine, outputs) => {
    const found = findRoot(machine, routine, callee, guess, extra);
    if (outputs < 2) requireFound(machine, routine, found);
    return [
      found.root,
      found.residuals,
      scalar(found.flag),
      new Beyond(`the report of ${routine}`),
      new Beyond("the Jacobian that fsolve gives"),
    ];
  };

/** These give 0 for success. `first` is the place of the first extra argument. */
const withFailureCode =
  (name: string, first: number, failed: number): BuiltIn =>
  (args, machine, outputs) => {
    const found = findRoot(machine, "fsolve", args[0], args[1], args.slice(first));
    if (outputs < 2) requireFound(machine, name, found);
    return [
      found.root,
      scalar(machine.math.choose(machine.math.compare(">", found.flag, 0), 0, failed)),
      found.residuals,
    ];
  };

/** Any field may be set in it later. */
const options: BuiltIn = () => structOf({});

export const SOLVERS: BuiltIns = {
  fsolve: searching("fsolve"),
  fzero: searching("fzero"),
  csolve: withFailureCode("csolve", 5, 4),
  dynare_solve: withFailureCode("dynare_solve", 3, 1),
  optimset: options,
  optimoptions: options,
};
