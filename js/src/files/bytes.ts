// Files in memory, parts of files, and a cache in front of those that are slow to reach.

import { messageOf } from "../error.js";
import { fileError, truncated } from "./faults.js";
import type { Bytes } from "./types.js";

declare const FileReaderSync: (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }) | undefined;

const BLOCK = 2 ** 15;
const MAX_READ_AHEAD = 2 ** 21;
const CACHE_SIZE = 2 ** 26;

export function inMemory(name: string, data: Uint8Array): Bytes {
  return { name, size: data.length, read: (offset, length) => data.subarray(offset, offset + length) };
}

export function section(whole: Bytes, name: string, start: number, size: number): Bytes {
  return { name, size, read: (offset, length) => whole.read(start + offset, Math.min(length, size - offset)) };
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

/** Applies `next` at once if it can, since HDF5 cannot wait for a read. */
export function after<T, U>(value: T | Promise<T>, next: (value: T) => U): U | Promise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Exactly `length` bytes, or an error. */
export async function viewOf(file: Bytes, offset: number, length: number): Promise<DataView> {
  const data = offset >= 0 && offset + length <= file.size ? await file.read(offset, length) : undefined;
  if (data?.length !== length) throw truncated(file.name);
  return new DataView(data.buffer, data.byteOffset, data.length);
}

/** The most recently used pieces of all the files of one call. */
export class Cache {
  readonly #pieces = new Map<string, Uint8Array>();
  #size = 0;
  #files = 0;

  #get(key: string): Uint8Array | undefined {
    const piece = this.#pieces.get(key);
    if (piece && this.#pieces.delete(key)) this.#pieces.set(key, piece);
    return piece;
  }

  /** Makes room first, so that the pieces of one read stay together however large it is. */
  #add(pieces: [string, Uint8Array][]) {
    for (const [key, piece] of this.#pieces) {
      if (this.#size <= CACHE_SIZE) break;
      this.#pieces.delete(key);
      this.#size -= piece.length;
    }
    for (const [key, piece] of pieces) {
      this.#size += piece.length - (this.#pieces.get(key)?.length ?? 0);
      this.#pieces.set(key, piece);
    }
  }

  /** A file that can only be had whole, and is made again if it has been dropped. */
  whole(name: string, size: number, make: () => Promise<Uint8Array>, made?: Uint8Array): Bytes {
    const key = String(this.#files++);
    const keep = (data: Uint8Array) => {
      this.#add([[key, data]]);
      return data;
    };
    if (made) keep(made);
    let making: Promise<Uint8Array> | undefined;
    const remake = () => {
      making ??= make()
        .then(keep)
        .finally(() => {
          making = undefined;
        });
      return making;
    };
    const read = (offset: number, length: number) =>
      after(this.#get(key) ?? remake(), (data) => data.subarray(offset, offset + length));
    return { name, size, read };
  }

  /** Reads in blocks, and further ahead for as long as reads follow each other. `head` is the start, if known. */
  blocks(file: Bytes, head?: Uint8Array): Bytes {
    const id = this.#files++;
    const keep = (first: number, data: Uint8Array) => {
      const count = Math.ceil(data.length / BLOCK);
      const block = (i: number) => data.slice(i * BLOCK, (i + 1) * BLOCK);
      this.#add(Array.from({ length: count }, (_, i) => [`${id} ${first + i}`, block(i)]));
    };
    if (head?.length === BLOCK) keep(0, head);
    let [lastEnd, ahead] = [0, 0];

    const read = (offset: number, length: number) => {
      const end = Math.min(offset + length, file.size);
      const first = Math.floor(offset / BLOCK);
      const held: Uint8Array[] = [];
      const cut = (pieces: Uint8Array[]) => joined(pieces).subarray(offset - first * BLOCK, end - first * BLOCK);
      for (let block = first; block * BLOCK < end; block++) {
        const piece = this.#get(`${id} ${block}`);
        if (piece) {
          held.push(piece);
          continue;
        }
        const from = block * BLOCK;
        ahead = from === lastEnd ? Math.min(Math.max(2 * ahead, BLOCK), MAX_READ_AHEAD) : 0;
        // Half of it, so that two short reads that happen to touch do not count as a run.
        lastEnd = Math.min(Math.ceil(Math.max(end, from + ahead / 2) / BLOCK) * BLOCK, file.size);
        const wanted = lastEnd - from;
        return after(file.read(from, wanted), (data) => {
          if (data.length !== wanted) throw truncated(file.name);
          keep(block, data);
          return cut([...held, data]);
        });
      }
      return cut(held);
    };
    return { name: file.name, size: file.size, read };
  }
}

/** The length of the first request for a URL, whose answer `Cache.blocks` can keep. */
export const HEAD_SIZE = BLOCK;

export function fromBlob(name: string, blob: Blob, cache: Cache): Bytes {
  const fail = (cause: unknown): never => {
    const cure = "choose it again; for a folder, give the files inside it";
    throw fileError("bad-file", name, `cannot be read (${messageOf(cause)}): ${cure}`);
  };
  const read = (offset: number, length: number) => {
    const slice = blob.slice(offset, offset + length);
    if (typeof FileReaderSync === "undefined") return slice.arrayBuffer().then((data) => new Uint8Array(data), fail);
    try {
      return new Uint8Array(new FileReaderSync().readAsArrayBuffer(slice));
    } catch (cause) {
      return fail(cause);
    }
  };
  return cache.blocks({ name, size: blob.size, read });
}
