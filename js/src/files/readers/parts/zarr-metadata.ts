// Says in CF's attributes, and in the types that zarrita knows, what Zarr's metadata says in other ways.

import type { Attribute, TypeCode } from "../../types.js";
import { product } from "./arrays.js";
import { FIXED_SCALE } from "./filters.js";

type Attributes = Record<string, unknown>;

/** A .zarray, a .zattrs, a .zmetadata or a zarr.json, as far as it is read here. */
export interface Document extends Attributes {
  node_type?: string;
  dtype?: unknown;
  data_type?: unknown;
  fill_value?: unknown;
  filters?: { id?: string }[] | null;
  attributes?: Attributes;
  dimension_names?: (string | null)[];
  metadata?: Record<string, Document>;
  consolidated_metadata?: { metadata: Record<string, Document> } | null;
}

export interface Entry {
  path: string;
  version: 2 | 3;
  document: Document;
  attributes: Attributes;
}

const NUMPY_UNITS: Record<string, string> = { Y: "years", M: "months", W: "weeks", D: "days", m: "minutes" };

export function typeOf({ dtype, data_type }: Document): TypeCode {
  const code = typeof dtype === "string" ? dtype.slice(1) : JSON.stringify(data_type ?? "");
  if (/^[iuf][1248]$/.test(code)) return code;
  if (/^[SUO]|^"(string|v2:)/.test(code)) return "S1";
  const [, kind, bits] = /^"(i|u|f)(?:nt|int|loat)(\d+)"$/.exec(code) ?? [];
  return kind ? `${kind}${Number(bits) / 8}` : "";
}

export function attributesOf(attributes: Attributes): Attribute[] {
  return Object.entries(attributes).flatMap(([name, value]): Attribute[] => {
    if (typeof value === "string") return [{ name, type: "S1", value }];
    const floats = (value as { floats?: unknown } | null)?.floats;
    const list = [floats ?? value].flat();
    if (!list.every((item) => typeof item === "number")) return [];
    return [
      {
        name,
        type: floats === undefined && list.every(Number.isInteger) ? "i8" : "f8",
        value: Float64Array.from(list),
      },
    ];
  });
}

/** Rewrites an entry. Gives what stands in for an absent chunk if the store does not say. */
export function translate(entry: Entry): "zeros" | "missing" | undefined {
  const { document, attributes } = entry;
  translateType(entry);
  // GDAL's way to give the coordinate system.
  const system = attributes._CRS as { wkt?: unknown; url?: unknown } | undefined;
  if (system && typeof system === "object") {
    attributes._CRS = system.wkt ?? String(system.url).replace(/^.*\/EPSG\/0\//, "EPSG:");
  }
  // zarrita's own version of this filter fails on a fill value of NaN.
  for (const filter of Array.isArray(document.filters) ? document.filters : []) {
    if (filter?.id === "fixedscaleoffset") filter.id = FIXED_SCALE;
  }
  return translateFill(entry);
}

/** Dates become numbers with units, and zarr-python 3's texts of fixed length those of v2. */
function translateType({ document, attributes }: Entry) {
  const { name, configuration } = (document.data_type ?? {}) as { name?: string; configuration?: Attributes };
  const [, order, count, unit] = /^(.)M8\[(\d*)(\w+)]$/.exec(String(document.dtype)) ?? [];
  const dated = (unit: string, scale: number) => {
    const units = `${NUMPY_UNITS[unit] ?? unit} since 1970-01-01`;
    Object.assign(attributes, { units, calendar: "proleptic_gregorian" }, scale > 1 && { scale_factor: scale });
    // The fill value is "not a time" if it is not the epoch, and a number cannot hold that exactly.
    document.fill_value = typeof document.fill_value === "number" && document.fill_value < 0 ? -(2 ** 62) : 0;
  };
  if (unit) {
    document.dtype = `${order}i8`;
    dated(unit, Number(count));
  } else if (name === "numpy.datetime64") {
    document.data_type = "int64";
    dated(String(configuration?.unit).replace("μ", "u"), Number(configuration?.scale_factor));
  } else if (name === "numpy.timedelta64") {
    Object.assign(document, { data_type: "int64", fill_value: 0 });
  } else if (name === "fixed_length_utf32") {
    document.data_type = `v2:U${Number(configuration?.length_bytes) / 4}`;
  } else if (name === "null_terminated_bytes") {
    document.data_type = `v2:S${Number(configuration?.length_bytes)}`;
  }
}

function translateFill({ document, attributes, version }: Entry) {
  const [kind, size] = typeOf(document);
  // In v3, xarray writes a floating-point fill value as the base64 of its bytes.
  if (typeof attributes._FillValue === "string" && /^[\w+/]{11}=$/.test(attributes._FillValue)) {
    const bytes = Uint8Array.from(atob(attributes._FillValue), (letter) => letter.charCodeAt(0));
    attributes._FillValue = new DataView(bytes.buffer).getFloat64(0, true);
  }
  if (kind === "f" && /^0x[\da-f]{1,16}$/i.test(String(document.fill_value))) {
    const value = floatOf(BigInt(String(document.fill_value)), Number(size));
    document.fill_value = Number.isFinite(value) ? value : String(value);
  }
  // Zero is the default fill of an array that has none, and then zeros are data.
  const fill = document.fill_value;
  const isPacked = version === 2 && "scale_factor" in attributes && !String(attributes.units).includes(" since ");
  if (typeof fill === "number" && (fill !== 0 || isPacked)) attributes._FillValue ??= fill;
  if (fill !== null || !["f", "i", "u"].includes(kind)) return undefined;
  // zarr-python 3 leaves out a chunk of zeros. Floating-point arrays come from other writers too, but those put "shape" later.
  const zeros = kind !== "f" || Object.keys(document)[0] === "shape" || product(document.shape as number[]) === 1;
  document.fill_value = zeros ? 0 : "NaN";
  return zeros ? "zeros" : "missing";
}

/** The IEEE 754 number of that many bytes with those bits. */
function floatOf(bits: bigint, size: number): number {
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, bits);
  if (size !== 2) return size === 4 ? view.getFloat32(4) : view.getFloat64(0);
  const half = view.getUint16(6);
  const [sign, exponent, fraction] = [half >> 15 ? -1 : 1, (half >> 10) & 31, half & 1023];
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}
