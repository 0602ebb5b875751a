// A large array is copied once on its way to a worker, and again into Go. No garbage collection comes while Go
// computes, so the first copy is made in a buffer that can be freed on demand, by shrinking it to nothing.

const LARGE_BYTES = 2 ** 24;

/** Returns a copy of `items` for a worker to `release`. */
export function copyForTransit<Copy extends Float32Array | Float64Array>(
  type: { new (buffer: ArrayBuffer, offset: number, length: number): Copy; BYTES_PER_ELEMENT: number },
  items: ArrayLike<number>,
): Copy {
  const bytes = items.length * type.BYTES_PER_ELEMENT;
  const copy = new type(new ArrayBuffer(bytes, bytes < LARGE_BYTES ? {} : { maxByteLength: bytes }), 0, items.length);
  copy.set(items);
  return copy;
}

/** Frees those of the buffers that can be. Where a browser lacks resizable buffers, none can. */
export function release(buffers: ArrayBuffer[]) {
  for (const buffer of buffers) if (buffer.resizable) buffer.resize(0);
}
