// Taking a result away: as a file, as a picture, or as a tag for another page.
import type { Control } from "rastercast";
import { button, byId, colour, h } from "./dom.js";
import { valuePalette } from "./scales.js";
import type { Session } from "./session.js";
import type { Task } from "./task.js";

const FORMATS = [
  ["netcdf", "NetCDF", "nc"],
  ["geotiff", "GeoTIFF", "tif"],
  ["csv", "CSV", "csv"],
] as const;
const THIS_MACHINE = /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;

function baseName({ origin }: Session): string {
  const name = origin.sample?.id ?? origin.files[0].name.replace(/^.*\//, "").replace(/(?<=.)\..*$/, "");
  return name.replace(/[^\p{L}\p{N}_-]+/gu, "-");
}

function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The view's maps, one below another, each under its description and all under the data's title. */
function picture({ origin }: Session): Promise<Blob> {
  const all = byId("view").querySelectorAll<HTMLCanvasElement>(".map canvas[tabindex]");
  const maps = Array.from(all).filter(({ height }) => height > 0);
  if (!maps.length) throw new Error("there is no map on show: wait for one, or choose a view that has one");
  const unit = 16 * devicePixelRatio;
  const width = Math.max(...maps.map((map) => map.width));
  const height = maps.reduce((sum, map) => sum + map.height + 2.5 * unit, 2.5 * unit);
  const canvas = h("canvas", { width: width + 2 * unit, height });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.fillStyle = colour("paper");
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.fillStyle = colour("ink");
  context.font = `600 ${unit}px system-ui, sans-serif`;
  context.fillText(origin.title, unit, 1.7 * unit, width);
  context.font = `${0.85 * unit}px system-ui, sans-serif`;
  let top = 4 * unit;
  for (const map of maps) {
    context.fillText(map.dataset.caption ?? "", unit, top - 0.7 * unit, width);
    context.drawImage(map, unit, top);
    top += map.height + 2.5 * unit;
  }
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob as Blob)));
}

export function downloadButtons(session: Session, task: Task): HTMLElement[] {
  const { engine, cube } = session;
  const offer = (label: string, suffix: string, make: (control: Control) => Promise<Blob | Uint8Array>) =>
    button(label, () =>
      task.run("Preparing the file", make, (content) => save(baseName(session) + suffix, content as BlobPart)),
    );
  const formats = FORMATS.filter(([format]) => format !== "geotiff" || cube.layout === "grid");
  const forecasts = formats.map(([format, label, extension]) =>
    offer(`Forecast as ${label}`, `-forecast.${extension}`, async (control) =>
      engine.export(session.shown ?? (await session.forecast(control)), { format, ...control }),
    ),
  );
  return [
    ...forecasts,
    offer("Picture as PNG", ".png", () => picture(session)),
    offer("Input data as NetCDF", "-data.nc", (control) => engine.export(cube, { format: "netcdf", ...control })),
  ];
}

/** Whether others can load the element from beside this page. The single file has nothing beside it. */
function isHosted(): boolean {
  const isSite = "serviceWorker" in document.documentElement.dataset;
  return isSite && location.protocol.startsWith("http") && !THIS_MACHINE.test(location.hostname);
}

/** The HTML for the current view, and what its reader must still do. */
export function embedding(session: Session): { html: string; advice: string } {
  const { settings, origin } = session;
  const hosted = isHosted();
  const address = (path: string) => (hosted ? new URL(path, location.href).href : `rastercast/${path}`);
  const [file, ...others] = origin.files;
  // Whatever the element cannot open by itself is embedded as the page exports it.
  const direct = file && !others.length && !settings.start && !settings.dates;
  const { variable, level, bbox, from, to, coarsen, model, horizon, min, layer, lead } = settings;
  const sample = direct && origin.sample;
  const attributes = {
    src: sample
      ? address(`samples/${file.name}`)
      : direct
        ? encodeURIComponent(file.name)
        : `${baseName(session)}-data.nc`,
    ...(direct && { variable, level, bbox, from, to, coarsen }),
    ...{ model, horizon, min, layer, lead },
    palette: layer === "value" ? valuePalette(session) : undefined,
    smooth: settings.cells === "smooth" ? "" : undefined,
  };
  const quoted = (value: unknown) =>
    `"${String(value).replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
  const written = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : [value === "" ? name : `${name}=${quoted(value)}`],
  );
  const advice = [
    "Paste this into a web page.",
    hosted && "It loads the engine from this address, which another site can do only if this host allows it (CORS).",
    !hosted && "Put the package’s dist/site folder beside that page, named “rastercast”.",
    !direct && "Choose Download, then “Input data as NetCDF”, and put that file beside the page.",
    direct && !sample && "Put your data file beside the page: anyone who can see the page can then read it.",
  ];
  return {
    html: `<script type="module" src=${quoted(address("element.js"))}></script>\n<rastercast-map ${written.join(" ")}></rastercast-map>`,
    advice: advice.filter(Boolean).join(" "),
  };
}
