// Zarr v2 and v3 through zarrita. This file only lists and fetches arrays: what they mean is Go's to decide.

import * as zarr from "zarrita";
import { messageOf } from "../../error.js";
import { damaged, fileError, fileProblem, isOurs } from "../faults.js";
import type { Dataset, Store, Variable } from "../types.js";
import { checkChunk, copyBox, numbersOf, product, rowMajor } from "./parts/arrays.js";
import { registerChecksums } from "./parts/checksums.js";
import { registerCodecs } from "./parts/codecs.js";
import { registerFilters } from "./parts/filters.js";
import { attributesOf, type Document, type Entry, translate, typeOf } from "./parts/zarr-metadata.js";

const MAX_DOCUMENT = 2 ** 26;
const PARALLEL_CHUNKS = 8;

registerCodecs();
registerChecksums();
registerFilters();

const RANGE = /("valid_(?:range|min|max)"\s*:\s*)(\[[-+\d.eE,\s]*]|-?\d[-+\d.eE]*)/;
const RANGE_TEXT_OR_BARE = new RegExp(`${RANGE.source}|${/"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/.source}`, "g");

/**
 * Python writes NaN and Infinity bare, which JSON does not allow. And a valid range of 150.0 means something else than
 * one of 150, which JSON.parse cannot tell apart, so the first kind becomes `{ floats }`.
 */
function parse(text: string): Document {
  return JSON.parse(
    text.replace(RANGE_TEXT_OR_BARE, (all, key, range, bare) => {
      if (bare) return `"${bare}"`;
      return key && /[.eE]/.test(range) ? `${key}{"floats":${range}}` : all;
    }),
  );
}

/** The metadata of a store, each document fetched once. */
class Documents {
  readonly known = new Map<string, Document | undefined>();

  constructor(readonly store: Store) {}

  async get(key: string): Promise<Document | undefined> {
    if (!this.known.has(key)) this.known.set(key, await this.#fetch(key));
    return this.known.get(key);
  }

  async #fetch(key: string): Promise<Document | undefined> {
    const file = await this.store.get(key);
    if (!file) return undefined;
    const text = new TextDecoder().decode(await file.read(0, Math.min(file.size, MAX_DOCUMENT)));
    // Some hosts answer every address with their front page.
    if (!this.store.keys && text.trimStart().startsWith("<")) return undefined;
    try {
      return parse(text);
    } catch {
      throw damaged(this.store.name, `${key} is cut short or is not JSON`);
    }
  }

  async entry(path: string): Promise<Entry | undefined> {
    const prefix = path && `${path}/`;
    const isV3 = this.known.get(`${prefix}zarr.json`) !== undefined;
    const old = isV3 ? undefined : await this.get(`${prefix}.zarray`);
    if (old) return { path, version: 2, document: old, attributes: (await this.get(`${prefix}.zattrs`)) ?? {} };
    const document = await this.get(`${prefix}zarr.json`);
    if (document?.node_type !== "array") return undefined;
    return { path, version: 3, document, attributes: document.attributes ?? {} };
  }
}

/** Gives undefined if there is no store there. `wanted` is the way in to one that cannot be listed. */
export async function openZarr(store: Store, wanted?: string): Promise<Dataset | undefined> {
  const documents = new Documents(store);
  const consolidated = store.keys ? undefined : await documents.get(".zmetadata");
  for (const [key, document] of Object.entries(consolidated?.metadata ?? {})) documents.known.set(key, document);
  const root = consolidated ? undefined : await documents.get("zarr.json");
  for (const [path, document] of Object.entries(root?.consolidated_metadata?.metadata ?? {})) {
    documents.known.set(`${path}/zarr.json`, document);
  }
  if (!(store.keys || consolidated || root || (await documents.get(".zgroup")) || (await documents.get(".zarray")))) {
    return undefined;
  }

  const keys = store.keys ?? [...documents.known.keys()].filter((key) => documents.known.get(key));
  const paths = new Set(keys.flatMap((key) => /^(?:(.*)\/)?(?:\.zarray|zarr\.json)$/.exec(key)?.slice(1) ?? []));
  const unlisted = !store.keys && !consolidated && !root?.consolidated_metadata;
  if (unlisted && wanted) paths.add(wanted);
  const variables: Variable[] = [];
  for (const path of paths) {
    const entry = await documents.entry(path ?? "");
    if (!entry) continue;
    const variable = variableOf(store, entry);
    variables.push(variable);
    if (unlisted) for (const name of namesIn(entry)) paths.add(name);
  }
  if (unlisted && variables.length === 0) {
    throw fileError("zarr-unlisted", store.name);
  }
  const attributes = attributesOf(root?.attributes ?? (await documents.get(".zattrs")) ?? {});
  return { variables, attributes, defaultFill: false };
}

function inGroupOf({ path }: Entry, name: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1) + name;
}

function dimsOf(entry: Entry): string[] {
  const names = entry.document.dimension_names ?? entry.attributes._ARRAY_DIMENSIONS;
  return Array.isArray(names) ? names.map((name) => (name ? inGroupOf(entry, name) : "")) : [];
}

/** The arrays that an array refers to. */
function namesIn(entry: Entry): string[] {
  const listed = ["coordinates", "grid_mapping", "bounds"].flatMap((key) =>
    String(entry.attributes[key] ?? "").split(" "),
  );
  return [...dimsOf(entry), ...listed.filter(Boolean).map((name) => inGroupOf(entry, name))].filter(Boolean);
}

function variableOf(store: Store, entry: Entry): Variable {
  const name = entry.path || "value";
  const { shape } = entry.document;
  if (!Array.isArray(shape) || !shape.every((n) => Number.isSafeInteger(n) && n >= 0)) {
    throw damaged(store.name, `${name} has no shape`);
  }
  const standIn = translate(entry);
  let absent = "";
  const dims = dimsOf(entry);
  const type = typeOf(entry.document);
  let array: ReturnType<typeof openArray> | undefined;
  const get = async (selection: zarr.Slice[] | null) => {
    try {
      array ??= openArray(store, entry, () => {
        absent = standIn ?? "";
      });
      return await zarr.get(await array, selection, { createQueue });
    } catch (thrown) {
      throw explain(store, name, thrown);
    }
  };
  return {
    name,
    dims: shape.map((_, axis) => dims[axis] ?? ""),
    shape,
    chunks: chunksOf(entry.document, shape.length),
    type,
    attributes: attributesOf(entry.attributes),
    ...(standIn && { absent: () => absent }),
    async read(start, count) {
      if (count.length === 0) return Float64Array.of(Number(await get(null)));
      const { data, stride } = await get(start.map((first, axis) => zarr.slice(first, first + count[axis])));
      const values = new Float64Array(product(count));
      copyBox(rowMajor(values, count), { data: numbersOf(data as ArrayLike<number>), strides: stride }, count);
      return values;
    },
    texts: async () =>
      shape.length ? Array.from((await get(null)).data as string[], String) : [String(await get(null))],
  };
}

/** The blocks that are compressed together, which in a shard are the inner ones. */
function chunksOf(document: Document, rank: number): number[] | null {
  type Configured = { configuration?: { chunk_shape?: unknown } } | undefined;
  const holders = [document.codecs, document.chunk_grid].flat() as Configured[];
  const chunks =
    document.chunks ?? holders.find((each) => each?.configuration?.chunk_shape)?.configuration?.chunk_shape;
  return Array.isArray(chunks) && chunks.length === rank && chunks.every((n) => n >= 1) ? chunks : null;
}

async function openArray(store: Store, entry: Entry, onAbsent: () => void) {
  const chunks = chunksOf(entry.document, (entry.document.shape as number[]).length);
  if (!chunks) throw new Error("its chunks do not match its shape");
  checkChunk(store.name, chunks, Number(typeOf(entry.document)[1] ?? 1));
  const fileOf = (key: string, partly: boolean) => store.get((entry.path + key).replace(/^\//, ""), partly);
  const readable: zarr.AsyncReadable = {
    async get(key) {
      if (key === "/.zarray" || key === "/zarr.json") return new TextEncoder().encode(JSON.stringify(entry.document));
      const file = await fileOf(key, false);
      if (!file) onAbsent();
      // A copy, since codecs work in place and need aligned bytes.
      return file && new Uint8Array(await file.read(0, file.size));
    },
    async getRange(key, range) {
      const file = await fileOf(key, true);
      if (!file) return undefined;
      const [offset, length] =
        "suffixLength" in range ? [file.size - range.suffixLength, range.suffixLength] : [range.offset, range.length];
      if (offset < 0 || offset + length > file.size) throw new Error(`shard ${key} is cut short`);
      return new Uint8Array(await file.read(offset, length));
    },
  };
  const array = await (entry.version === 2
    ? zarr.open.v2(readable, { kind: "array", attrs: false })
    : zarr.open.v3(readable, { kind: "array" }));
  // zarrita would pad a short chunk with zeros.
  const getChunk = array.getChunk.bind(array);
  array.getChunk = async (...args) => {
    const chunk = await getChunk(...args);
    if (chunk.data.length !== product(chunks)) throw new Error(`chunk ${args[0].join(".")} is cut short`);
    return chunk;
  };
  return array;
}

/** Decodes a few chunks at a time. zarrita's own queue holds all of a selection's at once. */
function createQueue() {
  const tasks: (() => Promise<void>)[] = [];
  const drain = async () => {
    try {
      for (let task = tasks.pop(); task; task = tasks.pop()) await task();
    } finally {
      tasks.length = 0;
    }
  };
  return {
    add: (task: () => Promise<void>) => void tasks.push(task),
    async onIdle() {
      const results = await Promise.allSettled(Array.from({ length: PARALLEL_CHUNKS }, drain));
      for (const result of results) if (result.status === "rejected") throw result.reason;
      return [];
    },
  };
}

function explain(store: Store, name: string, thrown: unknown) {
  if (isOurs(thrown)) return thrown;
  if (zarr.isZarritaError(thrown, "UnknownCodecError", "InvalidMetadataError", "UnsupportedError")) {
    const cure = "write it again with Blosc, Zstandard or zlib and a plain numeric type";
    return fileProblem(
      "unsupported",
      store.name,
      `stores ${name} in a way that is not read here (${thrown.message}): ${cure}`,
    );
  }
  return damaged(store.name, `${name} is incomplete or corrupt: ${messageOf((thrown as Error).cause ?? thrown)}`);
}
