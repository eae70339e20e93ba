import type { Runners } from "../runners.js";
import { runOccbin, runOccbinGraph, runWriteRegimes } from "./occbin.js";
import { runSimpleRule } from "./simple-rule.js";
import { runExpectationErrors, runExtendedPath } from "./surprises.js";
import { runWelfare } from "./welfare.js";

/** The commands of policy, constraints and surprises. A run that has none does not load them. */
export const POLICY_RUNNERS = {
  planner_objective: runWelfare,
  osr: runSimpleRule,
  occbin: runOccbin,
  occbin_graph: runOccbinGraph,
  occbin_write_regimes: runWriteRegimes,
  extended_path: runExtendedPath,
  expectation_errors: runExpectationErrors,
} satisfies Runners;
