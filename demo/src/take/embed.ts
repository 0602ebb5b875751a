// The tag that puts the view on another page.
import { byId } from "../dom.js";
import { valuePalette } from "../scales.js";
import type { Session } from "../session.js";
import { seasonOptions, spanOf } from "../views/seasons.js";
import { factorOf } from "../words.js";
import { baseName } from "./save.js";

const THIS_MACHINE = /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;

/** Whether others can load the element from beside this page. The single file has nothing beside it. */
function isHosted(): boolean {
  const isSite = "serviceWorker" in document.documentElement.dataset;
  return isSite && location.protocol.startsWith("http") && !THIS_MACHINE.test(location.hostname);
}

/** The element's attributes, and which file its reader must put beside the page. */
function attributesOf(session: Session, address: (path: string) => string): [Record<string, unknown>, string | false] {
  const { settings, origin, stored, predictors } = session;
  const { variable, level, bbox, from, to, coarsen, per: every, reduce, crs, model, horizon, min, lead } = settings;
  const [file, ...others] = origin.files;
  const outlook = settings.view === "outlook" && !!session.offer.forecast?.terciles;
  const layer = outlook ? "terciles" : settings.layer;
  const looks = {
    ...{ layer, lead: outlook ? Math.max(1, lead) : lead },
    palette: layer === "value" ? valuePalette(session) : undefined,
    range: outlook ? undefined : settings.range?.map((end) => end / factorOf(session.cube.units)),
    celsius: session.celsius ? "" : undefined,
    smooth: settings.cells === "smooth" ? "" : undefined,
  };
  const beside = "put that file beside the page: anyone who can see the page can then read it.";
  const exported = (what: string) => `Choose Download, then “${what} as NetCDF”, and ${beside}`;
  const own = "Put your file beside the page: anyone who can see the page can then read it.";
  if (stored) return [{ forecast: encodeURIComponent(file.name), ...looks }, own];
  // Whatever the element cannot fit or open by itself is embedded as the page exports it.
  if (predictors.length || (outlook && settings.normal)) {
    return [{ forecast: `${baseName(session)}-forecast.nc`, ...looks }, exported("Forecast")];
  }
  const { total, ...lengths } = seasonOptions(session, spanOf(session));
  const seasons = outlook && { ...lengths, total: total ? "" : undefined };
  const limits = settings.limits && min === undefined ? { min: "none", max: "none", transform: "none" } : { min };
  const method = { model, horizon, ...limits, ...seasons, ...looks };
  if (!file || others.length || settings.start || settings.dates) {
    return [{ src: `${baseName(session)}-data.nc`, ...method }, exported("Input data")];
  }
  const src = origin.sample ? address(`samples/${file.name}`) : encodeURIComponent(file.name);
  return [{ src, variable, level, bbox, from, to, coarsen, every, reduce, crs, ...method }, !origin.sample && own];
}

/** The HTML for the current view, and what its reader must still do. */
function embedding(session: Session): { html: string; advice: string } {
  const hosted = isHosted();
  const address = (path: string) => (hosted ? new URL(path, location.href).href : `rastercast/${path}`);
  const [attributes, chore] = attributesOf(session, address);
  const quoted = (value: unknown) =>
    `"${String(value).replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
  const written = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : [value === "" ? name : `${name}=${quoted(value)}`],
  );
  const advice = [
    "Paste this into a web page.",
    hosted && "It loads the engine from this address, which another site can do only if this host allows it (CORS).",
    !hosted && "Put the package’s dist/site folder beside that page, named “rastercast”.",
    chore,
  ];
  return {
    html: `<script type="module" src=${quoted(address("element.js"))}></script>\n<rastercast-map ${written.join(" ")}></rastercast-map>`,
    advice: advice.filter(Boolean).join(" "),
  };
}

export async function showEmbedding(session: Session): Promise<void> {
  const { html, advice } = embedding(session);
  const code = byId<HTMLTextAreaElement>("embed-code");
  code.value = html;
  byId("embed-advice").textContent = advice;
  byId<HTMLDialogElement>("embed-dialog").showModal();
  code.select();
  const copied = await navigator.clipboard?.writeText(html).then(
    () => true,
    () => false,
  );
  byId("embed-status").textContent = copied ? "Copied to the clipboard." : "Copy the selected text.";
}
