// An array is copied once on its way to a worker, and again into Go. This keeps the first copy cheap.
//
// No garbage collection comes while Go computes, so a large one is made in a buffer that can be freed on demand,
// by shrinking it to nothing. A smaller one comes back from the worker, to serve the next call on that cube:
// fresh memory costs far more than the copy does.

const LARGE_BYTES = 2 ** 24;
const WORTH_REUSING_BYTES = 2 ** 16;
const MOST_SPARES = 8;

export type Numbers = Float32Array | Float64Array;
export type NumbersType = Float32ArrayConstructor | Float64ArrayConstructor;

/** Held weakly, so that an idle engine keeps none. */
let spares: WeakRef<ArrayBuffer>[] = [];

/** Returns a copy of `items` for a worker to `release`. */
export function copyForTransit<Copy extends Numbers>(
  type: { new (buffer: ArrayBuffer, offset: number, length: number): Copy; BYTES_PER_ELEMENT: number },
  items: ArrayLike<number>,
): Copy {
  const copy = new type(bufferOf(items.length * type.BYTES_PER_ELEMENT), 0, items.length);
  copy.set(items);
  return copy;
}

/** A copy of a copy, for one more worker. */
export function copyAgain(items: Numbers): Numbers {
  return items instanceof Float32Array ? copyForTransit(Float32Array, items) : copyForTransit(Float64Array, items);
}

/** Returns an array of zeros that `release` frees, whatever its size. */
export function freeableArray(type: NumbersType, length: number): Numbers {
  return new type(freeableBuffer(length * type.BYTES_PER_ELEMENT), 0, length);
}

const freeableBuffer = (bytes: number) => new ArrayBuffer(bytes, { maxByteLength: bytes });

function bufferOf(bytes: number): ArrayBuffer {
  if (bytes >= LARGE_BYTES) return freeableBuffer(bytes);
  const at = spares.findIndex((spare) => spare.deref()?.byteLength === bytes);
  return (at >= 0 && spares.splice(at, 1)[0].deref()) || new ArrayBuffer(bytes);
}

/** Frees the large buffers, unless the browser lacks resizable ones. Returns those that are worth sending back. */
export function release(buffers: ArrayBuffer[]): ArrayBuffer[] {
  for (const buffer of buffers) if (buffer.resizable) buffer.resize(0);
  return buffers.filter(({ byteLength }) => byteLength >= WORTH_REUSING_BYTES && byteLength < LARGE_BYTES);
}

/** Frees any buffers without waiting for the collector, by sending them nowhere. */
export function discard(buffers: ArrayBuffer[]) {
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, buffers);
}

/** Takes back what a worker has released. */
export function reuse(buffers: ArrayBuffer[]) {
  spares = [...buffers.map((buffer) => new WeakRef(buffer)), ...spares].slice(0, MOST_SPARES);
}
