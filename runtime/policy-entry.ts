// The entry saddlepath/policy.
export { optimizeRule, welfare, type RuleOptions, type WelfareOptions } from "./commands/policy/optimal-policy.js";
export {
  extendedPath,
  occbin,
  surprises,
  type ExtendedPathOptions,
  type OccbinRequest,
  type Surprise,
  type SurprisesOptions,
} from "./commands/policy/simulations.js";
export type { Welfare } from "./policy/welfare.js";
export type { BestRule } from "./policy/simple-rule.js";
export type { Piecewise } from "./occbin/simulate.js";

// What generated code imports.
export { POLICY_RUNNERS as policyCommands } from "./commands/policy/runners.js";
