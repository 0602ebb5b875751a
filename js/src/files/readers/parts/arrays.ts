// What the NetCDF-4 and Zarr readers share.

import { fileError } from "../../faults.js";

/** A chunk is decompressed whole, so its size is the least memory that a read needs. */
const MAX_CHUNK_BYTES = 2 ** 30;

export function product(numbers: number[]): number {
  return numbers.reduce((a, b) => a * b, 1);
}

export function numbersOf(values: ArrayLike<number> | ArrayLike<bigint>): Float64Array {
  if (typeof values[0] !== "bigint") return new Float64Array(values as ArrayLike<number>);
  return Float64Array.from(values as ArrayLike<bigint>, Number);
}

export function checkChunk(file: string, chunks: number[], itemSize: number) {
  if (product(chunks) * itemSize <= MAX_CHUNK_BYTES) return;
  throw fileError("chunks-too-large", file, { shape: chunks.join(" × ") });
}

/** A box of values: element (i, j, …) is data[i * strides[0] + j * strides[1] + …]. */
interface Strided {
  data: Float64Array;
  strides: number[];
}

export function rowMajor(data: Float64Array, shape: number[]): Strided {
  return { data, strides: shape.map((_, axis) => product(shape.slice(axis + 1))) };
}

export function copyBox(to: Strided, from: Strided, count: number[]) {
  const copy = (axis: number, target: number, source: number) => {
    const [toStride, fromStride] = [to.strides[axis], from.strides[axis]];
    if (axis < count.length - 1) {
      for (let i = 0; i < count[axis]; i++) copy(axis + 1, target + i * toStride, source + i * fromStride);
    } else for (let i = 0; i < count[axis]; i++) to.data[target + i * toStride] = from.data[source + i * fromStride];
  };
  copy(0, 0, 0);
}
