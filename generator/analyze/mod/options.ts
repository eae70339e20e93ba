import { didYouMean } from "../../../runtime/names.js";
import type { Option } from "../../parse/syntax.js";
import type { Problems } from "../../problems.js";
import { OPTION_RULES, type OptionRule, type OptionValue } from "./option-table.js";

export interface ReadOptions {
  readonly values: Record<string, OptionValue>;
  /** The first option that could change a number, and that we cannot honour. */
  readonly unsupported?: Option;
}

function readNumber(problems: Problems, option: Option, rule: Extract<OptionRule, { field: string }>): number {
  const value = option.value?.trim() ? Number(option.value.replace(/d/i, "e")) : NaN;
  const fits = value >= rule.least && value <= (rule.most ?? Number.MAX_SAFE_INTEGER);
  if (fits && (rule.kind === "number" || Number.isInteger(value))) return value;
  const range = rule.most === undefined ? `of at least ${rule.least}` : `from ${rule.least} to ${rule.most}`;
  const wanted = `${rule.kind === "integer" ? "a whole number" : "a number"} ${range}`;
  problems.error("syntax", `The option ${option.name} takes ${wanted}.`, option.at);
  return rule.least;
}

export function readOptions(
  problems: Problems,
  owner: keyof typeof OPTION_RULES,
  options: readonly Option[],
): ReadOptions {
  const rules: Readonly<Record<string, OptionRule>> = OPTION_RULES[owner];
  const values: Record<string, OptionValue> = {};
  let unsupported: Option | undefined;
  for (const option of options) {
    const name = option.name.toLowerCase();
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (rule === undefined) {
      const message = `There is no option "${option.name || option.value}" here.${didYouMean(name, Object.keys(rules))}`;
      problems.error("syntax", message, option.at);
    } else if (rule.kind === "unsupported") {
      unsupported ??= option;
    } else if (rule.kind === "flag") {
      if (option.value !== null) problems.error("syntax", `The option ${option.name} takes no value.`, option.at);
      Object.assign(values, rule.sets);
    } else if (rule.kind !== "accepted") {
      values[rule.field] = readNumber(problems, option, rule);
    }
  }
  return { values, unsupported };
}
