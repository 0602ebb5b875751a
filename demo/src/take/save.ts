// Handing a file to the user.
import { h } from "../dom.js";
import type { Session } from "../session.js";

/** What every file made from this data is named after. */
export function baseName({ origin }: Session): string {
  const name = origin.sample?.id ?? origin.files[0].name.replace(/^.*\//, "").replace(/(.)\..*$/, "$1");
  return name.replace(/[^\p{L}\p{N}_-]+/gu, "-");
}

export function save(name: string, content: Blob | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
