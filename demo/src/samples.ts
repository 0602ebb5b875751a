// The data that the page offers. docs/page.md has the credits; demo/samples/rebuild.py makes the files.
import airports from "../samples/airport-stations.nc";
import pacific from "../samples/pacific-wind.nc";
import ocean from "../samples/simulated-ocean.nc";
import rain from "../samples/simulated-rain.nc";
import storm from "../samples/winter-storm.nc";
import type { Settings } from "./settings.js";

export interface Sample {
  /** Links name a sample by this, so it never changes. */
  id: string;
  title: string;
  /** What it is, and what it teaches. */
  about: string;
  credit: string;
  /** A real sample's file, or a simulation's options. */
  source: { url: string } | { process: string; [option: string]: unknown };
  palette?: string;
  /** A place worth looking at first, and a past step worth forecasting from. */
  place?: number[];
  origin?: number;
  /** Another file that foretells this one. */
  predictor?: { id: string; title: string; url: string };
  /** What it opens with when it is chosen from the list. */
  settings?: Partial<Settings>;
}

const NCAR = "NCAR Command Language example data, © 2013 University Corporation for Atmospheric Research.";
const THESIS = "Simulated here, after Amao Suxo (2018). Not real data.";
const CHEN = "Simulated here, after Chen (2023). Not real data.";

export const SAMPLES: Sample[] = [
  {
    id: "pacific-wind",
    title: "Pacific trade winds",
    about: "Monthly eastward wind, 1982 to 1992. Blue blows west: the trade winds, which falter in an El Niño.",
    credit: "US Navy Fleet Numerical Oceanography Center, by way of NOAA PMEL. Public domain.",
    source: { url: pacific },
    palette: "blue-red",
    place: [180, 0],
    origin: 120,
  },
  {
    id: "winter-storm",
    title: "The blizzard of January 1996",
    about: "Air temperature over North America every six hours. Weather forgets its past within days.",
    credit: NCAR,
    source: { url: storm },
    palette: "blue-red",
    place: [-87.5, 41.25],
    origin: 52,
  },
  {
    id: "airport-stations",
    title: "One day at 108 weather stations",
    about:
      "Hourly air temperature on 18 March 1995, in UTC. A model that has seen one day cannot know that days repeat.",
    credit: NCAR,
    source: { url: airports },
    palette: "magma",
    place: [-106.6, 35.05],
    origin: 14,
  },
  {
    id: "simulated-rain",
    title: "Simulated: rain over southern Africa",
    about:
      "Monthly rain, with a simulated Pacific as its predictor. The record ends in an El Niño, as the rains begin.",
    credit:
      "Simulated, and its years are not the real ones. Not real data. Land mask from NOAA’s ETOPO, public domain.",
    source: { url: rain },
    palette: "blues",
    place: [29.25, -20.25],
    predictor: { id: "simulated-ocean", title: "the simulated Pacific", url: ocean },
    settings: { view: "outlook", season: "total" },
  },
  {
    id: "stv-matern",
    title: "Simulated: slowly changing blobs",
    about: "Neighbours move together, and each map is much like the last. Watch the forecast fade to the average.",
    credit: THESIS,
    source: { process: "stv-matern" },
  },
  {
    id: "psv-exponential",
    title: "Simulated: patterns with no memory",
    about: "Each map is drawn afresh. It looks full of structure, yet nothing can beat guessing the average.",
    credit: THESIS,
    source: { process: "psv-exponential" },
  },
  {
    id: "ptv",
    title: "Simulated: memory with no patterns",
    about: "Each cell remembers its own past and ignores its neighbours, so shared patterns are no help.",
    credit: THESIS,
    source: { process: "ptv", rho: 0.9 },
  },
  {
    id: "group-1",
    title: "Simulated: rules that change",
    about: "Stations whose pull on themselves and on each other changes through time. See “In space”.",
    credit: CHEN,
    source: { process: "group-1" },
  },
  {
    id: "deformed-nonlinear",
    title: "Simulated: warped distances",
    about: "Stations that resemble each other as if the map had been twisted. “In space” tries to find the twist.",
    credit: CHEN,
    source: { process: "deformed-nonlinear", steps: 512 },
  },
];
