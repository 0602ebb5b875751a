// The filters of numcodecs that store numbers in a smaller type.

import { registry } from "zarrita";

/** The name under which a v2 store's "fixedscaleoffset" comes here, and not to zarrita's own. */
export const FIXED_SCALE = "scaled";

interface Settings {
  scale?: number;
  offset?: number;
  astype?: string;
  encode_dtype?: string;
}

const KINDS: Record<string, string> = { i: "int", u: "uint", f: "float" };

const ARRAYS: Record<string, { from(values: Iterable<number>, map: (v: number) => number): unknown }> = {
  float32: Float32Array,
  float64: Float64Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array as never,
  uint64: BigUint64Array as never,
};

/** zarrita's name for one of NumPy's little-endian types: "int16" for "<i2". */
function typeName(code: string): string {
  const [, kind, size] = /^[<|]?([iuf])([1248])$/.exec(code) ?? [];
  return kind ? `${KINDS[kind]}${8 * Number(size)}` : code;
}

function unscaler({ scale = 1, offset = 0, astype, encode_dtype }: Settings, { dataType }: { dataType: string }) {
  const stored = typeName(astype ?? encode_dtype ?? dataType);
  return {
    kind: "array_to_array" as const,
    encode: () => Promise.reject(new Error("stores are only read")),
    getEncodedMeta: (meta: object) => ({ ...meta, dataType: stored }),
    decode(chunk: { data: Iterable<number> }) {
      if (!ARRAYS[dataType]) throw new Error(`a filter that gives ${dataType} is not read here`);
      return { ...chunk, data: ARRAYS[dataType].from(chunk.data, (v) => Number(v) / scale + offset) };
    },
  };
}

/** zarrita's own takes the differences to have the array's type, though "astype" may store them in a smaller one. */
function accumulator({ astype }: Settings, { dataType }: { dataType: string }) {
  return {
    kind: "array_to_array" as const,
    encode: () => Promise.reject(new Error("stores are only read")),
    getEncodedMeta: (meta: object) => ({ ...meta, dataType: typeName(astype ?? dataType) }),
    decode(chunk: { data: Iterable<number> }) {
      if (!ARRAYS[dataType]) throw new Error(`a filter that gives ${dataType} is not read here`);
      const data = ARRAYS[dataType].from(
        chunk.data,
        (dataType.endsWith("int64") ? BigInt : Number) as never,
      ) as number[];
      for (let i = 1; i < data.length; i++) data[i] += data[i - 1];
      return { ...chunk, data };
    },
  };
}

export function registerFilters() {
  registry.set("numcodecs.delta", async () => ({ fromConfig: accumulator }) as never);
  for (const name of [FIXED_SCALE, "fixedscaleoffset", "astype", "quantize"]) {
    registry.set(`numcodecs.${name}`, async () => ({ fromConfig: unscaler }) as never);
  }
}
