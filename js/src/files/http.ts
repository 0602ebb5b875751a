// Files and Zarr stores at a URL, read in ranges where the server can be trusted with them.

import { isNode } from "../node.js";
import { fromBlob, inMemory, joined } from "./bytes.js";
import { BLOCK, type Cache } from "./cache.js";
import { fileError } from "./faults.js";
import { Remote } from "./remote.js";
import type { Answer } from "./retry.js";
import type { Bytes, Store } from "./types.js";

/** Object stores answer 403 for a key that they do not have. */
const ABSENT = [403, 404, 410];
const METADATA = /(^|\/)(\.z\w+|zarr\.json)$/;
/** What may follow a store's own name in its address. */
const STORE_END = /\/(zarr\.json|\.zmetadata|\.zgroup)?$/;
/** The first range of a blocking read. It takes 30 seconds at 70 kbit/s. */
const FIRST_PIECE = 2 ** 18;

/** A status in place of the file means that the server has none there. */
export async function fromURL(name: string, url: string, cache: Cache): Promise<Bytes | number> {
  const remote = new Remote(name, url);
  const outcome = await remote.attempt({ range: rangeOf(0, BLOCK) });
  // A browser refuses a part of a compressed stream just as it reports a lost connection.
  const first = "failure" in outcome ? await remote.request({ once: true }) : remote.settle(outcome);
  if (first.status === 416) return inMemory(name, new Uint8Array());
  if (first.status !== 206) return whole(name, first, cache);

  const head = plainPart(first);
  const size = head && (totalOf(first) ?? (await provenSize(remote)));
  if (!size || size < head.length) return whole(name, await remote.request(), cache);
  return head.length === size ? inMemory(name, head) : cache.blocks(inRanges(remote, first, size), head);
}

function rangeOf(offset: number, length: number): string {
  return `bytes=${offset}-${offset + length - 1}`;
}

/** The first byte, the last and the file's length, as far as Content-Range can be seen and gives them. */
function spanOf({ header }: Answer): (number | undefined)[] {
  const [, ...numbers] = /(\d+)-(\d+)\/(\d+)?/.exec(header("content-range") ?? "") ?? [];
  return numbers.map((text) => (text ? Number(text) : undefined));
}

function totalOf(answer: Answer): number | undefined {
  return spanOf(answer)[2];
}

/** The body of a 206, unless it is not as long as stated: then it was decompressed, and the lengths count other bytes. */
function plainPart(answer: Answer): Uint8Array | undefined {
  const part = joined(answer.body);
  const [first = 0, last] = spanOf(answer);
  const stated = last === undefined ? Number(answer.header("content-length") ?? part.length) : last - first + 1;
  return part.length > 0 && part.length === stated ? part : undefined;
}

/**
 * Another origin hides Content-Range and Content-Encoding unless it takes care not to, so the Content-Length that it
 * shows may be that of a compressed copy. It is believed only if the file proves to end there.
 */
async function provenSize(remote: Remote): Promise<number | undefined> {
  // A request with a range accepts no compression (Fetch Standard, "HTTP-network-or-cache fetch").
  const stated = await remote.attempt({ method: "HEAD", range: "bytes=0-" });
  const size = "status" in stated && stated.status < 300 && Number(stated.header("content-length"));
  if (!size) return undefined;
  // A browser's cache would answer from the length that it has just been told.
  const end = await remote.attempt({ range: rangeOf(size - 1, 2), cache: "no-store" });
  return "status" in end && end.status === 206 && plainPart(end)?.length === 1 ? size : undefined;
}

/** A cache on the way may weaken an ETag, or leave it out. */
function isSameVersion(a: Answer, b: Answer): boolean {
  for (const name of ["etag", "last-modified"]) {
    const [one, other] = [a, b].map(({ header }) => header(name)?.replace(/^W\/|-gzip(?="$)/g, ""));
    if (one && other) return one === other;
  }
  return true;
}

/** The file of which `first` was the start. A server may send less than was asked (RFC 9110, 15.3.7). */
function inRanges(remote: Remote, first: Answer, size: number): Bytes {
  const { name } = remote;
  const partOf = (answer: Answer, offset: number, length: number) => {
    const { status } = answer;
    if (status !== 200 && status !== 206 && status !== 416) throw statusError(name, status);
    const all = status === 200 ? joined(answer.body) : undefined;
    const part = status === 206 ? plainPart(answer) : all?.subarray(offset, offset + length);
    const [start = offset, , total = all?.length ?? size] = spanOf(answer);
    if (!part || start !== offset || total !== size || !isSameVersion(first, answer)) {
      throw fileError("server-changed", name);
    }
    return part.subarray(0, length);
  };
  const read = async (offset: number, length: number) => {
    const parts: Uint8Array[] = [];
    for (let at = offset, end = offset + length; at < end; at += parts[parts.length - 1].length) {
      parts.push(partOf(await remote.request({ range: rangeOf(at, end - at) }), at, end - at));
    }
    return joined(parts);
  };
  // A blocking request cannot tell a slow answer from none, so each asks for what should come in a fifth of its time.
  let piece = FIRST_PIECE;
  const readBlocking = (offset: number, length: number) => {
    const parts: Uint8Array[] = [];
    for (let at = offset, end = offset + length; at < end; at += parts[parts.length - 1].length) {
      const [asked, start] = [Math.min(end - at, piece), performance.now()];
      parts.push(partOf(remote.requestBlocking(rangeOf(at, asked)), at, asked));
      const affordable = (asked * remote.silence) / 5 / (performance.now() - start);
      piece = Math.max(Math.floor(Math.min(affordable, 4 * piece, size)), FIRST_PIECE);
    }
    return joined(parts);
  };
  return { name, size, read, blocking: async () => readBlocking };
}

function whole(name: string, { status, body }: Answer, cache: Cache): Bytes | number {
  if (ABSENT.includes(status)) return status;
  if (status >= 300) throw statusError(name, status);
  // A browser may keep a Blob on disk.
  if (isNode || body.length < 1000) return inMemory(name, joined(body));
  return fromBlob(name, new Blob(body as BlobPart[]), cache);
}

export function statusError(name: string, status: number) {
  return fileError("fetch-refused", name, { status });
}

export async function isWebPage(file: Bytes): Promise<boolean> {
  return /^\s*<(!doctype html|html)/i.test(new TextDecoder().decode(await file.read(0, Math.min(file.size, 256))));
}

/** The Zarr store below a URL. Each key keeps the URL's query, which may sign it. */
export function storeAt(given: string, url: string, cache: Cache): Store {
  const name = given.replace(STORE_END, "");
  const root = new URL(url);
  const folder = root.pathname.replace(STORE_END, "");
  /** The file, or the status that came in its place: 200 for a web page, which some hosts give for any address. */
  const fetchKey = async (key: string, partly = false, caching?: RequestCache) => {
    const address = new URL(root);
    address.pathname = `${folder}/${key.split("/").map(encodeURIComponent).join("/")}`;
    const file = partly
      ? await fromURL(name, address.href, cache)
      : whole(name, await new Remote(name, address.href).request({ cache: caching }), cache);
    return typeof file !== "number" && (await isWebPage(file)) ? 200 : file;
  };
  // A key that the server has given, and whether it has answered 404 for another.
  let served: string | undefined;
  let admitsAbsence = false;
  /** Tells a refusal, as when a signature or a login expires, from a host's way to say that it lacks a key. */
  const isRefusing = async () =>
    admitsAbsence || (served !== undefined && typeof (await fetchKey(served, false, "no-store")) === "number");
  return {
    name,
    async get(key, partly) {
      const file = await fetchKey(key, partly);
      if (typeof file !== "number") {
        served ??= key;
        return file;
      }
      const unclear = file === 403 || file === 200;
      admitsAbsence ||= !unclear;
      // An absent chunk is read as the fill value. Metadata is only probed for, and many servers forbid dot files.
      if (!unclear || METADATA.test(key) || !(await isRefusing())) return undefined;
      if (file === 403) throw statusError(name, file);
      throw fileError("server-gave-page", name, { key });
    },
  };
}
