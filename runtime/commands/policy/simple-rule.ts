import { optimizeSimpleRule, type BestRule } from "../../policy/simple-rule.js";
import type { Run } from "../run.js";

export interface SimpleRuleStep extends BestRule {
  readonly command: "osr";
}

export function runSimpleRule(run: Run): void {
  run.bestRule = optimizeSimpleRule(run.state, run.state.plans ?? {});
  run.give({ command: "osr", ...run.bestRule });
}
