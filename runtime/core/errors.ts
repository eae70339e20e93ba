import type { Position } from "./model.js";

/** The exit code of the command line for each error code. */
export const EXIT_CODES = {
  syntax: 1,
  "undeclared-name": 1,
  "duplicate-name": 1,
  "misplaced-name": 1,
  "unused-variable": 1,
  "equation-count": 1,
  "unassigned-parameter": 1,
  "not-linear": 1,
  "invalid-covariance": 1,
  "invalid-value": 1,
  macro: 1,
  limit: 1,
  "invalid-argument": 2,
  file: 2,
  "contract-version": 2,
  cancelled: 2,
  unsolvable: 3,
  "steady-state": 3,
  indeterminacy: 3,
  "no-stable-solution": 3,
  "rank-condition": 3,
  "singular-model": 3,
  "not-differentiable": 3,
  "no-convergence": 3,
  "explosive-path": 3,
  unsupported: 4,
  internal: 70,
} as const;

/** The `code` of a `SaddlepathError`. */
export type ErrorCode = keyof typeof EXIT_CODES;

/** The one shape of every error, warning and note. */
export interface Diagnostic extends Partial<Position> {
  readonly severity: "error" | "warning" | "note";
  readonly code: string;
  /** The first line stands alone; further lines give the evidence. */
  readonly message: string;
  /** What to try. */
  readonly hint?: string;
  /** The text of the line in question. */
  readonly sourceLine?: string;
}

/** A generalized eigenvalue. An infinite one has `re` and `modulus` Infinity. */
export interface Root {
  readonly re: number;
  readonly im: number;
  readonly modulus: number;
}

/** The numbers behind a failure. */
export interface Evidence {
  readonly roots?: readonly Root[];
  readonly explosiveRoots?: number;
  readonly forwardVariables?: readonly string[];
  /** Largest first; `equation` counts from 1. */
  readonly residuals?: readonly { readonly equation: number; readonly residual: number }[];
  /** Of a perfect-foresight simulation. */
  readonly period?: number;
  /** The variables' values where the failure happened. */
  readonly values?: Readonly<Record<string, number>>;
}

export interface ErrorDetails {
  readonly at?: Position;
  readonly hint?: string;
  readonly evidence?: Evidence;
  /** Everything that the failing stage found, where that is more than this error. */
  readonly diagnostics?: readonly Diagnostic[];
}

/** Every failure that saddlepath expects: of the file, of the call, or of the model. */
export class SaddlepathError extends Error {
  override readonly name = "SaddlepathError";
  readonly code: ErrorCode;
  readonly evidence: Evidence;
  readonly diagnostics: readonly Diagnostic[];

  constructor(code: ErrorCode, message: string, { at, hint, evidence = {}, diagnostics }: ErrorDetails = {}) {
    super(message);
    this.code = code;
    this.evidence = evidence;
    this.diagnostics = diagnostics ?? [
      { severity: "error", code, message, file: at?.file, line: at?.line, column: at?.column, hint },
    ];
  }
}

export type Warn = (code: string, message: string, details?: Pick<ErrorDetails, "at" | "hint">) => void;

/** Runs a command, and gives its place to a failure that has none of its own. */
export function locating<Result>(at: Position | undefined, command: () => Result): Result {
  try {
    return command();
  } catch (error) {
    if (!(error instanceof SaddlepathError) || error.diagnostics[0].line !== undefined) throw error;
    throw new SaddlepathError(error.code, error.message, {
      at,
      hint: error.diagnostics[0].hint,
      evidence: error.evidence,
    });
  }
}

export function warning(...[code, message, { at, hint } = {}]: Parameters<Warn>): Diagnostic {
  return { severity: "warning", code, message, file: at?.file, line: at?.line, column: at?.column, hint };
}

/** Whether the failure says that the model has no solution, where the file and the call are sound. */
export function isUnsolvable(error: unknown): error is SaddlepathError {
  return error instanceof SaddlepathError && EXIT_CODES[error.code] === EXIT_CODES.unsolvable;
}

/** Turns a failure into a warning, for a run that goes on without what failed. */
export function warnOfFailure(warn: Warn, { diagnostics: [found] }: SaddlepathError, consequence: string): void {
  const { code, message, hint, file, line, column } = found;
  warn(code, `${message}\n${consequence}`, { hint, at: line === undefined ? undefined : { file, line, column } });
}
