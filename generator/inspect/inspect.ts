import { invalidArgument, requireObject, requireString } from "../../runtime/core/arguments.js";
import { SaddlepathError, warning, type Diagnostic } from "../../runtime/core/errors.js";
import type { Equation, Model } from "../../runtime/core/model.js";
import { didYouMean, unsignedZero } from "../../runtime/core/names.js";
import { steadyPoint, type Point } from "../../runtime/core/point.js";
import { ModelState, type Overrides } from "../../runtime/state/state.js";
import { readSteadyOptions } from "../../runtime/state/steady-options.js";
import type { AnalyzedEquation, AnalyzedModel } from "../analyze/model.js";
import { dynamicLayout, staticLayout } from "../emit/layout.js";
import { createDifferentiator } from "../symbolic/differentiate.js";
import { symbolsOf, varies, type Expr, type SymbolExpr } from "../symbolic/expr.js";
import { LONGEST_FORMULA, formula } from "../symbolic/formula.js";
import { derivativesByOrder } from "../symbolic/higher-derivatives.js";
import { latexWriter } from "../symbolic/latex.js";
import { timedName } from "../symbolic/print.js";
import { createTidier } from "../symbolic/readable.js";
import { valuesOf } from "../symbolic/value.js";
import { localsIn } from "./latex-files.js";
import { structureOf, type Structure } from "./structure.js";
import { verifyDerivatives, type Verification } from "./verify.js";

export interface InspectRequest {
  /** Derivatives up to this order are shown: 1 by default, or 2 or 3. */
  readonly order?: number;
  /** Only this equation: its number from 1, or its `name` tag. */
  readonly equation?: number | string;
  /** Only derivatives in this variable or shock, such as "k(-1)"; or in all of several, such as "k(-1),e". A
   * parameter shows how the equations and their derivatives move with it. */
  readonly wrt?: string;
  /** The long-run model, not the dynamic one. */
  readonly static?: boolean;
  readonly verify?: boolean;
  readonly parameters?: Overrides;
  readonly guess?: Overrides;
}

export interface Formula {
  /** In the model's own notation. */
  readonly formula: string;
  readonly latex: string;
  readonly value: number;
}

export interface InspectedEquation extends Equation {
  readonly number: number;
  /** The left side minus the right: what is differentiated. */
  readonly residual: Formula;
  /** Each symmetric derivative stands once. `notation` is its name in LaTeX. */
  readonly derivatives: readonly (Formula & { readonly wrt: readonly string[]; readonly notation: string })[];
}

/** What `inspect` gives, and what the command prints with `--format json`. */
export interface Inspection {
  readonly formatVersion: number;
  readonly model: string;
  readonly file: string;
  readonly part: "dynamic" | "static";
  readonly valuesAt: "steady-state" | "initial-guess";
  readonly structure: Structure;
  /** The model's local variables, where a formula would be too long without them. */
  readonly locals: readonly (Formula & { readonly name: string; readonly notation: string })[];
  readonly equations: readonly InspectedEquation[];
  readonly verification?: Verification;
  readonly diagnostics: readonly Diagnostic[];
}

const INSPECTION_VERSION = 1;

/** The steady state, or else the initial guess and why. */
function findPoint(model: Model, options: InspectRequest): { point: Point; failure?: SaddlepathError } {
  requireObject(options.parameters ?? {}, "parameters");
  const fixed = readSteadyOptions(options, model);
  const state = new ModelState(model, undefined, fixed);
  let failure: SaddlepathError;
  try {
    state.loadDefaults(options.parameters ?? {});
    return { point: state.findSteadyState() };
  } catch (error) {
    if (!(error instanceof SaddlepathError) || error.code === "invalid-argument") throw error;
    failure = error;
  }
  try {
    // The file may have stopped at a command, after all that the steady state needs.
    if (failure.code === "unsupported") return { point: state.findSteadyState(), failure };
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    failure = error;
  }
  const { y, x, p } = state;
  for (const [index, value] of fixed.guess ?? []) y[index] = value;
  model.static.closedForm?.evaluate(y, x, p);
  model.static.fillAuxiliaries?.(y, x, p);
  return { point: { y, x, p }, failure };
}

function chooseRows(equations: readonly AnalyzedEquation[], wanted: number | string | undefined): number[] {
  if (!["undefined", "number", "string"].includes(typeof wanted))
    throw invalidArgument("equation", "a number or a name", wanted);
  const names = equations.map(({ description }) => description.name);
  const rows = [...names.keys()].filter(
    (row) => wanted === undefined || names[row] === wanted || `${row + 1}` === `${wanted}`,
  );
  if (rows.length > 0) return rows;
  const suggestion = didYouMean(
    `${wanted}`,
    names.filter((name) => name !== undefined),
  );
  throw new SaddlepathError("invalid-argument", `The model has no equation "${wanted}".${suggestion}`, {
    hint: `Give a number from 1 to ${names.length}, or an equation's name tag.`,
  });
}

function chooseSymbols(equations: readonly AnalyzedEquation[], wrt: string | undefined): string[] {
  requireString(wrt ?? "", "wrt");
  const known = symbolsOf(equations.map(({ residual }) => residual)).filter(
    (symbol) => varies(symbol) || symbol.kind === "parameter",
  );
  return (wrt?.split(",") ?? []).map((written) => {
    const [, name, lag = 0] = /^(.*?)(?:\(([+-]?\d+)\))?$/s.exec(written.replace(/\s/g, ""))!;
    const wanted = timedName({ name, lag: Number(lag) });
    if (known.some((symbol) => timedName(symbol) === wanted)) return wanted;
    const dates = known.filter((symbol) => symbol.name === name).map(timedName);
    throw new SaddlepathError(
      "invalid-argument",
      `No equation has "${/\w\s+\w/.test(written) ? written.trim() : wanted}".${didYouMean(wanted, known.map(timedName))}`,
      {
        hint:
          dates.length > 0
            ? `There are: ${dates.join(", ")}. Longer leads and lags go by their auxiliary variables.`
            : undefined,
      },
    );
  });
}

/** A model's structure, and its derivatives as formulas and as values. */
export function inspectModel(analyzed: AnalyzedModel, model: Model, options: InspectRequest): Inspection {
  const { order = 1 } = options;
  const all = options.static ? analyzed.staticEquations : analyzed.equations;
  const [rows, wanted] = [chooseRows(all, options.equation), chooseSymbols(all, options.wrt)];
  const { point, failure } = findPoint(model, options);
  const isSteady = failure === undefined || failure.code === "unsupported";

  const layout = options.static ? staticLayout(analyzed) : dynamicLayout(analyzed);
  const z = steadyPoint(point);
  const vectors: Record<string, Float64Array> = {
    point: z,
    steady: z.subarray(2 * point.y.length),
    values: point.y,
    shocks: point.x,
    parameters: point.p,
  };
  const valueOf = valuesOf((symbol) => vectors[layout.placeOf(symbol).vector][layout.placeOf(symbol).index]);
  const [tidy, latex] = [createTidier(), latexWriter(analyzed.labels, !options.static)];
  const shown: Expr[] = [];
  const write = (expr: Expr, tidied = tidy(expr)): Formula => {
    shown.push(tidied);
    return { formula: formula(tidied, LONGEST_FORMULA), latex: latex(tidied), value: unsignedZero(valueOf(expr)!) };
  };
  const byParameters = wanted.filter((name) => analyzed.parameters.includes(name));
  const isVarying = (symbol: SymbolExpr): boolean =>
    varies(symbol) || (symbol.kind === "parameter" && byParameters.includes(symbol.name));
  const columnOf = (symbol: SymbolExpr): number => {
    const { vector, index } = layout.placeOf(symbol);
    // Parameters come first: a derivative in a variable may hold a guarded power, which has none in its exponent.
    return index + (vector === "shocks" ? point.y.length : vector === "parameters" ? -point.p.length : 0);
  };
  const gradientOf = byParameters.length > 0 ? createDifferentiator(analyzed.graph, isVarying) : analyzed.gradientOf;
  const chosen = { ...analyzed, gradientOf, equations: rows.map((row) => all[row]) };
  const orders = derivativesByOrder(chosen, order + byParameters.length, columnOf, isVarying);
  const count = (names: readonly string[], name: string): number => names.filter((own) => own === name).length;
  const equations = rows.map((row, k) => ({
    number: row + 1,
    ...all[row].description,
    residual: write(all[row].residual),
    derivatives: orders
      .flatMap((byRow) => byRow[k])
      .map((derivative) => ({ ...derivative, wrt: derivative.symbols.map(timedName) }))
      .filter(({ wrt }) => wanted.every((name) => count(wrt, name) >= count(wanted, name)))
      .map(({ wrt, symbols, value }) => ({
        wrt,
        notation: `\\frac{\\partial${wrt.length > 1 ? `^${wrt.length}` : ""} F_{${row + 1}}}{${symbols.map((symbol) => `\\partial ${latex(symbol)}`).join(" \\, ")}}`,
        ...write(value),
      })),
  }));
  const consequence = isSteady ? "Values are those in force where the file stops." : "Values are at the initial guess.";
  return {
    formatVersion: INSPECTION_VERSION,
    model: model.name,
    file: model.file,
    part: options.static ? "static" : "dynamic",
    valuesAt: isSteady ? "steady-state" : "initial-guess",
    structure: structureOf(model),
    locals: localsIn(shown).map((local) => ({
      name: local.name,
      notation: latex(local),
      ...write(local, local.args[0]),
    })),
    equations,
    ...(options.verify && { verification: verifyDerivatives(model, point) }),
    diagnostics: failure ? [warning(failure.code, `${consequence} ${failure.message}`)] : [],
  };
}
