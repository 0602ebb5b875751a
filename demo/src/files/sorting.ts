// Which of the files that arrive together outline areas or hold forecasts, and how many sets of data the rest are.
import type { Control, RastercastError } from "rastercast";
import type { State } from "../state/state.js";
import { refusal } from "../words.js";
import { bundleOf, startEngine } from "./read.js";

type OwnAreas = NonNullable<State["ownAreas"]>;

const SHAPEFILE_PART = /\.(shp|shx|dbf|prj|cpg|sbn|sbx|qix|qmd|qpj|shp\.xml)$/i;
/** These may as well hold rasters or a table. */
const EITHER = /^[^/]*(\.zip|\.json)$/i;
/** More loose files than this are the parts of one set of data. */
const MOST_SETS = 5;
/** A record, a saved outlook, and the hindcasts and forecasts of several models. */
const MOST_MIXED = 12;

const isShapefile = ({ name }: File) => /\.shp$/i.test(name);

export async function readAreas(files: File[], control: Control): Promise<OwnAreas> {
  const areas = await (await startEngine()).openAreas(files, control);
  return { ...(await bundleOf(files, files.some(isShapefile) ? files.filter(isShapefile) : files)), areas };
}

async function areasAmong(files: File[], control: Control): Promise<OwnAreas | undefined> {
  const stem = ({ name }: File) => name.replace(SHAPEFILE_PART, "");
  const shapefiles = files.filter(isShapefile).map(stem);
  const sure = files.filter(
    (file) => /\.(geojson|topojson|kml|kmz|gpkg)$/i.test(file.name) || shapefiles.includes(stem(file)),
  );
  if (sure.length) return readAreas(sure, control);
  const doubtful = files.filter(({ name }) => EITHER.test(name));
  // More than two are the parts of one data set.
  for (const file of doubtful.length <= 2 ? doubtful : []) {
    try {
      return await readAreas([file], control);
    } catch (error) {
      // "unsupported" says that it holds no shapes. Any other fault is in shapes that it does hold.
      if ((error as RastercastError).code !== "unsupported") throw error;
    }
  }
  return undefined;
}

/**
 * A few loose files are separate sets if each can be read alone, and they do not join: they hold different variables,
 * or the same one on other cells or in other units.
 */
async function setsAmong(files: File[], control: Control): Promise<File[][]> {
  if (files.length < 2 || files.length > MOST_SETS || files.some(({ name }) => name.includes("/"))) return [files];
  const engine = await startEngine();
  const variablesOf = (files: File[]) =>
    engine.inspect(files, { dateOrder: "dmy", ...control }).then(
      ({ variables }) => variables.filter(({ secondary }) => !secondary),
      () => [],
    );
  const [together, ...alone] = await Promise.all([files, ...files.map((file) => [file])].map(variablesOf));
  if (alone.some((variables) => !variables.length)) return [files];
  const joins = () =>
    engine.open(files, { to: together[0].first ?? undefined, ...control }).then(
      () => true,
      (error) => error.code !== "bad-file",
    );
  if (together.length === 1 && (await joins())) return [files];
  const kinds = alone.map(
    (variables) => `${variables.map(({ name, units, bbox, layout }) => [name, units, layout === "grid" && bbox])}`,
  );
  return [...new Set(kinds)].map((kind) => files.filter((_, i) => kinds[i] === kind));
}

/** Models' runs and saved outlooks, among observations. Their cells are often the same, and they must not be joined. */
async function forecastsAmong(files: File[], control: Control): Promise<{ models: File[]; saved: File[] }> {
  const engine = await startEngine();
  const kindOf = async (file: File) => {
    const { variables = [] } = await engine.inspect([file], control).catch(() => ({ variables: undefined }));
    if (variables.some(({ runs }) => runs?.length)) return "model";
    return variables.length && (await engine.openForecast(file, control).catch(() => undefined)) ? "saved" : "data";
  };
  const loose = files.length > 1 && files.length <= MOST_MIXED && !files.some(({ name }) => name.includes("/"));
  const kinds = loose ? await Promise.all(files.map(kindOf)) : [];
  const ofKind = (kind: string) => (kinds.includes("data") ? files.filter((_, i) => kinds[i] === kind) : []);
  return { models: ofKind("model"), saved: ofKind("saved") };
}

export async function sortFiles(files: File[], control: Control) {
  if (!files.length) throw refusal("emptyFolder");
  const areas = await areasAmong(files, control);
  const rest = files.filter((file) => !areas?.files.includes(file));
  const { models, saved } = await forecastsAmong(rest, control);
  const data = rest.filter((file) => !models.includes(file) && !saved.includes(file));
  const sets = data.length ? await setsAmong(data, control) : [];
  return { sets: await Promise.all(sets.map((set) => bundleOf(set))), areas, models, saved };
}
