// A Zstandard frame's optional checksum (RFC 8878, 3.1.1), which fzstd drops unread.

const HAS_CHECKSUM = 4;
const SINGLE_SEGMENT = 32;
const RLE_BLOCK = 1;

/** True too if there is nothing to check: the frame has no checksum, or others follow it. */
export function fitsZstdChecksum(frame: Uint8Array, plain: Uint8Array): boolean {
  const flags = frame[4];
  if (frame[0] !== 0x28 || !(flags & HAS_CHECKSUM)) return true;
  const single = flags & SINGLE_SEGMENT ? 1 : 0;
  // The header goes on with the window, the dictionary's id and the content's size.
  let at = 5 + (1 - single) + [0, 1, 2, 4][flags & 3] + [single, 2, 4, 8][flags >> 6];
  for (let last = 0; !last && at < frame.length; ) {
    const header = frame[at] | (frame[at + 1] << 8) | (frame[at + 2] << 16);
    last = header & 1;
    at += 3 + (((header >> 1) & 3) === RLE_BLOCK ? 1 : header >> 3);
  }
  if (at + 4 !== frame.length) return at + 4 < frame.length;
  return new DataView(frame.buffer, frame.byteOffset).getUint32(at, true) === Number(xxh64(plain) & 0xffffffffn);
}

const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;

const wrap = (value: bigint) => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint) => wrap(value << bits) | (wrap(value) >> (64n - bits));
const round = (sum: bigint, lane: bigint) => wrap(rotate(wrap(sum + wrap(lane * P2)), 31n) * P1);

/** Collet's XXH64, with a seed of 0. */
function xxh64(data: Uint8Array): bigint {
  const { length } = data;
  const view = new DataView(data.buffer, data.byteOffset, length);
  let [at, hash] = [0, P5];
  if (length >= 32) {
    const sums = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
    for (const end = length - (length % 32); at < end; at += 8) {
      sums[(at / 8) & 3] = round(sums[(at / 8) & 3], view.getBigUint64(at, true));
    }
    hash = rotate(sums[0], 1n) + rotate(sums[1], 7n) + rotate(sums[2], 12n) + rotate(sums[3], 18n);
    for (const sum of sums) hash = (hash ^ round(0n, sum)) * P1 + P4;
  }
  hash += BigInt(length);
  for (; at + 8 <= length; at += 8) hash = rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * P1 + P4;
  for (; at + 4 <= length; at += 4) hash = rotate(hash ^ (BigInt(view.getUint32(at, true)) * P1), 23n) * P2 + P3;
  for (; at < length; at++) hash = rotate(hash ^ (BigInt(data[at]) * P5), 11n) * P1;
  const mix = (value: bigint, bits: bigint) => wrap(value) ^ (wrap(value) >> bits);
  return mix(mix(mix(hash, 33n) * P2, 29n) * P3, 32n);
}
