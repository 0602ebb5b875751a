// A file as the HDF5 library sees it: a node of Emscripten's file system whose reads go to a Bytes.

import h5wasm, { type Group } from "h5wasm";
import { messageOf } from "../../../error.js";
import { pulse } from "../../../pulse.js";
import { blockingOf, viewOf } from "../../bytes.js";
import { damaged, isOurs, truncated } from "../../faults.js";
import type { BlockingRead, Bytes } from "../../types.js";

const EIO = 29;

const library = await h5wasm.ready;

const FS = library.FS as typeof library.FS & {
  ErrnoError: new (code: number) => Error;
  streams: ({ path: string } | null)[];
};

let mounted = 0;
/** The one file that is open: each holds megabytes of caches, and a call may read thousands. */
let current: { owner: Mount; read: BlockingRead; file?: InstanceType<typeof h5wasm.File> } | undefined;

export class Mount {
  readonly #path = `/${mounted++}.nc`;
  /** Why a read failed, which HDF5 would not pass on. */
  #failure: unknown;

  constructor(readonly bytes: Bytes) {
    FS.writeFile(this.#path, "");
    const node = FS.lookupPath(this.#path, {}).node as unknown as { usedBytes: number; stream_ops: object };
    node.usedBytes = bytes.size;
    const read = (_: unknown, heap: Int8Array, at: number, length: number, offset: number) => {
      try {
        const data = offset < bytes.size && current?.read(offset, Math.min(length, bytes.size - offset));
        if (data) heap.set(new Int8Array(data.buffer, data.byteOffset, data.length), at);
        return data ? data.length : 0;
      } catch (failure) {
        this.#failure ??= failure;
        throw new FS.ErrnoError(EIO);
      }
    };
    node.stream_ops = { ...node.stream_ops, read };
  }

  async run<T>(work: (root: Group) => T): Promise<T> {
    if (current?.owner !== this) {
      closeCurrent();
      await checkLength(this.bytes);
      current = { owner: this, read: await blockingOf(this.bytes) };
    }
    pulse(this.bytes.name);
    // Without this, a chunk that does not decompress reads as zeros. It is set each time, because HDF5 leaves it
    // off after it has met a broken link to a dimension.
    library.activate_throwing_error_handler();
    try {
      current.file ??= new h5wasm.File(this.#path, "r");
      const result = work(current.file);
      if (this.#failure) throw this.#failure;
      return result;
    } catch (cause) {
      throw this.#failure ?? this.#explain(cause);
    }
  }

  #explain(cause: unknown) {
    if (isOurs(cause)) return cause;
    const message = messageOf(cause);
    if (/truncated file/.test(message)) return truncated(this.bytes.name);
    // The last line of HDF5's stack is the first cause.
    const reason = [...message.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? message.slice(0, 200);
    return damaged(this.bytes.name, `cut short or corrupt; HDF5 says: ${reason}`);
  }

  close() {
    if (current?.owner === this) closeCurrent();
    FS.unlink(this.#path);
  }
}

/** HDF5 checks this too, but each error that it throws leaks some of its stack. */
async function checkLength(bytes: Bytes) {
  const superblock = await viewOf(bytes, 0, 64);
  const version = superblock.getUint8(8);
  const [sizeAt, addressesAt] = version < 2 ? [13, 24 + 4 * version] : [9, 12];
  const isUsual = superblock.getUint8(0) === 0x89 && superblock.getUint8(sizeAt) === 8;
  // The third address is that of the end of the file.
  if (isUsual && superblock.getBigUint64(addressesAt + 16, true) > bytes.size) throw truncated(bytes.name);
}

function closeCurrent() {
  try {
    current?.file?.close();
  } catch {
    // Whatever broke the file has been reported by the read that met it.
  }
  current = undefined;
  // h5wasm leaves a temporary file open at each error, and there is room for 4096.
  for (const stream of FS.streams) if (stream?.path?.startsWith("/tmp/")) FS.close(stream as never);
}
