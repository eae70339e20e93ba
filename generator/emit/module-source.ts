import type { Identifiers } from "./identifiers.js";

/** A function whose body is plain JavaScript. `build` puts types around it; `run` evaluates it as it is. */
export interface FunctionSource {
  readonly name: string;
  readonly doc?: string;
  readonly parameters: readonly { readonly name: string; readonly type: string }[];
  readonly body: string;
}

/** What fills one of the templates. */
export class ModuleSource {
  readonly functions: FunctionSource[] = [];
  /** The value of each constant that the template declares. */
  readonly constants = new Map<string, string>();
  /** The runtime's functions that the bodies call. */
  readonly imports = new Set<string>();
  /** Modules that it imports besides those of its template. Each exports a constant with its own name. */
  readonly siblings: string[] = [];
  /** The length of the vector that carries values between the parts of a long function. */
  carried = 0;
  identifiers: Identifiers | undefined;

  /** `name` is the file's, without its ending. */
  constructor(
    readonly name: string,
    readonly template = name,
  ) {}
}
