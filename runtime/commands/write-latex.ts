import type { Run } from "./run.js";

/** `kind` is what follows `write_latex_` in the command. */
export function runWriteLatex({ state, host }: Run, { kind }: { readonly kind: string }): void {
  if (host.latex) host.latex(kind, state.p);
  else state.warn("no-latex", `write_latex_${kind} is carried out only by saddlepath run.`);
}
