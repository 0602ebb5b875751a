// The files that travel with one that is named by its path or address. A reader that never saw them would lose a
// no-data value or a CRS without a word.

import type { Bytes } from "./types.js";

const RAW = "bil bsq bip flt dat img envi raw bin";

/** By the named file's extension: what may replace that, or follow it. */
const COMPANIONS = {
  "tif tiff": "aux.xml aux.json msk prj tfw tifw wld",
  asc: "aux.xml prj",
  [RAW]: "hdr prj aux.xml aux.json",
  hdr: `${RAW} prj ${RAW.replace(/\w+/g, "$&.aux.xml $&.aux.json")}`,
  grd: "gri aux.xml aux.json",
  gri: "grd grd.aux.xml grd.aux.json",
  shp: "dbf prj cpg shx",
};

/** A server cannot be listed, so it is asked only for what a file cannot be read without, and its CRS. */
const REMOTE_COMPANIONS = {
  "bil bsq bip flt img envi": "hdr prj",
  hdr: "dat img envi bil bsq bip flt prj",
  grd: "gri",
  gri: "grd",
  shp: "dbf prj cpg shx",
};

function companionsOf(name: string, table: Record<string, string>): { stem: string; extensions: string[] } {
  const [, stem = name, extension = ""] = /^(.+)\.(\w+)$/.exec(name) ?? [];
  const key = Object.keys(table).find((list) => list.split(" ").includes(extension.toLowerCase()));
  return { stem, extensions: key ? table[key].split(" ") : [] };
}

/** The names that the companions of a file in a folder may have, in lower case. */
export function siblingNames(name: string): string[] {
  const plain = name.toLowerCase().replace(/\.gz$/, "");
  const { stem, extensions } = companionsOf(plain, COMPANIONS);
  // ENVI's values often have no extension, or keep theirs in the header's name.
  const bare = plain.endsWith(".hdr") ? [stem] : plain.includes(".") ? [] : [`${plain}.hdr`];
  return [...bare, ...extensions.flatMap((extension) => [`${stem}.${extension}`, `${plain}.${extension}`])];
}

/** The same for the path of an address. */
export function remoteSiblings(path: string): string[] {
  const { stem, extensions } = companionsOf(path, REMOTE_COMPANIONS);
  return extensions.map((extension) => `${stem}.${extension}`);
}

/** The file beside it in which a GrADS descriptor says that its values are. */
export async function describedBy(file: Bytes): Promise<string | undefined> {
  if (!/\.ctl$/i.test(file.name)) return undefined;
  return describedIn(new TextDecoder().decode(await file.read(0, Math.min(file.size, 2 ** 12))));
}

export function describedIn(text: string): string | undefined {
  return /^[ \t]*dset[ \t]+\^?(?:\S*[\\/])?([^\s\\/]+)\s/im.exec(text)?.[1];
}

/** Tests names against one of GrADS's templates, in which %y4 is four digits and %mc a month's name. */
export function fitsTemplate(template: string): (name: string) => boolean {
  const part = (text: string, digits?: string) =>
    digits ? `\\d{${digits},4}` : text === "%mc" ? "[a-z]{3}" : `\\${text}`;
  const pattern = new RegExp(`^${template.replace(/%[a-z]([1-4])|%mc|\W/g, part)}$`);
  return (name) => pattern.test(name);
}
