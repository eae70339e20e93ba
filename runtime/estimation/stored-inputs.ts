import { SaddlepathError } from "../core/errors.js";
import type { Data, DataSource, Inputs, StoredMode } from "../core/observation.js";

/** What a file held when the model was built, or why it could not be read. */
type Stored<Content> = Content | { readonly failure: string };

export interface StoredInputs {
  readonly data: readonly (Omit<DataSource, "names"> & Stored<Data>)[];
  readonly modes: readonly ({ readonly file: string } & Stored<StoredMode>)[];
}

function opened<Content extends object>(stored: Stored<Content> | undefined, file: string): Content {
  if (stored && !("failure" in stored)) return stored;
  throw new SaddlepathError("file", stored?.failure ?? `${file} was not read when this model was built.`, {
    hint: "Build the model again, with the file beside it.",
  });
}

/** The files of a generated data module. */
export function storedInputs({ data, modes }: StoredInputs): Inputs {
  return {
    data: ({ file, sheet, range }) =>
      opened<Data>(
        data.find((own) => own.file === file && own.sheet === sheet && own.range === range),
        file,
      ),
    mode: (file) =>
      opened<StoredMode>(
        modes.find((own) => own.file === file),
        file,
      ),
  };
}
