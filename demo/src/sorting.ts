// Which of the files that arrive together are data, and which outline areas.
import type { Control, RastercastError } from "rastercast";
import { bundleOf } from "./opener.js";
import { startEngine } from "./read.js";
import type { OwnAreas } from "./session.js";

const SHAPEFILE_PART = /\.(shp|shx|dbf|prj|cpg|sbn|sbx|qix|qmd|qpj|shp\.xml)$/i;
/** These may as well hold rasters or a table. */
const EITHER = /^[^/]*(\.zip|\.json)$/i;

export async function readAreas(files: File[], control: Control): Promise<OwnAreas> {
  const areas = await (await startEngine()).openAreas(files, control);
  const named = files.filter(({ name }) => /\.shp$/i.test(name));
  return { files, title: bundleOf(named.length ? named : files).title, areas };
}

export async function sortFiles(files: File[], control: Control): Promise<{ data: File[]; areas?: OwnAreas }> {
  if (!files.length) throw new Error("that folder is empty: choose one that holds the data");
  const stem = ({ name }: File) => name.replace(SHAPEFILE_PART, "");
  const shapefiles = files.filter(({ name }) => /\.shp$/i.test(name)).map(stem);
  const sure = files.filter((file) => /\.geojson$/i.test(file.name) || shapefiles.includes(stem(file)));
  const rest = (taken: File[]) => files.filter((file) => !taken.includes(file));
  if (sure.length) return { data: rest(sure), areas: await readAreas(sure, control) };
  const doubtful = files.filter(({ name, webkitRelativePath }) => EITHER.test(webkitRelativePath || name));
  // More than two are the parts of one data set.
  for (const file of doubtful.length <= 2 ? doubtful : []) {
    try {
      return { data: rest([file]), areas: await readAreas([file], control) };
    } catch (error) {
      // "unsupported" says that it holds no shapes. Any other fault is in shapes that it does hold.
      if ((error as RastercastError).code !== "unsupported") throw error;
    }
  }
  return { data: files };
}
