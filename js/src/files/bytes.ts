// Files in memory and in Blobs, and parts of files.

import { messageOf } from "../error.js";
import type { Cache } from "./cache.js";
import { fileError, truncated } from "./faults.js";
import type { BlockingRead, Bytes } from "./types.js";

declare const FileReaderSync: (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }) | undefined;

export function inMemory(name: string, data: Uint8Array): Bytes {
  return { name, size: data.length, read: (offset, length) => data.subarray(offset, offset + length) };
}

export async function blockingOf(file: Bytes): Promise<BlockingRead> {
  if (file.blocking) return file.blocking();
  const data = await file.read(0, file.size);
  return (offset, length) => data.subarray(offset, offset + length);
}

export function section(whole: Bytes, name: string, start: number, size: number): Bytes {
  const within =
    <T>(read: (offset: number, length: number) => T) =>
    (offset: number, length: number) =>
      read(start + offset, Math.min(length, size - offset));
  return { name, size, read: within(whole.read), blocking: async () => within(await blockingOf(whole)) };
}

export function joined(pieces: Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

/** Applies `next` at once if it can: a promise makes Go give up its thread. */
export function after<T, U>(value: T | Promise<T>, next: (value: T) => U): U | Promise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Exactly `length` bytes, or an error. */
export async function viewOf(file: Bytes, offset: number, length: number): Promise<DataView> {
  const data = offset >= 0 && offset + length <= file.size ? await file.read(offset, length) : undefined;
  if (data?.length !== length) throw truncated(file.name);
  return new DataView(data.buffer, data.byteOffset, data.length);
}

export function fromBlob(name: string, blob: Blob, cache: Cache): Bytes {
  const fail = (cause: unknown): never => {
    throw fileError("file-gone", name, { detail: messageOf(cause) });
  };
  if (typeof FileReaderSync === "undefined") {
    const read = (offset: number, length: number) =>
      blob
        .slice(offset, offset + length)
        .arrayBuffer()
        .then((data) => new Uint8Array(data), fail);
    return cache.blocks({ name, size: blob.size, read });
  }
  const read: BlockingRead = (offset, length) => {
    try {
      return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(offset, offset + length)));
    } catch (cause) {
      return fail(cause);
    }
  };
  return cache.blocks({ name, size: blob.size, read, blocking: async () => read });
}
