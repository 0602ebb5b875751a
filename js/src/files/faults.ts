import { type ErrorCode, RastercastError } from "../error.js";

/** An error whose message is the file's name, without its folders, and then the rest. */
export function fileError(code: ErrorCode, name: string, rest: string): RastercastError {
  return new RastercastError(code, `${baseName(name)} ${rest}`);
}

export function truncated(name: string): RastercastError {
  return fileError("bad-file", name, "is truncated: it ends before its contents do. Download or copy it again");
}

export function damaged(name: string, cause: string): RastercastError {
  return fileError("bad-file", name, `is damaged (${cause}): download or write it again`);
}

/** True for the errors of any bundle, each of which has its own copy of the class. */
export function isOurs(thrown: unknown): thrown is RastercastError {
  return thrown instanceof Error && thrown.name === "RastercastError";
}

export function baseName(name: string): string {
  return name.split(/[\\/]/).findLast(Boolean) ?? name;
}
