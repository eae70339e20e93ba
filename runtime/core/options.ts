export type OptionValue = number | boolean | string | readonly number[] | readonly string[];

/** The options that a file has given so far. As in Dynare, one given to a command stays in force for later commands. */
export type GivenOptions = Readonly<Partial<Record<string, OptionValue>>>;

/** One command's or one solver's options: its defaults, except where the file has given another value. */
export function optionsOf<Options extends object>(defaults: Options, given: GivenOptions): Options {
  const entries = Object.entries(defaults).map(([name, value]) => [name, given[name] ?? value]);
  return Object.fromEntries(entries);
}
