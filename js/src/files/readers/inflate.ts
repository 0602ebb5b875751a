// Decompression, with the limits and the checksums that the libraries leave to their callers.

import { Gunzip, Inflate, Unzlib } from "fflate";
import { Decompress as Unzstd } from "fzstd";
import { pulse } from "../../pulse.js";
import { joined, viewOf } from "../bytes.js";
import { damaged, fileError, isOurs, truncated } from "../faults.js";
import type { Bytes } from "../types.js";
import { fitsZstdChecksum } from "./parts/zstd-checksum.js";

/** The most that a gzipped file or a zip's member may hold, since it is held whole. */
const MAX_INFLATED = 2 ** 30;
/** Up to this size nothing is suspect, and a gzipped file is inflated once, without being measured first. */
const SMALL = 2 ** 27;
/** Deflate reaches 1032, and only on a run of one byte. */
const MAX_RATIO = 500;
/** Input is fed in pieces this long, which bounds what one piece can inflate to. */
const PIECE = 2 ** 14;
const SLICE = 2 ** 20;

type Receiver = (data: Uint8Array) => void;
interface Stream {
  push(data: Uint8Array, final: boolean): void;
}

export function checkSize(file: Bytes, size: number, storedSize: number, limit = MAX_INFLATED) {
  if (size <= SMALL || (size <= limit && size <= MAX_RATIO * storedSize)) return;
  if (size > limit) throw fileError("inflates-too-far", file.name);
  throw fileError("inflates-too-much", file.name, { ratio: MAX_RATIO });
}

/** Feeds a file to a stream. `fed` hears how much has gone in before each piece. */
async function pump(file: Bytes, stream: Stream, fed: (offset: number) => void = () => {}) {
  try {
    for (let offset = 0; offset < file.size; offset += SLICE) {
      const data = await file.read(offset, Math.min(SLICE, file.size - offset));
      for (let at = 0; at < data.length; at += PIECE) {
        pulse(file.name);
        fed(offset + at);
        stream.push(data.subarray(at, at + PIECE), offset + at + PIECE >= file.size);
      }
    }
  } catch (cause) {
    if (isOurs(cause)) throw cause;
    throw /EOF/.test(String(cause)) ? truncated(file.name) : damaged(file.name, "it does not decompress");
  }
}

/** A receiver that fills `whole`, and refuses more than fits. */
function filling(file: Bytes, whole: Uint8Array): Receiver {
  let filled = 0;
  return (data) => {
    if (filled + data.length > whole.length) throw damaged(file.name, "it inflates to more than its stated size");
    whole.set(data, filled);
    filled += data.length;
  };
}

export async function unzip(file: Bytes, deflated: boolean, stated: { size: number; crc: number }) {
  checkSize(file, stated.size, file.size);
  const whole = new Uint8Array(stated.size);
  const receive = filling(file, whole);
  await pump(file, deflated ? new Inflate(receive) : { push: receive });
  if (crc32(whole) !== stated.crc) throw damaged(file.name, "its checksum is wrong");
  return whole;
}

export async function gunzip(file: Bytes): Promise<Uint8Array> {
  let pieces: Uint8Array[] = [];
  let [size, fed] = [0, 0];
  const stream = new Gunzip((data) => {
    size += data.length;
    checkSize(file, size, fed + PIECE);
    if (size <= SMALL) pieces.push(data);
    else pieces = [];
  });
  // Each member of the file ends with a checksum of its own contents.
  const ends: { stored: number; plain: number }[] = [];
  stream.onmember = (stored) => ends.push({ stored, plain: size });
  await pump(file, stream, (offset) => {
    fed = offset;
  });
  const whole = size <= SMALL ? joined(pieces) : new Uint8Array(size);
  if (size > SMALL) await pump(file, new Gunzip(filling(file, whole)));

  let start = 0;
  for (const { stored, plain } of [...ends, { stored: file.size, plain: size }]) {
    const trailer = await viewOf(file, stored - 8, 8);
    if (stored < 20 || trailer.getUint32(4, true) !== plain - start) throw truncated(file.name);
    if (trailer.getUint32(0, true) !== crc32(whole.subarray(start, plain))) {
      throw damaged(file.name, "its checksum is wrong");
    }
    start = plain;
  }
  return whole;
}

/** The first `size` bytes of a "zlib" or "zstd" stream; fewer if it is short, and none if it is damaged. */
export function decompress(codec: string, data: Uint8Array, size: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const receive: Receiver = (piece) => {
    pieces.push(piece);
    length += piece.length;
    // A few bytes of Zstandard can stand for gigabytes, so it is stopped from inside.
    if (length > size) throw new RangeError("enough");
  };
  try {
    const stream: Stream = codec === "zstd" ? new Unzstd(receive) : new Unzlib(receive);
    for (let at = 0; at < data.length; at += PIECE)
      stream.push(data.subarray(at, at + PIECE), at + PIECE >= data.length);
  } catch {
    return length > size ? joined(pieces).subarray(0, size) : new Uint8Array();
  }
  const plain = joined(pieces);
  return (codec === "zstd" ? fitsZstdChecksum : endsWithAdler32)(data, plain) ? plain : new Uint8Array();
}

/** Some writers pad a block after its checksum. */
function endsWithAdler32(data: Uint8Array, plain: Uint8Array): boolean {
  let [a, b] = [1, 0];
  for (let start = 0; start < plain.length; start += 2048) {
    for (let i = start, end = Math.min(start + 2048, plain.length); i < end; i++) {
      a += plain[i];
      b += a;
    }
    [a, b] = [a % 65521, b % 65521];
  }
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  for (let at = data.length - 4; at >= 0; at--) {
    if (view.getUint32(at) === b * 2 ** 16 + a) return true;
    if (data[at + 3] !== 0) break;
  }
  return false;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(data: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < data.length; i++) crc = CRC_TABLE[(crc ^ data[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
