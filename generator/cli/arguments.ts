import { basename, dirname, extname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { didYouMean, inWords } from "../../runtime/core/names.js";
import { findModelFile } from "../node/read.js";
import { isFile } from "../node/write.js";
import { readDefinition } from "../parse/macro/defines.js";
import { splitDefinition } from "../parse/macro/includes.js";
import type { TranslateOptions } from "../translate.js";
import { COMMANDS, FLAGS, type Flag, type FlagName, type Verb, isVerb } from "./flags.js";

export function usageError(message: string): SaddlepathError {
  return new SaddlepathError("invalid-argument", message, { hint: "saddlepath --help lists the commands and flags." });
}

export const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A comma between two entries: not that of "corr e, u", nor one in a list of numbers. */
export const BEFORE_NAME = /(?<!\bcorr\s+[^\s,=]+\s*),(?!\s*[-+.\d])/;

const SLURM = /^--slurm(=|$)/;

/** 0,99 or 1,05. */
const DECIMAL_COMMA = /^[+-]?(0,\d{2,}|\d+,0\d+)$/;

export function folderOfModel(file: string): string {
  const ending = extname(file);
  return join(dirname(file), ending ? basename(file, ending) : `${basename(file)}.out`);
}

const PATH_FLAGS: readonly string[] = ["out", "json", "data", "include", "points"] satisfies FlagName[];

/** A call of the command line. */
export class Invocation {
  readonly command: Verb;
  /** Empty where the command needs none and got none. */
  readonly file: string;
  /** The folders of `merge`. */
  readonly operands: readonly string[];
  /** What follows "--" under --slurm. */
  readonly forSbatch: readonly string[];
  private readonly given = new Map<string, string[]>();

  constructor(private readonly args: readonly string[]) {
    const flags: Readonly<Record<string, Flag>> = FLAGS;
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, { value, short }]) => [
        name,
        { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
      ]),
    );
    const end = args.indexOf("--");
    const own = end >= 0 && args.slice(0, end).some((word) => SLURM.test(word)) ? args.slice(0, end) : args;
    this.forSbatch = args.slice(own.length + 1);
    const { tokens, positionals } = parseArgs({ args: [...own], options, strict: false, tokens: true });
    // Alone, a command's name runs the model of that name, if there is one.
    const named = isVerb(positionals[0]) && (positionals.length > 1 || !isFile(findModelFile(positionals[0])));
    this.command = named ? (positionals.shift() as Verb) : "run";

    for (const token of tokens) {
      if (token.kind !== "option") continue;
      const { name, rawName, value, inlineValue } = token;
      const flag = Object.hasOwn(flags, name) ? flags[name] : undefined;
      if (!flag && own.some((word) => SLURM.test(word)))
        throw usageError(`There is no flag ${rawName}. Options for sbatch come last, after "--".`);
      if (!flag)
        throw usageError(
          `There is no flag ${rawName}.${didYouMean(
            rawName,
            Object.keys(flags).map((known) => `--${known}`),
          )}`,
        );
      if (!flag.commands.includes(this.command))
        throw usageError(`${rawName} is a flag of ${inWords(flag.commands)}, not of ${this.command}.`);
      if (flag.value && (!value || (!inlineValue && value.startsWith("--"))))
        throw usageError(`${rawName} needs a value: ${rawName} ${flag.value}.`);
      if (!flag.value && value !== undefined) throw usageError(`${rawName} takes no value.`);
      this.given.set(name, [...(flag.repeatable ? this.all(name as FlagName) : []), value ?? ""]);
    }

    this.operands = this.command === "merge" ? positionals.splice(0) : [];
    if (this.command === "examples" && positionals.length > 0)
      throw usageError(`examples takes no file. To choose its folder, write --out ${positionals[0]}.`);
    if (positionals.length === 0 && !["merge", "serve", "examples"].includes(this.command))
      throw usageError("No model file is given.");
    if (positionals.length > 1) {
      const suggestion = named ? "" : didYouMean(positionals[0], Object.keys(COMMANDS));
      throw usageError(
        `Expected one model file, but got ${positionals.map((word) => `"${word}"`).join(", ")}.${suggestion}`,
      );
    }
    this.file = positionals.length > 0 ? findModelFile(positionals[0]) : "";
  }

  without(...flags: FlagName[]): Invocation {
    const call = new Invocation(this.args);
    for (const flag of flags) call.given.delete(flag);
    return call;
  }

  get outputFolder(): string {
    return this.text("out") ?? folderOfModel(this.file);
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

  /** The flags as arguments that mean the same from any folder. */
  flagsToRepeat(keeps: (flag: FlagName) => boolean): string[] {
    return [...this.given]
      .filter(([name]) => keeps(name as FlagName))
      .flatMap(([name, values]) =>
        values.map((value) =>
          value === ""
            ? `--${name}`
            : `--${name}=${PATH_FLAGS.includes(name) && value !== "-" ? resolve(value) : value}`,
        ),
      );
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

  /** The names of `--flag a,b`, over all uses of the flag. */
  names(flag: FlagName): string[] {
    return this.all(flag).flatMap((text) =>
      text
        .normalize("NFC")
        .split(/[\s,]+/)
        .filter(Boolean),
    );
  }

  /** The entries of `--flag a=1,b=2,3`, over all uses of the flag. */
  listsByName(flag: FlagName, texts = this.all(flag)): Map<string, number[]> {
    const lists = new Map<string, number[]>();
    for (const text of texts)
      for (const entry of text.split(BEFORE_NAME)) {
        const [name, list = "", ...more] = entry.split("=").map((part) => part.trim().normalize("NFC"));
        const values = list.split(",").map((value) => value.trim());
        if (!name || more.length > 0 || !values.every((value) => NUMBER.test(value)))
          throw usageError(
            `--${flag} takes NAME=NUMBER${list.includes(",") ? ", or numbers with a comma between each two" : ""}, not "${texts.join(" ")}".`,
          );
        if (DECIMAL_COMMA.test(list))
          throw usageError(
            `--${flag} ${name}=${list} looks like a decimal comma. Write ${list.replace(",", ".")}, or ${values[0]}.0,${Number(values[1])} for two values.`,
          );
        lists.set(name, values.map(Number));
      }
    return lists;
  }

  /** The pairs of `--flag a=1,b=2`, over all uses of the flag. */
  numbersByName(flag: FlagName, texts = this.all(flag)): Record<string, number> {
    const pairs = [...this.listsByName(flag, texts)].map(([name, [value, ...more]]) => {
      if (more.length === 0) return [name, value];
      throw usageError(`--${flag} takes one value for ${name} here. Only run --set compares several.`);
    });
    return Object.fromEntries(pairs);
  }
}
