type FieldOf<Options, Value> = {
  [Key in keyof Options]-?: NonNullable<Options[Key]> extends Value ? Key : never;
}[keyof Options];

/** How an option of the file is read into a field of `Options`. */
export type OptionRule<Options> =
  /** Takes no value, and sets these fields. */
  | { readonly kind: "flag"; readonly sets: Partial<Options> }
  | {
      readonly kind: "integer" | "number";
      readonly field: FieldOf<Options, number>;
      readonly least: number;
      readonly most?: number;
    }
  /** Rising whole numbers from 1, as `4`, `[1 4 8]` or `[1:8]`; or the shortest and the longest cycle that a filter passes. */
  | { readonly kind: "horizons" | "band"; readonly field: FieldOf<Options, readonly number[]> }
  | { readonly kind: "shocks"; readonly field: FieldOf<Options, readonly string[]> }
  /** A name or a quoted text. With `choices` it is one of those, and `absent` stands in where no value is given. */
  | {
      readonly kind: "text";
      readonly field: FieldOf<Options, string>;
      readonly choices?: readonly string[];
      readonly absent?: string;
    }
  /** A row of the data, by its number or its date. */
  | { readonly kind: "row"; readonly field: FieldOf<Options, number | string> }
  /** An `accepted` one picks an algorithm or a picture format, and so changes no result. */
  | { readonly kind: "accepted" }
  | { readonly kind: "unsupported" };

/** By the option's name in the file. */
export type OptionRules<Options> = Readonly<Record<string, OptionRule<Options>>>;

export const flag = <Sets>(sets: Sets): { kind: "flag"; sets: Sets } => ({ kind: "flag", sets });

export const integer = <Field extends string>(
  field: Field,
  least: number,
  most?: number,
): { kind: "integer"; field: Field; least: number; most?: number } => ({ kind: "integer", field, least, most });

export const real = <Field extends string>(
  field: Field,
  least: number,
  most?: number,
): { kind: "number"; field: Field; least: number; most?: number } => ({ kind: "number", field, least, most });

export const each = <Kind extends "accepted" | "unsupported">(
  kind: Kind,
  names: string,
): Record<string, { kind: Kind }> => Object.fromEntries(names.split(/\s+/).map((name) => [name, { kind }]));

export const textual = <Field extends string>(
  field: Field,
  choices?: string,
): { kind: "text"; field: Field; choices?: string[] } => ({ kind: "text", field, choices: choices?.split(" ") });
