import { messageOf } from "../error.js";
import { isNode } from "../node.js";
import { type Answer, fetchBlocking } from "./blocking.js";
import { fromBlob, inMemory, joined } from "./bytes.js";
import { BLOCK, type Cache } from "./cache.js";
import { fileError, isOurs } from "./faults.js";
import type { Bytes, Store } from "./types.js";

/** The most that is taken from a server that does not send ranges. */
const MAX_DOWNLOAD = 2 ** 31 - 1;
/** Object stores answer 403 for a key that they do not have. */
const ABSENT = [403, 404, 410];
const METADATA = /(^|\/)(\.z\w+|zarr\.json)$/;

/** A status in place of the file means that the server has none there. */
export async function fromURL(name: string, url: string, cache: Cache): Promise<Bytes | number> {
  const first = await request(name, url, { headers: { range: rangeOf(0, BLOCK) } });
  if (first.status === 416) return inMemory(name, new Uint8Array());
  if (first.status !== 206) return whole(name, first, cache);

  // Ranges of a compressed response are of no use.
  const head = first.headers.has("content-encoding") ? undefined : joined(await bodyOf(name, first));
  const size = head && (await sizeOf(name, url, first, head));
  if (!size) return whole(name, await request(name, url), cache);
  if (head.length === size) return inMemory(name, head);

  const version = versionOf((key) => first.headers.get(key));
  const checked = ({ status, header, body }: Answer, offset: number, length: number) => {
    if (status !== 200 && status !== 206) throw statusError(name, status);
    if (versionOf(header) !== version || header("content-range")?.includes(` ${offset}-`) === false) {
      throw fileError("bad-file", name, "changed on the server while it was read: open it again");
    }
    return status === 206 ? body : body.subarray(offset, offset + length);
  };
  const read = async (offset: number, length: number) => {
    const response = await request(name, url, { headers: { range: rangeOf(offset, length) } });
    const body = joined(await bodyOf(name, response));
    return checked({ status: response.status, header: (key) => response.headers.get(key), body }, offset, length);
  };
  const readBlocking = (offset: number, length: number) => {
    try {
      return checked(fetchBlocking(url, rangeOf(offset, length)), offset, length);
    } catch (thrown) {
      throw isOurs(thrown) ? thrown : unreachable(name, url, thrown);
    }
  };
  return cache.blocks({ name, size, read, blocking: async () => readBlocking }, head);
}

function rangeOf(offset: number, length: number): string {
  return `bytes=${offset}-${offset + length - 1}`;
}

function versionOf(header: Answer["header"]): string | null {
  return header("etag") ?? header("last-modified");
}

/** Another origin hides Content-Range unless it takes care not to, but never Content-Length. */
async function sizeOf(name: string, url: string, first: Response, head: Uint8Array): Promise<number> {
  const stated = Number(first.headers.get("content-range")?.split("/")[1]);
  if (stated > 0) return stated;
  const response = await request(name, url, { method: "HEAD" }).catch(() => undefined);
  const length = response?.ok ? Number(response.headers.get("content-length")) : 0;
  return length >= head.length && !response?.headers.has("content-encoding") ? length : 0;
}

async function whole(name: string, response: Response, cache: Cache): Promise<Bytes | number> {
  if (!response.ok) {
    await response.body?.cancel();
    if (ABSENT.includes(response.status)) return response.status;
    throw statusError(name, response.status);
  }
  const pieces = await bodyOf(name, response);
  // A browser may keep a Blob on disk.
  if (isNode || pieces.length < 1000) return inMemory(name, joined(pieces));
  return fromBlob(name, new Blob(pieces as BlobPart[]), cache);
}

export function statusError(name: string, status: number) {
  return fileError(
    "bad-file",
    name,
    `could not be fetched (HTTP ${status}): check the address, and that it needs no login`,
  );
}

async function request(name: string, url: string, init?: RequestInit): Promise<Response> {
  try {
    return await fetch(url, init);
  } catch (thrown) {
    throw unreachable(name, url, thrown);
  }
}

function unreachable(name: string, url: string, thrown: unknown) {
  const cure = url.startsWith("file:")
    ? "a page cannot fetch local files, so choose or drop the file"
    : `check the address and the connection${isNode ? "" : ", and that the server allows this page by CORS"}`;
  return fileError("bad-file", name, `could not be fetched (${messageOf((thrown as Error).cause ?? thrown)}): ${cure}`);
}

async function bodyOf(name: string, response: Response): Promise<Uint8Array[]> {
  const reader = response.body?.getReader();
  const pieces: Uint8Array[] = [];
  const stated = Number(response.headers.get("content-length"));
  try {
    for (let size = 0; reader; ) {
      if (Math.max(size, stated) > MAX_DOWNLOAD) {
        await reader.cancel();
        const cure = 'download it, then open the file with "bbox" or "coarsen"';
        throw fileError("too-large", name, `is over 2 GiB and its server does not send ranges: ${cure}`);
      }
      const { value } = await reader.read();
      if (!value) break;
      pieces.push(value);
      size += value.length;
    }
  } catch (cause) {
    if (isOurs(cause)) throw cause;
    throw fileError("bad-file", name, `is incomplete, as its download broke off (${messageOf(cause)}): try again`);
  }
  return pieces;
}

/** The Zarr store below a URL. Each key keeps the URL's query, which may sign it. */
export function storeAt(name: string, url: string, cache: Cache): Store {
  const root = new URL(url);
  const folder = root.pathname.replace(/\/(zarr\.json|\.zmetadata|\.zgroup)?$/, "");
  const addressOf = (key: string) => {
    const address = new URL(root);
    address.pathname = `${folder}/${key.split("/").map(encodeURIComponent).join("/")}`;
    return address.href;
  };
  // The address of a key that the server has given, and whether it has answered 404 for another.
  let served: string | undefined;
  let admitsAbsence = false;
  /** Tells a refusal, as when a signature expires, from an object store's 403 for a key that it lacks. */
  const isRefusing = async () => {
    if (admitsAbsence || !served) return admitsAbsence;
    const response = await request(name, served, { cache: "no-store" });
    await response.body?.cancel();
    return !response.ok;
  };
  return {
    name: name.replace(/\/(zarr\.json|\.zmetadata|\.zgroup)?$/, ""),
    async get(key, partly) {
      const [label, address] = [`${name}/${key}`, addressOf(key)];
      const file = await (partly ? fromURL(label, address, cache) : whole(label, await request(label, address), cache));
      if (typeof file !== "number") {
        served ??= address;
        return file;
      }
      admitsAbsence ||= file !== 403;
      // An absent chunk is read as the fill value. Metadata is only probed for, and many servers forbid dot files.
      if (file === 403 && !METADATA.test(key) && (await isRefusing())) throw statusError(name, file);
      return undefined;
    },
  };
}
