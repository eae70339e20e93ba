import type { POLICY_RUNNERS } from "../../../../runtime/commands/policy/runners.js";
import type { CommandRequest } from "../../../../runtime/commands/runners.js";
import type { CallRole } from "../../../matlab/code.js";
import type { Command } from "../../../parse/syntax.js";
import type { Symbolic } from "../../calls.js";
import type { ProgramBuilder } from "../../mod/program-builder.js";

/** What the statements so far have said of policy and surprises. */
export interface PolicyNotes {
  free?: readonly string[];
  hasWeights?: boolean;
  hasNews?: boolean;
  /** Whether the last solution was by perfect foresight. */
  isForesight?: boolean;
  /** The last period with a surprise, and the length of OccBin's last simulation. */
  lastSurprise?: number;
  occbinPeriods?: number;
}

export const notesOf = ({ prepared }: ProgramBuilder): PolicyNotes => (prepared.policy ??= {});

export function runPolicy<Name extends keyof typeof POLICY_RUNNERS>(
  program: ProgramBuilder,
  role: CallRole,
  command: Name,
  request: Symbolic<CommandRequest<Name>>,
  at: number,
): void {
  program.hasPolicyCommands = true;
  program.run(role, command, request, at);
}

export function warnOfUnusedSurprises(program: ProgramBuilder, { name, at }: Command): void {
  if (notesOf(program).lastSurprise)
    program.context.problems.warning(
      "shocks-ignored",
      `${name} leaves out shocks(surprise), which serves only occbin_solver.`,
      at,
      "For news under perfect foresight, write shocks(learnt_in=…).",
    );
}
