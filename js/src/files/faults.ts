import {
  type ErrorCode,
  type ErrorID,
  errorOf,
  type Placeholder,
  type RastercastError,
  type ValuesFor,
} from "../error.js";

/** As errorOf, with the file's name, without its folders, as the value `file`. */
export function fileError<ID extends ErrorID>(
  id: ID,
  name: string,
  ...[values]: ValuesFor<Exclude<Placeholder<ID>, "file">>
): RastercastError {
  return errorOf(id, ...([{ ...values, file: baseName(name) }] as never));
}

/** For what is rare and technical: the file's name, and then the rest. An error that an option can cure needs an id of its own. */
export function fileProblem(code: ErrorCode, name: string, rest: string): RastercastError {
  return Object.assign(fileError("file-problem", name, { detail: rest }), { code });
}

export function truncated(name: string): RastercastError {
  return fileError("file-cut-short", name);
}

export function damaged(name: string, cause: string): RastercastError {
  return fileError("file-damaged", name, { detail: cause });
}

/** True for the errors of any bundle, each of which has its own copy of the class. */
export function isOurs(thrown: unknown): thrown is RastercastError {
  return thrown instanceof Error && thrown.name === "RastercastError";
}

export function baseName(name: string): string {
  return name.split(/[\\/]/).filter(Boolean).at(-1) ?? name;
}
