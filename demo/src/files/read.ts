// The engine, and reading files and samples with it.
import { type Control, type Cube, createEngine, type Engine, loadBasemap } from "rastercast";
import { isGeographic } from "rastercast/kit";
import { crc32 } from "../download/png.js";
import type { Sample } from "../samples.js";
import { openOptions, type Part, tableOptions } from "../settings.js";
import { extentOf, isInsideOut } from "../state/places.js";
import type { Bundle, Opened } from "../state/state.js";
import { refusal, t } from "../words.js";

export type Variable = Awaited<ReturnType<Engine["inspect"]>>["variables"][number];

/** Files are told apart by their sizes, and by this many bytes from either end of the first few. */
const [SAMPLED_BYTES, SAMPLED_FILES] = [65_536, 8];

let starting: Promise<Engine> | undefined;

/** A start that failed is tried again the next time. */
export function startEngine(): Promise<Engine> {
  starting ??= createEngine().catch((error) => {
    starting = undefined;
    throw error;
  });
  return starting;
}

/** A short name for some content, from which neither it nor a file's name can be told. */
export async function idOf(...parts: BlobPart[]): Promise<string> {
  return (crc32(new Uint8Array(await new Blob(parts).arrayBuffer())) >>> 0).toString(36);
}

export async function bundleOf(files: File[], named = files): Promise<Bundle> {
  const [first, ...inside] = named[0].name.split("/");
  const title = inside.length || named.length === 1 ? first : t("files.several", { first, n: named.length - 1 });
  const sorted = [...files].sort((a, b) => (a.name < b.name ? -1 : 1));
  const ends = sorted
    .slice(0, SAMPLED_FILES)
    .flatMap((file) => [file.slice(0, SAMPLED_BYTES), file.slice(-SAMPLED_BYTES)]);
  // The names of several may hold their dates. One file is the same under any name.
  const names = files.length > 1 ? sorted.map(({ name }) => name.replace(/.*\//, "")) : [];
  return { id: await idOf(`${sorted.map(({ size }) => size)} ${names}`, ...ends), title, files };
}

/** A map can do without its borders and names, so a failure to load them is passed over. */
export const basemapOf = (cube: Cube) => loadBasemap(cube).catch(() => undefined);

/** For a cube in the coordinate system that the user has named. Its middle must then lie on the Earth. */
async function placedBasemap(cube: Cube) {
  const basemap = await loadBasemap(cube);
  if (!basemap.projection) throw refusal("unknownSystem", cube);
  const [west, south, east, north] = extentOf(cube);
  const [lon, lat] = basemap.projection.inverse((west + east) / 2, (south + north) / 2);
  if (!(Math.abs(lon) <= 360 && Math.abs(lat) <= 90)) throw refusal("offTheEarth", cube);
  return basemap;
}

/** What the files say of the chosen variable, where the part needs more than the cube will tell. */
async function variableOf(engine: Engine, files: File[], part: Part, control: Control): Promise<Variable | undefined> {
  if (!part.bbox && part.level === undefined) return undefined;
  const { variables } = await engine.inspect(files, { ...tableOptions(part), ...control });
  return variables.find(({ name }) => name === part.variable) ?? variables.find(({ secondary }) => !secondary);
}

export async function read({ id, title, files, sample }: Bundle, part: Part, control: Control): Promise<Opened> {
  const engine = await startEngine();
  const variable = await variableOf(engine, files, part, control);
  if (part.bbox && variable && isGeographic(variable) && isInsideOut(part.bbox, variable.bbox)) {
    throw Object.assign(refusal("insideOut"), { code: "bad-option" });
  }
  const cube = await engine.open(files, { ...openOptions(part), ...control });
  cube.crs = part.crs ?? cube.crs;
  const basemap = await (part.crs ? placedBasemap(cube) : basemapOf(cube));
  const opened = { id, title, files, sample, engine, cube, part, basemap, levelUnits: variable?.levelUnits };
  if (!cube.noteCodes.includes("stored-forecast")) return opened;
  if (files.length > 1) throw refusal("severalSaved");
  const stored = await engine.openForecast(files[0], control);
  return { ...opened, cube: stored.mean, part: {}, stored };
}

async function fetchSample(id: string, url: string, { signal }: Control): Promise<File> {
  const response = await fetch(url, { signal }).catch(() => undefined);
  if (!response?.ok) throw refusal("sampleMissing");
  const gzipped = url.startsWith("data:application/gzip");
  const plain = gzipped ? new Response(response.body?.pipeThrough(new DecompressionStream("gzip"))) : response;
  return new File([await plain.blob()], `${id}.nc`);
}

/** A sample's title follows the page's language. */
export async function readSample(sample: Sample, part: Part, control: Control): Promise<Opened> {
  return Object.defineProperty(await readUntitled(sample, part, control), "title", {
    get: () => t(`sample.${sample.id}`),
  });
}

async function readUntitled(sample: Sample, part: Part, control: Control): Promise<Opened> {
  const { id, source } = sample;
  const named = { id, sample, title: id };
  if (typeof source === "string") {
    const [file] = await Promise.all([fetchSample(id, source, control), startEngine()]);
    return read({ ...named, files: [file] }, part, control);
  }
  const engine = await startEngine();
  const cube = await engine.simulate({ ...source, ...control });
  return { ...named, files: [], engine, cube, part: {}, basemap: await basemapOf(cube) };
}
