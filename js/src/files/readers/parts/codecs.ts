// Zarr's compressors, each held to the size that a chunk can have.

import { registry } from "zarrita";
import { joined } from "../../bytes.js";
import { decompress } from "../inflate.js";
import { product } from "./arrays.js";
import { unblosc, unLZ4 } from "./blosc.js";

type Decode = (data: Uint8Array, limit: number) => Uint8Array | Promise<Uint8Array>;

/** Room for texts, whose size no shape gives. */
const LEAST_LIMIT = 2 ** 26;

const DECODERS: Record<string, Decode> = {
  blosc: unblosc,
  zstd: (data, limit) => decompress("zstd", data, limit),
  gzip: (data, limit) => inflate("gzip", data, limit),
  zlib: (data, limit) => inflate("deflate", data, limit),
  lz4(data, limit) {
    const out = new Uint8Array(Math.min(new DataView(data.buffer, data.byteOffset).getUint32(0, true), limit));
    unLZ4(data.subarray(4), out);
    return out;
  },
};

async function inflate(format: CompressionFormat, data: Uint8Array, limit: number): Promise<Uint8Array> {
  const reader = new Blob([data as BlobPart]).stream().pipeThrough(new DecompressionStream(format)).getReader();
  const pieces: Uint8Array[] = [];
  for (let size = 0; size <= limit; ) {
    const { value } = await reader.read();
    if (!value) return joined(pieces);
    pieces.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new Error("a chunk inflates to more than its size");
}

/** Puts these in the place of zarrita's own. */
export function registerCodecs() {
  for (const [name, decode] of Object.entries(DECODERS)) {
    const fromConfig = (_: unknown, { shape }: { shape: number[] }) => ({
      kind: "bytes_to_bytes" as const,
      encode: () => Promise.reject(new Error("stores are only read")),
      // A copy, since typed arrays need aligned bytes.
      decode: async (data: Uint8Array) => (await decode(data, Math.max(8 * product(shape), LEAST_LIMIT))).slice(),
    });
    for (const key of [name, `numcodecs.${name}`]) registry.set(key, async () => ({ fromConfig }));
  }
}
