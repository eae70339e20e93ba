import { runCheck } from "./check.js";
import type { DATA_RUNNERS } from "./data/runners.js";
import type { POLICY_RUNNERS } from "./policy/runners.js";
import { runResid } from "./resid.js";
import type { Run } from "./run.js";
import { runSimul } from "./simul.js";
import { runSteady } from "./steady.js";
import { runResol, runStochSimul } from "./stoch-simul.js";
import { runRplot, runSave } from "./stored-series.js";
import { runParameters, runSaveValues } from "./values.js";
import { runWriteLatex } from "./write-latex.js";

export type Runners = Readonly<Record<string, (run: Run, request: never) => void>>;

/** With those of data/ and policy/, every command. Its name here is the key of its descriptor in the generator. */
export const RUNNERS = {
  steady: runSteady,
  resid: runResid,
  check: runCheck,
  stoch_simul: runStochSimul,
  resol: runResol,
  parameters: runParameters,
  save_values: runSaveValues,
  simul: runSimul,
  rplot: runRplot,
  save: runSave,
  write_latex: runWriteLatex,
} satisfies Runners;

type AllRunners = typeof RUNNERS & typeof DATA_RUNNERS & typeof POLICY_RUNNERS;

export type CommandName = keyof AllRunners;

/** What a command takes, beyond the options in force. */
export type CommandRequest<Name extends CommandName> = AllRunners[Name] extends (run: Run) => void
  ? Record<string, never>
  : AllRunners[Name] extends (run: Run, request: infer Request) => void
    ? Request
    : never;
