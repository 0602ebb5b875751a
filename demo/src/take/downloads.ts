// The Download menu: the forecast, the view's tables and pictures, and the input.
import type { Control } from "rastercast";
import { button, type Child } from "../dom.js";
import type { Session } from "../session.js";
import type { Task } from "../task.js";
import { csv } from "./csv.js";
import { showFigure } from "./figure.js";
import { animation } from "./gif.js";
import { baseName, save } from "./save.js";

const FORMATS = [
  ["netcdf", "NetCDF", "nc"],
  ["geotiff", "GeoTIFF", "tif"],
  ["csv", "CSV", "csv"],
] as const;

export function downloadButtons(session: Session, task: Task): Child[] {
  const { engine, source, stored, single } = session;
  const { forecast, film, tables = [] } = session.offer;
  const offer = (label: string, suffix: string, make: (control: Control) => Promise<Blob | Uint8Array>) =>
    button(label, () => task.run("Preparing the file", make, (content) => save(baseName(session) + suffix, content)));
  const formats = FORMATS.filter(([format]) => format !== "geotiff" || source.layout === "grid");
  const forecasts = formats.map(([format, label, extension]) =>
    offer(`Forecast as ${label}`, `-forecast.${extension}`, async (control) =>
      engine.export(session.original(forecast ?? (await session.forecast(control))), { format, ...control }),
    ),
  );
  return [
    button("Figure for a report…", () => showFigure(session, task)),
    film && !single && offer("Animation as GIF", ".gif", (control) => animation(session, film(), control)),
    ...tables.map(({ label, suffix, rows }) => offer(`${label} as CSV`, `-${suffix}.csv`, async () => csv(rows()))),
    ...forecasts,
    !stored &&
      offer("Input data as NetCDF", "-data.nc", (control) => engine.export(source, { format: "netcdf", ...control })),
  ];
}
