// The main journey, for browsers that Playwright cannot drive: a script in the page walks it and reports.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { createEngine } from "rastercast";
import { serve, waveCube } from "../helpers.mjs";
import { assertNear, assertPainted, atSea, netcdf4, numbersIn, site, stepOf } from "./page-helpers.mjs";

const STEPS = 144;

/** Runs in the page. */
async function journey() {
  const find = (selector) => document.querySelector(selector);
  const until = async (ready) => {
    const deadline = Date.now() + 90_000;
    while (!ready()) {
      if (Date.now() > deadline) throw new Error(`waited in vain for ${ready}`);
      if (find(".error")) throw new Error(find(".error").textContent);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  };
  const drawn = (title) =>
    until(() => find("h1")?.textContent === title && find("#view[aria-busy=false] .strip canvas")?.height);
  await drawn("The blizzard of January 1996");
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([await (await fetch("wave.nc")).blob()], "wave.nc"));
  // Firefox gives a script's own DragEvent a copy of the transfer with no files in it.
  document.body.dispatchEvent(Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }));
  await drawn("wave.nc");
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  document.querySelectorAll(".strip button")[5].click();
  await until(() => find(".date").textContent === "Jun 1992");
  const maps = [...document.querySelectorAll(".strip canvas")].map((canvas) => {
    const context = canvas.getContext("2d");
    const row = context.getImageData(0, 1, canvas.width, 1).data.filter((_, i) => i % 4 === 3);
    const [left, width] = [row.indexOf(255), row.lastIndexOf(255) - row.indexOf(255) + 1];
    return Array.from({ length: 20 }, (_, cell) => {
      const [px, py] = [left + (((cell % 5) + 0.5) * width) / 5, ((Math.floor(cell / 5) + 0.5) * canvas.height) / 4];
      return [...context.getImageData(px, py, 1, 1).data.slice(0, 3)];
    });
  });
  const [date, place, value] = [".date", ".side h2", ".verdict b"].map((selector) => find(selector).textContent);
  const paper = getComputedStyle(document.body).backgroundColor;

  find("#tab-outlook").click();
  await until(() => find("#view[aria-busy=false] .chances"));
  const chances = [...document.querySelectorAll(".chances b")].map(({ textContent }) => textContent);
  find("#download summary").click();
  find("#download button").click();
  await until(() => find(".preview canvas"));
  await until(() => find("#kept"));

  await import(new URL("element.js", location.href));
  const element = document.createElement("rastercast-map");
  Object.assign(element, { src: "wave.nc", model: "eof-var", lead: 6, loading: "eager" });
  await new Promise((resolve, reject) => {
    element.addEventListener("forecast", resolve);
    element.addEventListener("error", ({ detail }) => reject(detail));
    document.body.append(element);
  });
  const part = (name) => element.shadowRoot.querySelector(name);
  part("canvas").dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
  await until(() => part("path.band")?.getBBox().height > 0);
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(resolve))));
  const [map, ring] = ["canvas", ".marker"].map((name) => part(name).getBoundingClientRect());
  const under = [ring.left - map.left + 7, ring.top - map.top + 7].map((at) => at * devicePixelRatio);
  const opacity = part("canvas")
    .getContext("2d")
    .getImageData(...under, 1, 1).data[3];
  const embedded = [part(".reading").textContent, opacity, part("path.band").getBBox().height];
  return { embedded, maps, date, place, value, paper, chances, figure: find(".preview canvas").width };
}

/** `launch` opens an address in the browser. It settles only if the browser fails or quits. */
export async function checkJourney(t, launch) {
  const wave = atSea(waveCube({ steps: STEPS }));
  const file = await netcdf4({ ...wave, steps: STEPS }, { wave: wave.values });
  const script = `(${journey})().catch((error) => ({ error: String(error) }))
    .then((report) => fetch("report", { method: "POST", body: JSON.stringify(report) }));`;
  const html = readFileSync(join(site, "index.html"), "utf8").replace(
    "</body>",
    '<script type="module" src="journey.js"></script>',
  );
  const extras = {
    "/": ["text/html", html],
    "/journey.js": ["text/javascript", script],
    "/wave.nc": ["application/x-netcdf", file],
  };
  const reports = new EventTarget();
  const server = await serve(site, {
    async route(request, response) {
      if (request.url === "/report") reports.dispatchEvent(new CustomEvent("report", { detail: await json(request) }));
      const [type, body] = extras[request.url] ?? [];
      return body && response.writeHead(200, { "content-type": type }).end(body);
    },
  });
  const engine = await createEngine({ workers: 1 });
  t.after(() => Promise.all([server.close(), engine.close()]));

  const [{ detail: report }] = await Promise.race([
    once(reports, "report"),
    launch(`${server.url}#v=1&data=winter-storm&model=eof-var&cells=sharp&theme=light`).then(() => [
      { detail: { error: "the browser quit" } },
    ]),
  ]);
  assert.equal(report.error, undefined);
  const cube = await engine.open(file);
  const { mean } = await engine.forecast(cube, { model: "eof-var" });
  assert.deepEqual([report.date, report.place, report.maps.length], ["Jun 1992", "42°N 180°", 6]);
  assertNear(numbersIn(report.value)[0], stepOf(mean, 5)[7]);
  for (const [lead, colours] of report.maps.entries()) assertPainted(colours, stepOf(mean, lead));
  const [reading, opacity, band] = report.embedded;
  assertNear(numbersIn(reading.split(": ")[1])[0], stepOf(mean, 5)[7]);
  assert.ok(opacity === 255 && band > 0, "the element draws its map and its chart");
  const { terciles } = await engine.forecast(cube, { model: "eof-var", span: 3, horizon: 4, terciles: true });
  for (const [i, third] of ["below", "near", "above"].entries()) {
    assertNear(numbersIn(report.chances[i])[0], 100 * stepOf(terciles[third], 3)[7], 1);
  }
  assert.deepEqual([report.paper, report.figure], ["rgb(251, 250, 247)", 2400]);
}
