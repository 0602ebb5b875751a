import { errorOf, RastercastError } from "../error.js";
import { classOf, wrongType } from "../input.js";
import { builtin, isNode } from "../node.js";
import type { SourceMessage } from "./types.js";

const CURE = "give a File, a Blob, a URL, a path, bytes or { name, data }, or an array of them";

/** Checks sources on the main thread, and makes them fit to be sent to a worker. */
export function prepareSources(source: unknown): SourceMessage[] | Promise<SourceMessage[]> {
  const sources = Array.isArray(source) || classOf(source) === "FileList" ? Array.from(source as unknown[]) : [source];
  if (sources.length === 0) throw new RastercastError("bad-option", `there is nothing to open: ${CURE}`);
  const messages = sources.map((each, i) => messageOf(each, sources.length > 1 ? `source ${i + 1}` : "the source"));
  return isNode ? Promise.all(messages.map(withoutFileBlob)) : messages;
}

/** `name` serves when the source has none. */
function messageOf(source: unknown, name: string): SourceMessage {
  const kind = classOf(source);
  if (kind === "URL" || (typeof source === "string" && source !== "")) return located(String(source));
  if (kind === "Blob" || kind === "File") {
    const file = source as File;
    return { kind: "blob", name: file.webkitRelativePath || file.name || name, blob: file };
  }
  if (kind === "ArrayBuffer") return messageOf(new Uint8Array(source as ArrayBuffer), name);
  if (ArrayBuffer.isView(source)) {
    // A copy, since the caller may reuse the buffer, and a view would take all of it along.
    return { kind: "bytes", name, data: new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice() };
  }
  const named = source as { name?: unknown; data?: unknown };
  if (kind === "Object" && typeof named.name === "string" && typeof named.data === "object") {
    return { ...messageOf(named.data, `the data of ${named.name}`), name: named.name };
  }
  throw wrongType(name, source, kind === "Promise" ? "await it first" : CURE);
}

/** No error here quotes an address, which may hold a password or a key. */
function located(text: string): SourceMessage {
  const scheme = /^\s*([a-z][a-z\d+.-]+):\/\//i.exec(text)?.[1];
  if (isNode && scheme && !/^(https?|file)$/i.test(scheme)) {
    const cure = "give its https:// address, or download it";
    throw new RastercastError("bad-option", `the source is at ${scheme}://, which cannot be fetched: ${cure}`);
  }
  if (isNode && !/^\s*(https?|data):/i.test(text)) {
    const path = builtin("node:path").resolve(/^file:/i.test(text) ? builtin("node:url").fileURLToPath(text) : text);
    return { kind: "path", name: path, path };
  }
  try {
    const url = new URL(text, globalThis.document?.baseURI ?? globalThis.location?.href);
    return { kind: "url", url: url.href, name: nameOf(url) };
  } catch {
    throw errorOf("bad-address");
  }
}

/** Leaves out the query, which may hold a key that has no place in a message. */
function nameOf(url: URL): string {
  if (url.protocol === "data:" || url.protocol === "blob:") return "the source";
  try {
    return url.host + decodeURIComponent(url.pathname);
  } catch {
    return url.host + url.pathname;
  }
}

/** Node cannot send a Blob from fs.openAsBlob to a worker, so that kind is read here. */
async function withoutFileBlob(message: SourceMessage): Promise<SourceMessage> {
  if (message.kind !== "blob") return message;
  try {
    // A File is cloned as a Blob only once it has been sliced.
    structuredClone(message.blob);
    return { ...message, blob: message.blob.slice() };
  } catch {
    return { kind: "bytes", name: message.name, data: new Uint8Array(await message.blob.arrayBuffer()) };
  }
}
