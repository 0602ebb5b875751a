// A PNG that states its resolution, so that a word processor places it at the size that was meant.
import { refusal } from "../words.js";

/** The signature and the IHDR chunk, which must come first. */
const HEADER_BYTES = 33;
const INCHES_PER_METRE = 1 / 0.0254;

export function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

/** A pHYs chunk: its length, its name, pixels to the unit across and down, the unit (1 is the metre), and a checksum. */
function resolutionChunk(dpi: number): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi * INCHES_PER_METRE));
  chunk[16] = 1;
  view.setInt32(17, crc32(chunk.subarray(4, 17)));
  return chunk;
}

export async function pngAt(canvas: HTMLCanvasElement, dpi: number): Promise<Blob> {
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw refusal("pictureTooLarge");
  const view = new DataView(await png.arrayBuffer());
  const parts: BlobPart[] = [png.slice(0, HEADER_BYTES), resolutionChunk(dpi)];
  // Some browsers write a resolution of their own, and a file may have only one.
  for (let at = HEADER_BYTES, end: number; at < png.size; at = end) {
    end = at + 12 + view.getUint32(at);
    if (new TextDecoder().decode(view.buffer.slice(at + 4, at + 8)) !== "pHYs") parts.push(png.slice(at, end));
  }
  return new Blob(parts);
}
