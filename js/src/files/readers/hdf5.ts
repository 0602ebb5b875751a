// NetCDF-4 through the HDF5 library. This file only lists and fetches arrays: what they mean is Go's to decide.

import h5wasm, { type Group, type Dataset as H5Dataset, type Metadata } from "h5wasm";
import { fileProblem } from "../faults.js";
import type { Attribute, Bytes, Dataset, TypeCode, Variable } from "../types.js";
import { checkChunk, copyBox, numbersOf, product, rowMajor } from "./parts/arrays.js";
import { Mount } from "./parts/mount.js";

const [INTEGER, FLOAT, STRING] = [0, 1, 3];
const MAX_DEPTH = 16;
const MAX_OBJECTS = 20_000;
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const BUILT_IN_FILTERS = 6;
/** NetCDF's mark on a dimension that has no coordinates. */
const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable";
const BOOKKEEPING = /^(DIMENSION_LIST|REFERENCE_LIST|CLASS|NAME|_NCProperties)$/;

/** An array as it is stored. `bare` marks a dimension without coordinates. */
interface Stored {
  path: string;
  metadata: Metadata & { shape: number[] };
  attributes: Attribute[];
  dims: string[];
  bare: boolean;
}

export async function openHDF5(bytes: Bytes, onClose: (close: () => void) => void): Promise<Dataset> {
  const mount = new Mount(bytes);
  onClose(() => mount.close());
  const arrays: Stored[] = [];
  const groups = ["/"];
  for (const group of groups) {
    for (const key of await mount.run((root) => (root.get(group) as Group).keys())) {
      const path = `${group}${key}`;
      const found = await mount.run((root) => describe(root, path));
      if (found === "group" && path.split("/").length < MAX_DEPTH) groups.push(`${path}/`);
      else if (typeof found === "object") arrays.push(found);
      if (groups.length + arrays.length > MAX_OBJECTS) {
        const cure = "copy the variable that you need with `ncks -v NAME`";
        throw fileProblem("too-large", bytes.name, `has more than ${MAX_OBJECTS} groups and arrays: ${cure}`);
      }
    }
  }
  nameCoordinateDims(arrays);
  // A variable may stop short of its unlimited dimension, whose length is that of the longest.
  const lengths = new Map<string, number>();
  for (const { dims, metadata } of arrays) {
    for (const [axis, dim] of dims.entries()) lengths.set(dim, Math.max(lengths.get(dim) ?? 0, metadata.shape[axis]));
  }
  lengths.delete("");
  const variables = arrays.filter(({ bare }) => !bare).map((array) => variableOf(mount, array, lengths));
  return { variables, attributes: await mount.run(attributesOf), defaultFill: true };
}

function describe(root: Group, path: string): Stored | "group" | "other" {
  const entity = root.get(path);
  if (entity instanceof h5wasm.Group) return "group";
  if (!(entity instanceof h5wasm.Dataset) || !entity.shape) return "other";
  const { metadata, shape } = entity;
  const attributes = attributesOf(entity);
  const scale = entity.get_scale_name();
  const dims = shape.map((_, axis) => (scale !== null && axis === 0 ? path : entity.get_attached_scales(axis)[0]));
  return {
    path,
    metadata: { ...metadata, shape },
    attributes,
    dims: dims.map((dim) => dim?.slice(1) ?? ""),
    bare: scale?.startsWith(BARE_DIMENSION) ?? false,
  };
}

/** HDF5 cannot attach dimensions to a coordinate with several axes, so NetCDF lists their numbers. */
function nameCoordinateDims(arrays: Stored[]) {
  const numbers = (array: Stored, name: string) => array.attributes.find((each) => each.name === name)?.value;
  const byNumber = new Map(arrays.map((array) => [numbers(array, "_Netcdf4Dimid")?.[0], array]));
  for (const array of arrays) {
    const listed = numbers(array, "_Netcdf4Coordinates");
    if (listed) array.dims = array.dims.map((dim, axis) => dim || (byNumber.get(listed[axis])?.path.slice(1) ?? ""));
  }
}

function typeOf({ type, size, signed }: Metadata): TypeCode {
  if (type === STRING) return "S1";
  if (type === INTEGER) return `${signed ? "i" : "u"}${size}`;
  return type === FLOAT && size >= 4 ? `f${size}` : "";
}

function attributesOf(owner: Group | H5Dataset): Attribute[] {
  return Object.keys(owner.attrs).flatMap((name) => {
    const attribute = BOOKKEEPING.test(name) ? undefined : owner.attrs[name];
    const type = attribute?.metadata.shape && typeOf(attribute.metadata);
    if (!type) return [];
    const stored = attribute.value as string | number | ArrayLike<number>;
    const list = (typeof stored === "object" ? stored : [stored]) as ArrayLike<number>;
    return { name, type, value: type === "S1" ? repaired(Array.from(list).join(" ")) : numbersOf(list) };
  });
}

const WINDOWS_1252 = new TextDecoder("latin1").decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));

/** NetCDF stores UTF-8 under HDF5's label for ASCII, which h5wasm decodes byte by byte. */
function repaired(text: string): string {
  const codes = Array.from(text, (letter) => (letter < "\u0100" ? letter.charCodeAt(0) : WINDOWS_1252.indexOf(letter)));
  try {
    return codes.includes(-1) ? text : new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.from(codes));
  } catch {
    return text;
  }
}

function variableOf(mount: Mount, stored: Stored, lengths: Map<string, number>): Variable {
  const { path, metadata, attributes } = stored;
  const shape = stored.dims.map((dim, axis) => lengths.get(dim) ?? metadata.shape[axis]);
  // The last axis of an array of single characters runs along each text.
  const spelled = metadata.type === STRING && !metadata.vlen && metadata.size === 1 && shape.length > 0;
  const rank = shape.length - Number(spelled);
  return {
    name: path.slice(1).replace("_nc4_non_coord_", ""),
    dims: stored.dims.slice(0, rank),
    shape: shape.slice(0, rank),
    chunks: metadata.chunks,
    type: typeOf(metadata),
    attributes,
    async read(start, count) {
      const present = count.map((n, axis) => Math.min(n, metadata.shape[axis] - start[axis]));
      const slice = () => mount.run((root) => sliceOf(root.get(path) as H5Dataset, mount.bytes.name, start, present));
      if (present.every((n, axis) => n === count[axis])) return slice();
      const values = new Float64Array(product(count)).fill(Number.NaN);
      if (present.every((n) => n > 0)) copyBox(rowMajor(values, count), rowMajor(await slice(), present), present);
      return values;
    },
    async texts() {
      const items = [await mount.run((root) => (root.get(path) as H5Dataset).value as string | string[])].flat();
      const width = spelled ? metadata.shape[rank] : 1;
      const textAt = (i: number) => items.slice(i * width, (i + 1) * width).join("");
      return Array.from({ length: product(shape.slice(0, rank)) }, (_, i) => repaired(textAt(i)).trimEnd());
    },
  };
}

function sliceOf(array: H5Dataset, file: string, start: number[], count: number[]): Float64Array {
  const { chunks, size, virtual_sources } = array.metadata;
  checkChunk(file, chunks ?? [], size);
  const plugin = array.filters.find(({ id }) => id > BUILT_IN_FILTERS);
  if (plugin || virtual_sources?.length) {
    const what = plugin ? `the HDF5 plug-in ${plugin.name || plugin.id}` : "values that lie in other files";
    throw fileProblem("unsupported", file, `needs ${what}: write it again with \`nccopy -F none -d 1 in.nc out.nc\``);
  }
  if (count.length === 0) return Float64Array.of(Number(array.value));
  return numbersOf(array.slice(start.map((first, axis) => [first, first + count[axis]])) as ArrayLike<number>);
}
