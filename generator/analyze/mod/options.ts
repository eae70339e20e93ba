import { periodOf } from "../../../runtime/core/dates.js";
import { didYouMean } from "../../../runtime/core/names.js";
import type { OptionValue } from "../../../runtime/core/options.js";
import type { Option } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import type { OptionRule, OptionRules } from "./option-rules.js";

export interface ReadOptions<Options> {
  readonly values: Partial<Options>;
  /** The first option that could change a number, and that we cannot honour. */
  readonly unsupported?: Option;
}

/** A rule for any command's options. */
export type AnyRule = OptionRule<Record<string, never>>;
type NumberRule = Extract<AnyRule, { least: number }>;

const DEFAULT_BAND = [6, 32];
export const LONGEST_HORIZON = 100_000;

export function fitsRule(value: number, { kind, least, most = Number.MAX_SAFE_INTEGER }: NumberRule): boolean {
  return value >= least && value <= most && (kind === "number" || Number.isInteger(value));
}

const numberIn = (text: string | null): number => (text?.trim() ? Number(text.replace(/d/i, "e")) : NaN);
export const wordsIn = (text: string | null): string[] => text?.replace(/\s*:\s*/g, ":").match(/[^\s,()[\]]+/g) ?? [];

function horizonsIn(text: string | null): number[] | undefined {
  const horizons = new Set<number>();
  for (const word of wordsIn(text)) {
    const [from, to = from] = /^\d+(:\d+)?$/.test(word) ? word.split(":").map(Number) : [NaN];
    if (!(from >= 1 && to <= LONGEST_HORIZON)) return undefined;
    for (let horizon = from; horizon <= to; horizon++) horizons.add(horizon);
  }
  return horizons.size > 0 ? [...horizons].sort((a, b) => a - b) : undefined;
}

/** A description of what an option's value should have been. */
class Expected {
  constructor(readonly what: string) {}
}

function readValue(
  { names }: Context,
  { value, at }: Option,
  rule: Extract<AnyRule, { field: string }>,
): OptionValue | Expected {
  switch (rule.kind) {
    case "horizons":
      return horizonsIn(value) ?? new Expected(`periods from 1 to ${LONGEST_HORIZON}, such as 4, [1 4 8] or [1:8]`);
    case "band": {
      const band = value === null ? DEFAULT_BAND : wordsIn(value).map(numberIn);
      return band.length === 2 && band[0] >= 2 && band[0] < band[1] && band[1] < Infinity
        ? band
        : new Expected("two rising periods of at least 2, such as [6 32]");
    }
    case "shocks":
      return value === null
        ? new Expected("a list of shocks")
        : wordsIn(value).filter((name) => names.require({ name, at }, ["shock"], "this option"));
    case "text": {
      const given = value ?? rule.absent;
      if (!rule.choices) return given || new Expected("a name, or a text in quotes");
      return (
        rule.choices.find((choice) => choice === given?.toLowerCase()) ??
        new Expected(`one of: ${rule.choices.join(", ")}`)
      );
    }
    case "row":
      if (/^0*[1-9]\d*$/.test(value ?? "")) return Number(value);
      return periodOf(value ?? "") ? value! : new Expected("a row's number from 1, or a date such as 1990Q1");
    default: {
      if (fitsRule(numberIn(value), rule)) return numberIn(value);
      const range = rule.most === undefined ? `of at least ${rule.least}` : `from ${rule.least} to ${rule.most}`;
      return new Expected(`${rule.kind === "integer" ? "a whole number" : "a number"} ${range}`);
    }
  }
}

export function readOptions<Options>(
  context: Context,
  known: OptionRules<Options>,
  options: readonly Option[],
): ReadOptions<Options> {
  const { problems } = context;
  const rules = known as Readonly<Record<string, AnyRule>>;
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
      const value = readValue(context, option, rule);
      if (value instanceof Expected)
        problems.error("syntax", `The option ${option.name} takes ${value.what}.`, option.at);
      else values[rule.field] = value;
    }
  }
  return { values: values as Partial<Options>, unsupported };
}
