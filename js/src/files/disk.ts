import { messageOf } from "../error.js";
import { builtin } from "../node.js";
import { inMemory } from "./bytes.js";
import { fileError, fileProblem } from "./faults.js";
import { outsideHiddenFolders } from "./hidden.js";
import { describedBy, fitsTemplate, siblingNames } from "./siblings.js";
import type { Bytes } from "./types.js";

const MAX_FILES = 1_000_000;

/** Node's files. One is open at a time, however many a call reads. */
export class Disk {
  #open?: { path: string; descriptor: number };
  /** The names in each folder that has been looked into, by their lower case. */
  readonly #listings = new Map<string, Map<string, string>>();

  /** The file at a path, or every file below it. */
  files(path: string): Bytes[] {
    const found: Bytes[] = [];
    try {
      this.#walk(path, found, new Set());
    } catch (cause) {
      throw unreadable(path, cause);
    }
    if (found.length === 0) throw fileError("folder-empty", path);
    if (found.length > MAX_FILES) throw fileError("folder-too-large", path, { limit: MAX_FILES });
    return outsideHiddenFolders(found, ({ name }) => name.slice(path.length));
  }

  /** The files beside one that belong to it. */
  async siblings(file: Bytes): Promise<Bytes[]> {
    const { basename, dirname, join } = builtin("node:path");
    const folder = dirname(file.name);
    const wanted = siblingNames(basename(file.name));
    const described = (await describedBy(file))?.toLowerCase();
    // A template, such as rain%y4.dat, stands for every file that fits it.
    if (described) wanted.push(...[...this.#list(folder).keys()].filter(fitsTemplate(described)));
    const paths = wanted.flatMap((name) => this.#list(folder).get(name) ?? []).map((name) => join(folder, name));
    const isFile = (path: string) => builtin("node:fs").statSync(path, { throwIfNoEntry: false })?.isFile();
    return paths.filter(isFile).map((path) => ({ ...this.files(path)[0], packed: true }));
  }

  #list(folder: string): Map<string, string> {
    let listing = this.#listings.get(folder);
    if (!listing) {
      listing = new Map();
      this.#listings.set(folder, listing);
      try {
        for (const name of builtin("node:fs").readdirSync(folder)) listing.set(name.toLowerCase(), name);
      } catch {
        // A file may be readable in a folder that cannot be listed.
      }
    }
    return listing;
  }

  close() {
    if (this.#open) builtin("node:fs").closeSync(this.#open.descriptor);
    this.#open = undefined;
  }

  /** `folders` are those already seen, which a link may lead back to. */
  #walk(path: string, found: Bytes[], folders: Set<string>) {
    const fs = builtin("node:fs");
    const status = fs.statSync(path);
    const packed = folders.size > 0;
    if (status.isFile()) {
      const read = (offset: number, length: number) => this.#read(path, offset, length);
      found.push({ name: path, size: status.size, packed, read, blocking: async () => read });
    } else if (status.isFIFO() && !packed) {
      found.push(inMemory(path, fs.readFileSync(path)));
    } else if (status.isDirectory() && !folders.has(fs.realpathSync(path))) {
      folders.add(fs.realpathSync(path));
      for (const name of fs.readdirSync(path).sort()) {
        if (found.length <= MAX_FILES) this.#walk(`${path}/${name}`, found, folders);
      }
    } else if (!packed) throw new Error("it is neither a file nor a folder");
  }

  #read(path: string, offset: number, length: number): Uint8Array {
    const fs = builtin("node:fs");
    const data = new Uint8Array(Math.max(length, 0));
    try {
      if (this.#open?.path !== path) {
        this.close();
        this.#open = { path, descriptor: fs.openSync(path, "r") };
      }
      return data.subarray(0, fs.readSync(this.#open.descriptor, data, 0, data.length, offset));
    } catch (cause) {
      throw unreadable(path, cause);
    }
  }
}

function unreadable(path: string, cause: unknown) {
  const { code, path: missing = path } = cause as NodeJS.ErrnoException;
  if (code === "ENOENT") return fileError("file-not-found", missing, { path: missing });
  return fileProblem("bad-file", path, `cannot be read (${messageOf(cause)}): check the path and its permissions`);
}
