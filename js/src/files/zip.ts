// The directory of a zip archive, read from its end, so that a Zarr store's chunks are fetched only when wanted.

import { blockingOf, section, viewOf } from "./bytes.js";
import type { Cache } from "./cache.js";
import { damaged, fileError, truncated } from "./faults.js";
import { outsideHiddenFolders } from "./hidden.js";
import type * as Inflate from "./readers/inflate.js";
import type { Bytes } from "./types.js";

const END = 0x06054b50;
const END_64_LOCATOR = 0x07064b50;
const ENTRY = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
const IN_EXTRA_FIELD = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const MAX_DIRECTORY = 2 ** 27;

interface Entry {
  name: string;
  encrypted: boolean;
  method: number;
  crc: number;
  size: number;
  storedSize: number;
  offset: number;
}

export async function membersOf(zip: Bytes, cache: Cache, inflate: typeof Inflate): Promise<Bytes[]> {
  const files = (await entriesOf(zip)).filter(({ name }) => !/\/$|^__MACOSX\//.test(name));
  const entries = outsideHiddenFolders(files, ({ name }) => name);
  // Members that share their bytes are how a small archive is made to inflate without end.
  if (entries.reduce((sum, entry) => sum + entry.storedSize, 0) > zip.size) {
    throw damaged(zip.name, "its members claim more bytes than it has");
  }
  const inflated = entries.reduce((sum, entry) => sum + entry.size, 0);
  inflate.checkSize(zip, inflated, zip.size, Infinity);
  // A Zarr store that was written in steps repeats names, and the last one counts.
  const latest = new Map(entries.map((entry) => [entry.name, entry]));
  return Array.from(latest.values(), (entry) => ({ ...memberOf(zip, entry, cache, inflate), packed: true }));
}

function memberOf(zip: Bytes, entry: Entry, cache: Cache, inflate: typeof Inflate): Bytes {
  const name = `${zip.name}/${entry.name}`;
  if (entry.encrypted || (entry.method !== STORED && entry.method !== DEFLATED)) {
    throw fileError(entry.encrypted ? "archive-locked" : "archive-compression", zip.name);
  }
  let stored: Bytes | undefined;
  const locate = async () => {
    const header = await viewOf(zip, entry.offset, 30);
    if (header.getUint32(0, true) !== LOCAL_HEADER) throw damaged(zip.name, "a member is not where it is listed");
    const start = entry.offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
    if (start + entry.storedSize > zip.size) throw truncated(zip.name);
    stored = section(zip, name, start, entry.storedSize);
    return stored;
  };
  // A large stored member is read in slices, at the price of its checksum.
  if (entry.method === STORED && entry.size === entry.storedSize && entry.size > 2 ** 22) {
    const read = (offset: number, length: number) =>
      stored ? stored.read(offset, length) : locate().then((found) => found.read(offset, length));
    return { name, size: entry.size, read, blocking: async () => blockingOf(await locate()) };
  }
  return cache.whole(name, entry.size, async () => inflate.unzip(await locate(), entry.method === DEFLATED, entry));
}

async function entriesOf(zip: Bytes): Promise<Entry[]> {
  const { offset, size } = await findDirectory(zip);
  if (size > MAX_DIRECTORY) throw fileError("archive-too-long", zip.name);
  const directory = await viewOf(zip, offset, size);
  const entries: Entry[] = [];
  try {
    for (let at = 0; at < size; ) at = readEntry(directory, at, entries);
  } catch {
    throw damaged(zip.name, "its list of files cannot be read");
  }
  return entries;
}

async function findDirectory(zip: Bytes): Promise<{ offset: number; size: number }> {
  const length = Math.min(zip.size, 2 ** 16 + 42);
  const tail = await viewOf(zip, zip.size - length, length);
  let end = length - 22;
  while (end >= 0 && tail.getUint32(end, true) !== END) end--;
  if (end < 0) throw truncated(zip.name);
  if (end < 20 || tail.getUint32(end - 20, true) !== END_64_LOCATOR) {
    return { size: tail.getUint32(end + 12, true), offset: tail.getUint32(end + 16, true) };
  }
  const record = await viewOf(zip, Number(tail.getBigUint64(end - 12, true)), 56);
  return { size: Number(record.getBigUint64(40, true)), offset: Number(record.getBigUint64(48, true)) };
}

/** Appends the entry at `at`, and returns where the next starts. */
function readEntry(view: DataView, at: number, entries: Entry[]): number {
  const short = (offset: number) => view.getUint16(offset, true);
  const long = (offset: number) => view.getUint32(offset, true);
  if (long(at) !== ENTRY) throw new RangeError("no entry");
  const extraStart = at + 46 + short(at + 28);
  const extraEnd = extraStart + short(at + 30);
  let wide = extraStart;
  while (wide + 4 <= extraEnd && short(wide) !== 1) wide += 4 + short(wide + 2);
  // Zip64 lists, in this order, the numbers that do not fit in their own fields.
  const [size, storedSize, offset] = [24, 20, 42].map((field) => {
    if (long(at + field) !== IN_EXTRA_FIELD) return long(at + field);
    wide += 8;
    return Number(view.getBigUint64(wide - 4, true));
  });
  const name = new TextDecoder().decode(new Uint8Array(view.buffer, view.byteOffset + at + 46, short(at + 28)));
  const [encrypted, method, crc] = [(short(at + 8) & 1) === 1, short(at + 10), long(at + 16)];
  entries.push({ name: name.replaceAll("\\", "/"), encrypted, method, crc, size, storedSize, offset });
  return extraEnd + short(at + 32);
}
