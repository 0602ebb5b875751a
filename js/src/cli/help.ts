import { type Command, commands } from "./commands.js";
import { type Flag, flagName } from "./flags.js";

const WIDTH = 100;
const FLAG_COLUMN = 32;

export function overview(): string[] {
  return [
    "Forecast raster time series: NetCDF, GeoTIFF, Zarr, tables and more.",
    "",
    "Usage: rastercast COMMAND [FILE...] [FLAGS]",
    "",
    ...Object.entries(commands).map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`),
    "",
    "Examples:",
    "  rastercast info sst.nc",
    "  rastercast forecast sst.nc --model tpca --horizon 6 --output out.nc",
    "  rastercast forecast rain.nc --span 3 --terciles --areas districts.zip --predictor sst.nc",
    "  rastercast forecast rain.nc --season Oct-Dec --terciles --guidance hindcasts.nc,forecast.nc",
    "  rastercast verify outlook.nc rain.nc",
    "  rastercast backtest sst.nc --models auto,persistence --bbox -170,-5,-120,5",
    "",
    "rastercast COMMAND --help lists a command's flags, and rastercast --version prints the version.",
  ];
}

export function helpFor(name: string, { summary, usage, flags }: Command): string[] {
  const sections = Object.entries(flags).flatMap(([heading, group]) => [
    "",
    `${heading}:`,
    ...Object.entries(group).flatMap(([key, flag]) => (flag.hidden ? [] : flagLines(key, flag))),
  ]);
  return [`${summary}.`, "", `Usage: rastercast ${name} ${usage}`, ...sections];
}

function flagLines(key: string, { short, value, word, help }: Flag): string[] {
  const form = [short && `-${short},`, flagName(key), value, word && `[${word}]`].filter(Boolean).join(" ");
  const lines = help.match(new RegExp(`\\S.{0,${WIDTH - FLAG_COLUMN - 1}}(?= |$)`, "g")) ?? [];
  return lines.map((line, i) => (i === 0 ? `  ${form}` : "").padEnd(FLAG_COLUMN) + line);
}
