import { optionalFunction } from "./arguments.js";
import { warning, type Diagnostic, type Warn } from "./errors.js";

export interface WarningOption {
  /** Hears warnings, also those of later simulations. By default they go to the console. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

/** A solver may run thousands of times, so the console hears no more than this from one. */
const MOST_ON_CONSOLE = 20;

export function warnerFor({ onWarning }: WarningOption): Warn {
  optionalFunction(onWarning, "onWarning");
  const shown = new Set<string>();
  return (...details) => {
    const found = warning(...details);
    if (onWarning) return onWarning(found);
    if (shown.has(found.message) || shown.size >= MOST_ON_CONSOLE) return;
    shown.add(found.message);
    console.warn("saddlepath: %s", found.hint ? `${found.message} ${found.hint}` : found.message);
  };
}
