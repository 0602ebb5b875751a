// Blosc, Zarr's usual compressor, and the two LZ77 formats that only it needs. The numcodecs package builds
// functions from text, which a Content-Security-Policy forbids, and it reads past the end of a short chunk.

import { decompress } from "../inflate.js";

/** Fills `out` exactly, or throws. */
type Decoder = (data: Uint8Array, out: Uint8Array) => void;

const HEADER = 16;
const [SHUFFLED, STORED, BIT_SHUFFLED, UNSPLIT] = [1, 2, 4, 16];

function byLibrary(codec: string): Decoder {
  return (data, out) => {
    const plain = decompress(codec, data, out.length);
    ensure(plain.length === out.length);
    out.set(plain);
  };
}

/** By the top three bits of the flags. Number 2 is Snappy. */
const DECODERS = [unFastLZ, unLZ4, undefined, byLibrary("zlib"), byLibrary("zstd")];

function ensure(sound: boolean) {
  if (!sound) throw new Error("a chunk is cut short or does not decompress");
}

/** Decodes a Blosc 1 frame of at most `limit` bytes. */
export function unblosc(frame: Uint8Array, limit: number): Uint8Array {
  ensure(frame.length >= HEADER);
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const [flags, itemSize] = [frame[2], frame[3]];
  const [size, blockSize, frameSize] = [4, 8, 12].map((at) => view.getUint32(at, true));
  ensure(size <= limit && frameSize <= frame.length && itemSize > 0 && (blockSize > 0 || size === 0));
  if (flags & STORED) return frame.slice(HEADER, HEADER + size);
  const decode = DECODERS[flags >> 5];
  if (!decode) throw new Error("it uses Blosc with Snappy, which is not read here");

  const out = new Uint8Array(size);
  for (let start = 0, index = 0; start < size; start += blockSize, index++) {
    const block = out.subarray(start, start + blockSize);
    // A whole block is usually compressed as one stream for each byte of an item.
    const split = !(flags & UNSPLIT) && itemSize <= 16 && blockSize >= 128 * itemSize && block.length === blockSize;
    const streamSize = split ? Math.floor(blockSize / itemSize) : block.length;
    for (let filled = 0, at = view.getUint32(HEADER + 4 * index, true); filled < block.length; filled += streamSize) {
      const length = view.getUint32(at, true);
      const stream = frame.subarray(at + 4, at + 4 + length);
      ensure(stream.length === length);
      if (length === streamSize) block.set(stream, filled);
      else decode(stream, block.subarray(filled, filled + streamSize));
      at += 4 + length;
    }
    if (flags & SHUFFLED) unshuffle(block, itemSize);
    else if (flags & BIT_SHUFFLED) unshuffleBits(block, itemSize);
  }
  return out;
}

/** The block holds the first byte of every item, then the second, and so on. */
function unshuffle(block: Uint8Array, itemSize: number) {
  const [planes, items] = [block.slice(), Math.floor(block.length / itemSize)];
  for (let byte = 0; byte < itemSize; byte++) {
    for (let i = 0; i < items; i++) block[i * itemSize + byte] = planes[byte * items + i];
  }
}

/** The same by bits, unless the items are not a multiple of eight: then they were left as they were. */
function unshuffleBits(block: Uint8Array, itemSize: number) {
  const items = Math.floor(block.length / itemSize);
  if (items % 8 !== 0) return;
  const planes = block.slice();
  block.fill(0, 0, items * itemSize);
  for (let plane = 0; plane < 8 * itemSize; plane++) {
    const [from, byte, bit] = [(plane * items) / 8, plane >> 3, plane & 7];
    for (let i = 0; i < items; i++) block[i * itemSize + byte] |= ((planes[from + (i >> 3)] >> (i & 7)) & 1) << bit;
  }
}

/** What both LZ77 formats do: copy literal bytes from the input, or repeat earlier output. */
class Window {
  #read = 0;
  #written = 0;

  constructor(
    readonly data: Uint8Array,
    readonly out: Uint8Array,
  ) {}

  /** True at the end of the input, where the output must be full. */
  done(): boolean {
    if (this.#read < this.data.length) return false;
    ensure(this.#read === this.data.length && this.#written === this.out.length);
    return true;
  }

  byte(): number {
    return this.data[this.#read++] ?? 0;
  }

  /** A length that has reached `most` goes on in the following bytes, up to one that is not 255. */
  length(start: number, most: number): number {
    let length = start;
    for (let more = start === most ? 255 : 0; more === 255; length += more) more = this.byte();
    return length;
  }

  literal(length: number) {
    const { data, out } = this;
    ensure(this.#written + length <= out.length);
    for (let i = 0; i < length; i++) out[this.#written++] = data[this.#read++];
  }

  repeat(length: number, distance: number) {
    const { out } = this;
    ensure(distance > 0 && distance <= this.#written && this.#written + length <= out.length);
    for (const end = this.#written + length; this.#written < end; this.#written++) {
      out[this.#written] = out[this.#written - distance];
    }
  }
}

/** An LZ4 block: each token gives a count of literals and the length of the match after them. */
export function unLZ4(data: Uint8Array, out: Uint8Array) {
  const window = new Window(data, out);
  while (!window.done()) {
    const token = window.byte();
    window.literal(window.length(token >> 4, 15));
    if (window.done()) break;
    const distance = window.byte() + 256 * window.byte();
    window.repeat(window.length(token & 15, 15) + 4, distance);
  }
}

/** BloscLZ, which is FastLZ's level 2: a token's top three bits are the length of a match, or 0 for literals. */
function unFastLZ(data: Uint8Array, out: Uint8Array) {
  const FAR = 8191;
  const window = new Window(data, out);
  for (let first = true; !window.done(); first = false) {
    const token = window.byte();
    if (first || token < 32) {
      window.literal((token & 31) + 1);
      continue;
    }
    const length = window.length(token >> 5, 7) + 2;
    const near = 256 * (token & 31) + window.byte();
    window.repeat(length, 1 + (near === FAR ? FAR + 256 * window.byte() + window.byte() : near));
  }
}
