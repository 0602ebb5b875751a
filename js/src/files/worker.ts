// Turns sources into what Go opens. Containers (folders, zip, gzip) and the formats that need a large library
// (NetCDF-4, Zarr, xlsx) are dealt with here; any other file goes to Go as bytes.

import { areaFilesOf } from "../areas/files.js";
import { RastercastError } from "../error.js";
import type { Handler, Host } from "../protocol.js";
import { pulse } from "../pulse.js";
import { endBlocking } from "./blocking.js";
import { after, fromBlob, inMemory } from "./bytes.js";
import { Cache } from "./cache.js";
import { Disk } from "./disk.js";
import { baseName, fileError } from "./faults.js";
import { outsideHiddenFolders } from "./hidden.js";
import { fromURL, isWebPage, statusError, storeAt } from "./http.js";
import type * as Encoding from "./readers/encoding.js";
import type * as HDF5 from "./readers/hdf5.js";
import type * as Inflate from "./readers/inflate.js";
import type * as XLSX from "./readers/xlsx.js";
import type * as Zarr from "./readers/zarr.js";
import { describedBy, remoteSiblings } from "./siblings.js";
import { monthsOf, recode } from "./text.js";
import type { Bytes, GoSource, SourceMessage, Store } from "./types.js";
import { membersOf } from "./zip.js";

const MAX_NESTING = 4;
const ZARR_METADATA = /^(.*\/)?(\.zgroup|\.zarray|\.zmetadata|zarr\.json)$/;
const ZARR_URL = /(\.zarr|\/|\/zarr\.json|\/\.zmetadata|\/\.zgroup)$/;
const HDF5_SIGNATURE = "\x89HDF\r\n\x1a\n";

/** `starts` sees the first bytes as Latin-1. `depth` counts the archives around the file. */
const FORMATS: { starts(head: string): boolean; open(reading: Reading, file: Bytes, depth: number): Promise<void> }[] =
  [
    { starts: (head) => head.startsWith("\x1f\x8b"), open: openGzip },
    { starts: (head) => head.startsWith("PK\x03\x04") || head.startsWith("PK\x05\x06"), open: openZip },
    { starts: (head) => [0, 512, 1024, 2048].some((at) => head.startsWith(HDF5_SIGNATURE, at)), open: openNetCDF4 },
  ];

/** The state of one call. */
class Reading {
  readonly sources: GoSource[] = [];
  readonly cache = new Cache();
  readonly disk = new Disk();
  readonly closers = [() => this.disk.close(), endBlocking];

  constructor(
    readonly host: Host,
    readonly variable?: string,
  ) {}

  async addMessages(messages: SourceMessage[]) {
    const files: Bytes[][] = [];
    for (const message of outsideHiddenFolders(messages, droppedPath)) files.push(await this.#filesOf(message));
    const given = files.flat();
    const names = new Set(given.map(({ name }) => name));
    const named = new Map(messages.map((message) => [message.name, message]));
    for (const file of files.flat()) {
      for (const sibling of await this.#siblingsOf(file, named.get(file.name), names)) {
        if (!names.has(sibling.name)) given.push(sibling);
        names.add(sibling.name);
      }
    }
    await this.addFiles(given, 0);
  }

  /** Only a file that was named by itself has any: a folder, or what was dropped, is complete. */
  async #siblingsOf(file: Bytes, message: SourceMessage | undefined, known: Set<string>): Promise<Bytes[]> {
    if (message?.kind === "path") return this.disk.siblings(file);
    if (message?.kind !== "url" || !message.url.startsWith("http")) return [];
    const described = await describedBy(file);
    const found: Bytes[] = [];
    for (const base of described ? [described] : remoteSiblings(baseName(file.name))) {
      const [name, url] = [file.name.replace(/[^/]*$/, () => base), new URL(message.url)];
      url.pathname = url.pathname.replace(/[^/]*$/, encodeURIComponent(base));
      const sibling = known.has(name) ? undefined : await fromURL(name, url.href, this.cache);
      if (typeof sibling === "object" && !(await isWebPage(sibling))) found.push({ ...sibling, packed: true });
    }
    return found;
  }

  async #filesOf(message: SourceMessage): Promise<Bytes[]> {
    const { name } = message;
    if (message.kind === "path") return this.disk.files(message.path);
    if (message.kind === "url") return this.#fetch(name, message.url);
    const file = message.kind === "blob" ? fromBlob(name, message.blob, this.cache) : inMemory(name, message.data);
    return [{ ...file, packed: name.includes("/") }];
  }

  /** An address is a file or a Zarr store. Its form says which to try first. */
  async #fetch(name: string, url: string): Promise<Bytes[]> {
    const likelyStore = ZARR_URL.test(name);
    if (likelyStore && (await this.#addStore(storeAt(name, url, this.cache)))) return [];
    const file = await fromURL(name, url, this.cache);
    const isFolder = typeof file === "number" || (await headOf(file)).trimStart().startsWith("<");
    const mayBeStore = !likelyStore && url.startsWith("http") && !/\.\w+$/.test(name);
    if (isFolder && mayBeStore && (await this.#addStore(storeAt(name, url, this.cache)))) return [];
    if (typeof file === "number") throw statusError(name, file);
    return [file];
  }

  async #addStore(store: Store): Promise<boolean> {
    const dataset = await (await this.host.load<typeof Zarr>("zarr")).openZarr(store, this.variable);
    if (dataset) this.sources.push({ name: store.name, format: "Zarr", dataset });
    return dataset !== undefined;
  }

  async addFiles(files: Bytes[], depth: number) {
    const { stores, rest } = findStores(files);
    for (const store of stores) await this.#addStore(store);
    for (const [i, file] of rest.entries()) {
      if (depth === 0) this.host.progress("opening", (0.01 * i) / rest.length);
      const head = await headOf(file);
      const format = FORMATS.find(({ starts }) => starts(head));
      if (format && depth > MAX_NESTING) {
        throw fileError("archive-nested", file.name, { count: depth });
      }
      if (format) await format.open(this, file, depth);
      else this.sources.push(file);
    }
  }
}

/** Where a file lies below the folder that was dropped. A path or an address was named by itself. */
function droppedPath({ kind, name }: SourceMessage): string {
  return kind === "path" || kind === "url" || name.startsWith("/") ? "" : name.slice(name.indexOf("/") + 1);
}

async function headOf(file: Bytes): Promise<string> {
  return String.fromCharCode(...(await file.read(0, Math.min(file.size, 2056))));
}

/** A store is the files below the outermost folder that holds Zarr's metadata. */
function findStores(files: Bytes[]): { stores: Store[]; rest: Bytes[] } {
  const folders = files.map(({ name }) => ZARR_METADATA.exec(name)).flatMap((match) => (match ? (match[1] ?? "") : []));
  const stores: Store[] = [];
  let rest = files;
  for (const root of new Set(folders.sort())) {
    const inside = rest.filter(({ name }) => name.startsWith(root));
    if (inside.length === 0) continue;
    const byKey = new Map(inside.map((file) => [file.name.slice(root.length), file]));
    stores.push({
      name: root.slice(0, -1) || "the store",
      keys: [...byKey.keys()],
      get: async (key) => byKey.get(key),
    });
    rest = rest.filter(({ name }) => !name.startsWith(root));
  }
  return { stores, rest };
}

async function openGzip(reading: Reading, file: Bytes, depth: number) {
  const { gunzip } = await reading.host.load<typeof Inflate>("inflate");
  const data = await gunzip(file);
  const plain = reading.cache.whole(file.name, data.length, () => gunzip(file), data);
  await reading.addFiles([{ ...plain, packed: file.packed }], depth + 1);
}

async function openZip(reading: Reading, zip: Bytes, depth: number) {
  const members = await membersOf(zip, reading.cache, await reading.host.load<typeof Inflate>("inflate"));
  const holds = (name: string) => members.some((member) => member.name === `${zip.name}/${name}`);
  if (members.length === 0) throw fileError("archive-empty", zip.name);
  if (holds("xl/workbook.xml")) {
    const sheets = await (await reading.host.load<typeof XLSX>("xlsx")).sheetsOf(zip.name, members);
    reading.sources.push(...sheets.map((sheet) => ({ ...sheet, format: "xlsx" })));
  } else if (holds("[Content_Types].xml") || holds("META-INF/manifest.xml")) {
    // Go passes over a document that lies among data.
    if (/\.docx$/i.test(zip.name) && zip.packed) reading.sources.push(zip);
    else throw fileError("office-document", zip.name);
  } else await reading.addFiles(members, depth + 1);
}

async function openNetCDF4(reading: Reading, file: Bytes) {
  const { openHDF5 } = await reading.host.load<typeof HDF5>("hdf5");
  const dataset = await openHDF5(file, (close) => reading.closers.push(close));
  reading.sources.push({ name: file.name, format: "NetCDF-4", dataset });
}

/** What Go is given: the sources, with the names and shapes that core/bridge/files_sources.go reads. */
function requestOf({ sources, host }: Reading) {
  // Go copies a result at once, but keeps it alive until its own next collection. So all share one buffer.
  let buffer = new ArrayBuffer(0);
  const lend = <T extends Uint8Array | Float64Array>(result: T) => {
    pulse(undefined, result instanceof Uint8Array ? result.length : 0);
    if (buffer.byteLength < result.byteLength) buffer = new ArrayBuffer(result.byteLength);
    const view = new (result instanceof Float64Array ? Float64Array : Uint8Array)(buffer, 0, result.length);
    view.set(result);
    return view;
  };
  const forGo = (source: GoSource) => {
    if (!("dataset" in source)) {
      return { ...source, blocking: null, read: (offset: number, n: number) => after(source.read(offset, n), lend) };
    }
    const variables = source.dataset.variables.map((variable) => ({
      ...variable,
      read: (start: number[], count: number[]) => variable.read(start, count).then(lend),
    }));
    return { ...source, dataset: { ...source.dataset, variables } };
  };
  let inflate: typeof Inflate | undefined;
  const decompress = (codec: string, data: Uint8Array, size: number) =>
    after(inflate ?? host.load<typeof Inflate>("inflate"), (loaded) => {
      inflate = loaded;
      return lend(loaded.decompress(codec, data, size));
    });
  const decode = async (data: Uint8Array, label: string) =>
    recode(data, label || (await host.load<typeof Encoding>("encoding")).encodingOf(data));
  return { sources: sources.map(forGo), decompress, recode: decode, months: monthsOf };
}

/** A handler that gives the opened sources to `use`. */
function handlerOf(use: (reading: Reading, options: Record<string, unknown>) => Promise<unknown>): Handler {
  return async (messages, options, host) => {
    const reading = new Reading(host, typeof options.variable === "string" ? options.variable : undefined);
    try {
      await reading.addMessages(messages as SourceMessage[]);
      return await use(reading, options);
    } finally {
      for (const close of reading.closers) close();
    }
  };
}

const inGo = (method: string) =>
  handlerOf((reading, options) => reading.host.call(method, requestOf(reading), options));

const openAreas = handlerOf(async ({ sources }, options) => {
  const [unknown] = Object.keys(options);
  if (unknown) throw new RastercastError("bad-option", `openAreas has no option "${unknown}": leave it out`);
  return areaFilesOf(sources.filter((source) => "read" in source));
});

export const fileHandlers: Record<string, Handler> = {
  inspect: inGo("inspect"),
  open: inGo("open"),
  preview: inGo("preview"),
  openForecast: inGo("openForecast"),
  openAreas,
};
