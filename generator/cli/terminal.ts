import { SaddlepathError, type Diagnostic } from "../../runtime/core/errors.js";
import { formatDiagnostic } from "../../runtime/report/diagnostic.js";
import { styleFor } from "../../runtime/report/style.js";

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** For news beside the results, so that standard output holds those alone. */
export function tell(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function printDiagnostic(diagnostic: Diagnostic): void {
  process.stderr.write(`${formatDiagnostic(diagnostic, styleFor(process.stderr, process.env)).trimEnd()}\n\n`);
}

/** Any failure in the one shape that the command line shows. SADDLEPATH_DEBUG=1 lets an unexpected one through. */
export function asFailure(error: unknown): SaddlepathError {
  if (error instanceof SaddlepathError) return error;
  if (process.env.SADDLEPATH_DEBUG) throw error;
  return new SaddlepathError("internal", `saddlepath failed: ${error instanceof Error ? error.message : error}`, {
    hint: "This is a fault in saddlepath, not in your file. SADDLEPATH_DEBUG=1 shows where it happened.",
  });
}
