// NetCDF-4 through the HDF5 library. This file only lists and fetches arrays: what they mean is Go's to decide.

import h5wasm, { type Group, type Dataset as H5Dataset, type Metadata } from "h5wasm";
import { messageOf } from "../../error.js";
import { checkChunk, copyBox, numbersOf, product, rowMajor } from "../arrays.js";
import { damaged, fileError, isOurs, truncated } from "../faults.js";
import type { Attribute, Bytes, Dataset, TypeCode, Variable } from "../types.js";

const [INTEGER, FLOAT, STRING] = [0, 1, 3];
const EIO = 29;
const MAX_DEPTH = 16;
const MAX_OBJECTS = 20_000;
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const BUILT_IN_FILTERS = 6;
/** NetCDF's mark on a dimension that has no coordinates. */
const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable";
const BOOKKEEPING = /^(DIMENSION_LIST|REFERENCE_LIST|CLASS|NAME|_NCProperties)$/;

const library = await h5wasm.ready;
// Without this, a chunk that does not decompress reads as zeros.
library.activate_throwing_error_handler();

let mounted = 0;
/** The one file that is open: each holds megabytes of caches, and a call may read thousands. */
let current: { owner: Mount; file: InstanceType<typeof h5wasm.File> } | undefined;

/** A file as HDF5 sees it. HDF5 cannot wait, so a read that must wait fails, and the work is done again after it. */
class Mount {
  readonly #path = `/${mounted++}.nc`;
  /** Why the last read failed: a promise of the bytes, or an error. */
  #obstacle: unknown;

  constructor(readonly bytes: Bytes) {
    const FS = library.FS as typeof library.FS & { ErrnoError: new (code: number) => Error };
    FS.writeFile(this.#path, "");
    const node = FS.lookupPath(this.#path, {}).node as unknown as { usedBytes: number; stream_ops: object };
    node.usedBytes = bytes.size;
    const read = (_: unknown, heap: Int8Array, at: number, length: number, offset: number) => {
      try {
        const data = offset < bytes.size ? bytes.read(offset, Math.min(length, bytes.size - offset)) : new Uint8Array();
        if (data instanceof Promise) throw data;
        heap.set(new Int8Array(data.buffer, data.byteOffset, data.length), at);
        return data.length;
      } catch (obstacle) {
        if (obstacle instanceof Promise) obstacle.catch(() => {});
        this.#obstacle ??= obstacle;
        throw new FS.ErrnoError(EIO);
      }
    };
    node.stream_ops = { ...node.stream_ops, read };
  }

  /** Runs `work` once. It gives undefined if bytes had to be waited for. */
  async attempt<T>(work: (root: Group) => T): Promise<T | undefined> {
    this.#obstacle = undefined;
    try {
      if (current?.owner !== this) {
        closeCurrent();
        current = { owner: this, file: new h5wasm.File(this.#path, "r") };
      }
      const result = work(current.file);
      if (!this.#obstacle) return result;
    } catch (cause) {
      if (!this.#obstacle) throw this.#explain(cause);
    }
    if (!(this.#obstacle instanceof Promise)) throw this.#obstacle;
    await this.#obstacle;
    return undefined;
  }

  async run<T>(work: (root: Group) => T): Promise<T> {
    for (let tries = 0; tries < 2000; tries++) {
      const result = await this.attempt(work);
      if (result !== undefined) return result;
    }
    throw fileError("too-large", this.bytes.name, "is too scattered to be read in slices: download it first");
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
    library.FS.unlink(this.#path);
  }
}

function closeCurrent() {
  const file = current?.file;
  current = undefined;
  try {
    file?.close();
  } catch {
    // Whatever broke the file has been reported by the read that met it.
  }
}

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
      if (groups.length + arrays.length > MAX_OBJECTS) throw damaged(bytes.name, "its groups do not end");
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
  const scale = entity.get_scale_name();
  const dims = shape.map((_, axis) => (scale !== null && axis === 0 ? path : entity.get_attached_scales(axis)[0]));
  return {
    path,
    metadata: { ...metadata, shape },
    attributes: attributesOf(entity),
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
      const values = new Float64Array(product(count)).fill(Number.NaN);
      const present = count.map((n, axis) => Math.min(n, metadata.shape[axis] - start[axis]));
      if (present.every((n) => n > 0)) await readBox(mount, stored, start, present, rowMajor(values, count));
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

/** Halves a box that had to wait, so that little work is ever done twice. */
async function readBox(
  mount: Mount,
  stored: Stored,
  start: number[],
  count: number[],
  to: ReturnType<typeof rowMajor>,
) {
  const work = (root: Group) => sliceOf(root.get(stored.path) as H5Dataset, mount.bytes.name, start, count);
  const unit = (axis: number) => stored.metadata.chunks?.[axis] ?? (axis < count.length - 1 ? 1 : Infinity);
  const axis = count.findIndex((n, axis) => n > unit(axis));
  const values = await (axis < 0 ? mount.run(work) : mount.attempt(work));
  if (values && count.length === 0) return to.data.set(values);
  if (values) return copyBox(to, rowMajor(values, count), count);

  const half = Math.ceil(count[axis] / unit(axis) / 2) * unit(axis);
  await readBox(mount, stored, start, count.with(axis, half), to);
  const rest = { ...to, offset: (to.offset ?? 0) + half * to.strides[axis] };
  await readBox(mount, stored, start.with(axis, start[axis] + half), count.with(axis, count[axis] - half), rest);
}

function sliceOf(array: H5Dataset, file: string, start: number[], count: number[]): Float64Array {
  const { chunks, size, virtual_sources } = array.metadata;
  checkChunk(file, chunks ?? [], size);
  const plugin = array.filters.find(({ id }) => id > BUILT_IN_FILTERS);
  if (plugin || virtual_sources?.length) {
    const what = plugin ? `the HDF5 plug-in ${plugin.name || plugin.id}` : "values that lie in other files";
    throw fileError("unsupported", file, `needs ${what}: write it again with \`nccopy -F none -d 1 in.nc out.nc\``);
  }
  if (count.length === 0) return Float64Array.of(Number(array.value));
  return numbersOf(array.slice(start.map((first, axis) => [first, first + count[axis]])) as ArrayLike<number>);
}
