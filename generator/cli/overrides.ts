import { resolve } from "node:path";
import type { EstimationOptions } from "../../runtime/commands/data/estimation.js";
import type { ProjectionRequest } from "../../runtime/commands/projection.js";
import type { SessionOverrides } from "../../runtime/commands/session.js";
import type { StochSimulOptions } from "../../runtime/commands/stoch-simul-options.js";
import { warning, type Diagnostic } from "../../runtime/core/errors.js";
import type { FilterOptions } from "../../runtime/estimation/options.js";
import { requireSampler } from "../../runtime/sampling/plan.js";
import type { Translation } from "../translate.js";
import { usageError, type Invocation } from "./arguments.js";
import { readProjection } from "./projection-flags.js";

type Overrides = Omit<SessionOverrides, "projection" | "parameters"> & { readonly projection?: ProjectionRequest };

/** What the flags other than --set fix, whatever the file says. */
export function readOverrides(call: Invocation, report: (diagnostic: Diagnostic) => void): Overrides {
  const drawn = call.text("seed") === "random" ? Math.floor(Math.random() * 2 ** 31) : undefined;
  if (drawn !== undefined)
    report({ severity: "note", code: "seed", message: `The seed is ${drawn}; --seed ${drawn} repeats this run.` });
  if (call.has("no-mode") && call.has("find-mode"))
    throw usageError("--no-mode and --find-mode contradict each other.");
  const names = call.all("set").flatMap((text) => [...call.listsByName("set", [text]).keys()]);
  for (const name of new Set(names.filter((own, k) => names.indexOf(own) < k)))
    report(
      warning("repeated-value", `--set gives ${name} more than once, and only the last counts.`, {
        hint: `To compare values, list them: run --set ${name}=0.5,0.9.`,
      }),
    );
  const [data, sampler] = [call.text("data"), call.text("sampler")];
  call.integer("workers", 1);
  const options: Partial<StochSimulOptions & FilterOptions & EstimationOptions> = {
    datafile: data === undefined ? undefined : resolve(data),
    modeCompute: call.has("no-mode") ? 0 : call.has("find-mode") ? 1 : undefined,
    draws: call.integer("draws", 0),
    chains: call.integer("chains", 1),
    sampler: sampler === undefined ? undefined : requireSampler(sampler, "--sampler"),
    resumes: call.has("resume") || undefined,
    order: call.integer("order", 1),
    irf: call.integer("irf", 0),
    periods: call.integer("periods", 0),
    qzCriterium: call.positive("cutoff"),
    seed: drawn ?? call.integer("seed", 0),
  };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return {
    variables: call.has("vars") ? call.names("vars") : undefined,
    guess: call.numbersByName("guess"),
    options: Object.fromEntries(given),
    projection: readProjection(call),
  };
}

/** Data that no command reads would be passed over in silence. */
export function requireDataCommands(call: Invocation, { analyzed }: Translation): void {
  if (call.has("data") && !(analyzed.data?.hasCommands && analyzed.data.observed.length > 0))
    throw usageError(`--data serves estimation and calib_smoother, and ${analyzed.file} has neither.`);
}
