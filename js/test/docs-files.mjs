// The files that the manual's commands name. All are made from the page's samples, with fewer cells and years to be quick.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createEngine } from "rastercast";
import { root } from "./helpers.mjs";
import { shapefile } from "./shapefile.mjs";

const DAY = 86_400_000;

/** Each month's rain, shared among its days: most of it falls on every third one. */
function daysOf(months) {
  const cells = months.values.length / months.time.length;
  const [time, values] = [[], []];
  months.time.forEach((first, step) => {
    for (let day = new Date(first); day.getUTCMonth() === new Date(first).getUTCMonth(); day = new Date(+day + DAY)) {
      time.push(day.toISOString().slice(0, 10));
      const share = day.getUTCDate() % 3 ? 0.005 : 0.09;
      values.push(...months.values.slice(step * cells, (step + 1) * cells).map((value) => value * share));
    }
  });
  return { values, time, x: months.x, y: months.y, crs: months.crs, name: "rain", units: "mm" };
}

export async function writePracticeFiles(folder) {
  const engine = await createEngine({ workers: 1 });
  const sample = (name, options) => engine.open(join(root, `demo/samples/simulated-${name}.nc`), options);
  const write = (name, bytes) => writeFileSync(join(folder, name), bytes);
  const save = async (name, cube) => write(name, await engine.export(cube, { format: "netcdf" }));

  const rain = await sample("rain", { coarsen: 6, from: "2009" });
  await save("rain.nc", rain);
  await save("daily.nc", daysOf(rain));
  await save("chirps.nc", await sample("rain"));
  const sea = await sample("ocean", { coarsen: 11, from: "2009" });
  mkdirSync(join(folder, "demo/samples"), { recursive: true });
  for (const name of ["sst.nc", "sst.mnmean.nc", "demo/samples/simulated-ocean.nc"]) await save(name, sea);

  // A model that knows the rain of each October to December, in mm/day.
  const autumns = async (from, to) => {
    const cube = await sample("rain", { coarsen: 6, season: "Oct-Dec", from, to });
    return { ...cube, values: cube.values.map((value) => value / 30), units: "mm/day" };
  };
  for (const name of ["chirps_hindcast.nc", "cola_hindcast.nc"]) await save(name, await autumns("1989", "2018"));
  await save("cola_forecast.nc", await autumns("2019", "2019"));

  for (const name of ["model-a.nc", "model-b.nc"]) {
    copyFileSync(join(root, `demo/samples/simulated-${name}`), join(folder, name));
  }

  const districts = join(root, "docs/guides/districts.geojson");
  copyFileSync(districts, join(folder, "districts.geojson"));
  const clockwise = ({ properties, geometry }) => [properties.name, geometry.coordinates[0].slice(1).reverse()];
  write("districts.zip", shapefile(Object.fromEntries(JSON.parse(readFileSync(districts)).features.map(clockwise))));
  write("hujan.csv", "Curah hujan\n\nPos,Tahun,Bln,Lintang,Bujur,mm\nA,2001,1,-7,110,310\nA,2001,2,-7,110,280\n");
  engine.close();
}
