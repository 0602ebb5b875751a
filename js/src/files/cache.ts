import { after, blockingOf, joined } from "./bytes.js";
import { truncated } from "./faults.js";
import type { BlockingRead, Bytes } from "./types.js";

export const BLOCK = 2 ** 15;
const MAX_READ_AHEAD = 2 ** 21;

/** The most recently used pieces, up to about `limit` bytes. */
class Recent {
  readonly #pieces = new Map<string, Uint8Array>();
  #size = 0;

  constructor(readonly limit: number) {}

  get(key: string): Uint8Array | undefined {
    const piece = this.#pieces.get(key);
    if (piece && this.#pieces.delete(key)) this.#pieces.set(key, piece);
    return piece;
  }

  /** Makes room first, so that the pieces of one read stay together however large it is. */
  add(pieces: [string, Uint8Array][]) {
    for (const [key, piece] of this.#pieces) {
      if (this.#size <= this.limit) break;
      this.#pieces.delete(key);
      this.#size -= piece.length;
    }
    for (const [key, piece] of pieces) {
      this.#size += piece.length - (this.#pieces.get(key)?.length ?? 0);
      this.#pieces.set(key, piece);
    }
  }
}

/** What all the files of one call keep in memory. */
export class Cache {
  readonly #blocks = new Recent(2 ** 24);
  readonly #wholes = new Recent(2 ** 27);
  #files = 0;

  /** A file that can only be had whole, and is made again if it has been dropped. */
  whole(name: string, size: number, make: () => Promise<Uint8Array>, made?: Uint8Array): Bytes {
    const key = String(this.#files++);
    const keep = (data: Uint8Array) => {
      this.#wholes.add([[key, data]]);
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
      after(this.#wholes.get(key) ?? remake(), (data) => data.subarray(offset, offset + length));
    return { name, size, read };
  }

  /** Reads in blocks, and further ahead for as long as reads follow each other. `head` is the start, if known. */
  blocks(file: Bytes, head?: Uint8Array): Bytes {
    const id = this.#files++;
    const keep = (first: number, data: Uint8Array) => {
      const count = Math.ceil(data.length / BLOCK);
      const block = (i: number) => data.slice(i * BLOCK, (i + 1) * BLOCK);
      this.#blocks.add(Array.from({ length: count }, (_, i) => [`${id} ${first + i}`, block(i)]));
    };
    if (head?.length === BLOCK) keep(0, head);
    let [lastEnd, ahead] = [0, 0];

    const through = (fetch: Bytes["read"]) => (offset: number, length: number) => {
      const end = Math.min(offset + length, file.size);
      const first = Math.floor(offset / BLOCK);
      const held: Uint8Array[] = [];
      const cut = (pieces: Uint8Array[]) => joined(pieces).subarray(offset - first * BLOCK, end - first * BLOCK);
      for (let block = first; block * BLOCK < end; block++) {
        const piece = this.#blocks.get(`${id} ${block}`);
        if (piece) {
          held.push(piece);
          continue;
        }
        const from = block * BLOCK;
        ahead = from === lastEnd ? Math.min(Math.max(2 * ahead, BLOCK), MAX_READ_AHEAD) : 0;
        // Half of it, so that two short reads that happen to touch do not count as a run.
        lastEnd = Math.min(Math.ceil(Math.max(end, from + ahead / 2) / BLOCK) * BLOCK, file.size);
        const wanted = lastEnd - from;
        return after(fetch(from, wanted), (data) => {
          if (data.length !== wanted) throw truncated(file.name);
          keep(block, data);
          return cut([...held, data]);
        });
      }
      return cut(held);
    };
    const blocking = async () => through(await blockingOf(file)) as BlockingRead;
    return { name: file.name, size: file.size, read: through(file.read), blocking };
  }
}
