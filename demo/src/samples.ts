// The data that the page offers. The catalogue has their titles and credits; demo/samples/rebuild.py makes the files.
import airports from "../samples/airport-stations.nc";
import pacific from "../samples/pacific-wind.nc";
import modelA from "../samples/simulated-model-a.nc";
import modelB from "../samples/simulated-model-b.nc";
import ocean from "../samples/simulated-ocean.nc";
import rain from "../samples/simulated-rain.nc";
import storm from "../samples/winter-storm.nc";
import type { Settings } from "./settings.js";

export interface Sample<Id = SampleId> {
  /** Links name a sample by this, so it never changes. */
  id: Id;
  credit: "navy" | "ncar" | "ours" | "thesis" | "chen";
  /** A file's address, or a simulation's options. */
  source: string | { process: string; [option: string]: unknown };
  palette?: string;
  /** A place worth looking at first, and a past step worth forecasting from. */
  place?: number[];
  origin?: number;
  /** What it opens with when it is chosen from the list. */
  settings?: Partial<Settings>;
  /** Another that foretells this one. */
  predictor?: Sample<"simulated-ocean">;
  /** Physical models' forecasts of it, which are added on request. */
  models?: Sample<ModelId>[];
}

type ModelId = "simulated-model-a" | "simulated-model-b";

const listOf = <const Id extends string>(...samples: Sample<Id>[]) => samples;

export const SAMPLES = listOf(
  { id: "pacific-wind", credit: "navy", source: pacific, palette: "blue-red", place: [180, 0], origin: 120 },
  { id: "winter-storm", credit: "ncar", source: storm, palette: "blue-red", place: [-87.5, 41.25], origin: 52 },
  { id: "airport-stations", credit: "ncar", source: airports, palette: "magma", place: [-106.6, 35.05], origin: 14 },
  {
    id: "simulated-rain",
    credit: "ours",
    source: rain,
    palette: "blues",
    place: [29.25, -20.25],
    predictor: { id: "simulated-ocean", credit: "ours", source: ocean },
    models: [
      { id: "simulated-model-a", credit: "ours", source: modelA },
      { id: "simulated-model-b", credit: "ours", source: modelB },
    ],
    settings: { view: "outlook", season: "total" },
  },
  { id: "stv-matern", credit: "thesis", source: { process: "stv-matern" } },
  { id: "psv-exponential", credit: "thesis", source: { process: "psv-exponential" } },
  { id: "ptv", credit: "thesis", source: { process: "ptv", rho: 0.9 } },
  { id: "group-1", credit: "chen", source: { process: "group-1" } },
  { id: "deformed-nonlinear", credit: "chen", source: { process: "deformed-nonlinear", steps: 512 } },
);

type SampleId = (typeof SAMPLES)[number]["id"] | "simulated-ocean" | ModelId;

export const isReal = ({ credit }: Sample) => credit === "navy" || credit === "ncar";
