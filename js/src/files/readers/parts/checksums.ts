// Zarr's checksums. zarrita drops a CRC-32C unread, and knows none of the others.

import { registry } from "zarrita";

type Sum = (data: Uint8Array) => number;

/** A CRC of 32 bits by its reversed polynomial. */
function crc(polynomial: number): Sum {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? polynomial : 0);
    return remainder;
  });
  return (data) => {
    let sum = -1;
    for (let i = 0; i < data.length; i++) sum = (sum >>> 8) ^ table[(sum ^ data[i]) & 255];
    return ~sum;
  };
}

/** RFC 1950, section 8.2. */
function adler32(data: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let i = 0; i < data.length; i++) {
    low = (low + data[i]) % 65521;
    high = (high + low) % 65521;
  }
  return (high << 16) | low;
}

/** HDF5's variant: words are big-endian, and a sum that is not 0 runs from 1 to 65535. */
function fletcher32(data: Uint8Array): number {
  const fold = (sum: number) => (sum & 65535) + (sum >>> 16);
  let [low, high] = [0, 0];
  for (let i = 0; i < data.length; i += 2) {
    low = fold(low + ((data[i] << 8) | (data[i + 1] ?? 0)));
    high = fold(high + low);
  }
  return (high << 16) | low;
}

/** Each sum, and the end of the chunk at which it lies unless the codec's settings say. */
const CHECKSUMS: Record<string, [Sum, "start" | "end"]> = {
  crc32c: [crc(0x82f63b78), "end"],
  crc32: [crc(0xedb88320), "start"],
  adler32: [adler32, "start"],
  fletcher32: [fletcher32, "end"],
};

export function registerChecksums() {
  for (const [name, [sum, usual]] of Object.entries(CHECKSUMS)) {
    const fromConfig = (settings?: { location?: string }) => ({
      kind: "bytes_to_bytes" as const,
      encode: () => Promise.reject(new Error("stores are only read")),
      computeEncodedSize: (size: number) => size + 4,
      decode(chunk: Uint8Array) {
        if (chunk.length < 4) throw new Error("a chunk is cut short");
        const leads = (settings?.location ?? usual) === "start";
        const data = leads ? chunk.slice(4) : chunk.subarray(0, -4);
        const stored = new DataView(chunk.buffer, chunk.byteOffset).getInt32(leads ? 0 : data.length, true);
        if (stored !== sum(data)) throw new Error("a chunk does not match its checksum");
        return data;
      },
    });
    for (const key of [name, `numcodecs.${name}`]) registry.set(key, async () => ({ fromConfig }) as never);
  }
}
