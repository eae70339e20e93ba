import { basename, dirname, extname, join } from "node:path";
import { parseArgs } from "node:util";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { didYouMean } from "../../runtime/core/names.js";
import { findModelFile } from "../node/read.js";
import { readDefinition } from "../parse/macro/defines.js";
import { splitDefinition } from "../parse/macro/includes.js";
import type { TranslateOptions } from "../translate.js";
import { COMMANDS, FLAGS, type Verb, type Flag, type FlagName } from "./flags.js";

export function usageError(message: string): SaddlepathError {
  return new SaddlepathError("invalid-argument", message, { hint: "saddlepath --help lists the commands and flags." });
}

export const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A call of the command line. */
export class Invocation {
  readonly command: Verb;
  readonly file: string;
  private readonly given = new Map<string, string[]>();

  constructor(args: readonly string[]) {
    const flags: Readonly<Record<string, Flag>> = FLAGS;
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, { value, short }]) => [
        name,
        { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
      ]),
    );
    const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
    const named = Object.hasOwn(COMMANDS, positionals[0]);
    this.command = named ? (positionals.shift() as Verb) : "run";

    for (const token of tokens) {
      if (token.kind !== "option") continue;
      const { name, rawName, value, inlineValue } = token;
      const flag = Object.hasOwn(flags, name) ? flags[name] : undefined;
      if (!flag)
        throw usageError(
          `There is no flag ${rawName}.${didYouMean(
            rawName,
            Object.keys(flags).map((known) => `--${known}`),
          )}`,
        );
      if (!flag.commands.includes(this.command))
        throw usageError(`${rawName} is a flag of ${flag.commands.join(" and ")}, not of ${this.command}.`);
      if (flag.value && (!value || (!inlineValue && value.startsWith("--"))))
        throw usageError(`${rawName} needs a value: ${rawName} ${flag.value}.`);
      if (!flag.value && value !== undefined) throw usageError(`${rawName} takes no value.`);
      this.given.set(name, [...(flag.repeatable ? this.all(name as FlagName) : []), value ?? ""]);
    }

    if (positionals.length === 0) throw usageError("No model file is given.");
    if (positionals.length > 1) {
      const suggestion = named ? "" : didYouMean(positionals[0], Object.keys(COMMANDS));
      throw usageError(
        `Expected one model file, but got ${positionals.map((word) => `"${word}"`).join(", ")}.${suggestion}`,
      );
    }
    this.file = findModelFile(positionals[0]);
  }

  get outputFolder(): string {
    const ending = extname(this.file);
    return (
      this.text("out") ?? join(dirname(this.file), ending ? basename(this.file, ending) : `${basename(this.file)}.out`)
    );
  }

  get translateOptions(): TranslateOptions {
    const defines = Object.fromEntries(this.all("define").map(splitDefinition).map(readDefinition));
    return {
      order: this.integer("order", 1),
      defines,
      includePaths: this.all("include"),
      skipMatlab: this.has("skip-matlab"),
    };
  }

  flagsAsTyped(except: readonly FlagName[]): string[] {
    return [...this.given]
      .filter(([name]) => !except.includes(name as FlagName))
      .flatMap(([name, values]) => values.map((value) => `--${name} ${value}`.trim()));
  }

  has(flag: FlagName): boolean {
    return this.given.has(flag);
  }

  all(flag: FlagName): readonly string[] {
    return this.given.get(flag) ?? [];
  }

  text(flag: FlagName): string | undefined {
    return this.all(flag)[0];
  }

  integer(flag: FlagName, least: number): number | undefined {
    const text = this.text(flag);
    if (text === undefined) return undefined;
    if (NUMBER.test(text) && Number.isSafeInteger(Number(text)) && Number(text) >= least) return Number(text);
    throw usageError(`--${flag} takes a whole number of at least ${least}, not "${text}".`);
  }

  positive(flag: FlagName): number | undefined {
    const text = this.text(flag);
    if (text === undefined) return undefined;
    if (NUMBER.test(text) && Number(text) > 0) return Number(text);
    throw usageError(`--${flag} takes a number above 0, not "${text}".`);
  }

  /** The pairs of `--flag a=1,b=2`, over all uses of the flag. */
  numbersByName(flag: FlagName, texts = this.all(flag)): Record<string, number> {
    const pairs = texts
      .flatMap((text) => text.split(/(?<!\bcorr\s+[^\s,=]+\s*),/))
      .map((pair) => {
        const [name, value, ...more] = pair.split("=").map((part) => part.trim().normalize("NFC"));
        if (name && NUMBER.test(value) && more.length === 0) return [name, Number(value)];
        throw usageError(`--${flag} takes NAME=NUMBER, not "${texts.join(" ")}".`);
      });
    return Object.fromEntries(pairs);
  }
}
