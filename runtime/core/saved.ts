import { SaddlepathError } from "./errors.js";

export interface SavedFormat {
  readonly format: string;
  /** The newest. Earlier ones are read too. */
  readonly version: number;
  /** Such as "a saved projection". */
  readonly title: string;
}

/** Opens JSON text, or its parsed value. `read` may fail in any way on a damaged one, and `refuse`s for a known reason. */
export function openSaved<Saved, Result>(
  json: unknown,
  { format, version, title }: SavedFormat,
  read: (saved: Saved, refuse: (reason: string) => SaddlepathError) => Result | undefined,
): Result {
  const refuse = (reason: string, hint?: string): SaddlepathError =>
    new SaddlepathError("invalid-argument", `This cannot be loaded: ${reason}.`, { hint });
  try {
    const saved = typeof json === "string" ? JSON.parse(json) : json;
    if (saved?.format !== format) throw refuse(`it is not ${title}`);
    if (!(Number.isInteger(saved.formatVersion) && saved.formatVersion >= 1 && saved.formatVersion <= version))
      throw refuse(`its format is version ${saved.formatVersion}, not ${version}`, "Update saddlepath.");
    const result = read(saved, refuse);
    if (result !== undefined) return result;
  } catch (error) {
    if (error instanceof SaddlepathError) throw error;
  }
  throw refuse("it is damaged");
}

export const ofAnotherModel = (name: string): string =>
  `it is of ${name}, whose variables, shocks or parameters differ from this model's`;

export const OF_OTHER_EQUATIONS = "the model's equations have changed since it was saved";
