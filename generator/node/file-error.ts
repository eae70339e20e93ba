import { SaddlepathError } from "../../runtime/core/errors.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file stands where a folder is needed",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

/** Runs a file operation, and turns the system's refusal into a plain message. */
export function accessing<Result>(verb: "read" | "write", path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    if (error instanceof SaddlepathError) throw error;
    const { code = "", message } = error as Error & { code?: string };
    throw new SaddlepathError("file", `Cannot ${verb} ${path}: ${REASONS[code] ?? message}.`);
  }
}

export function notOurs(path: string): SaddlepathError {
  return new SaddlepathError("file", `${path} exists, and is not as saddlepath wrote it.`, {
    hint: "Move it away, or choose another place for the output.",
  });
}
