// Handing a file to the user.
import type { Bundle } from "../state/state.js";

/** What every file made from this data is named after. */
export function baseName({ sample, files }: Bundle): string {
  const name = sample?.id ?? files[0].name.replace(/^.*\//, "").replace(/(.)\..*$/, "$1");
  return name.replace(/[^\p{L}\p{N}_-]+/gu, "-");
}

export function save(name: string, content: Blob | Uint8Array | string): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
