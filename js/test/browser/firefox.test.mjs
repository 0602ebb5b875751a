// The main journey in Firefox. Playwright cannot drive a stock Firefox, so a script in the page walks it and reports.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { test } from "node:test";
import { createEngine } from "rastercast";
import { findProgram, serve, temporaryFolder, waveCube } from "../helpers.mjs";
import { assertNear, assertPainted, atSea, netcdf4, numbersIn, site, stepOf } from "./page-helpers.mjs";

const firefox = process.env.FIREFOX || findProgram("firefox-esr", "firefox");

/** With no name look-ups, Firefox reaches nothing but the test's server. */
const PREFERENCES = {
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.aboutwelcome.enabled": false,
};

/** Runs in the page. */
async function journey() {
  const find = (selector) => document.querySelector(selector);
  const drawn = async (title) => {
    const ready = () => find("h1").textContent === title && find("#view[aria-busy=false] .strip canvas")?.height;
    while (!ready()) {
      if (find(".error")) throw new Error(find(".error").textContent);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  };
  await drawn("The blizzard of January 1996");
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([await (await fetch("wave.nc")).blob()], "wave.nc"));
  // Firefox gives a script's own DragEvent a copy of the transfer with no files in it.
  document.body.dispatchEvent(Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }));
  await drawn("wave.nc");
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  document.querySelectorAll(".strip button")[5].click();
  const maps = [...document.querySelectorAll(".strip canvas")].map((canvas) => {
    const context = canvas.getContext("2d");
    const row = context.getImageData(0, 1, canvas.width, 1).data.filter((_, i) => i % 4 === 3);
    const [left, width] = [row.indexOf(255), row.lastIndexOf(255) - row.indexOf(255) + 1];
    return Array.from({ length: 20 }, (_, cell) => {
      const [px, py] = [left + (((cell % 5) + 0.5) * width) / 5, ((Math.floor(cell / 5) + 0.5) * canvas.height) / 4];
      return [...context.getImageData(px, py, 1, 1).data.slice(0, 3)];
    });
  });
  return {
    maps,
    date: find(".date").textContent,
    place: find(".side h2").textContent,
    value: find(".verdict b").textContent,
  };
}

test("Firefox opens the sample, takes a dropped NetCDF-4 file and draws its forecast", {
  skip: !firefox && "no Firefox was found: run `make browsers`, or set FIREFOX to the path of one",
  timeout: 180_000,
}, async (t) => {
  const wave = atSea(waveCube());
  const file = await netcdf4({ ...wave, steps: 72 }, { wave: wave.values });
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
  const profile = temporaryFolder();
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});`);
  writeFileSync(join(profile, "user.js"), lines.join("\n"));
  const url = `${server.url}#v=1&data=winter-storm&model=eof-var&cells=sharp`;
  const child = spawn(firefox, ["--headless", "--no-remote", "--profile", profile, url], { stdio: "ignore" });
  const exited = once(child, "exit");
  const engine = await createEngine({ workers: 1 });
  t.after(() => Promise.all([child.kill(), exited, server.close(), engine.close()]));

  const [{ detail: report }] = await Promise.race([
    once(reports, "report"),
    exited.then(() => [{ detail: { error: "Firefox quit" } }]),
  ]);
  assert.equal(report.error, undefined);
  const { mean } = await engine.forecast(await engine.open(file), { model: "eof-var" });
  assert.deepEqual([report.date, report.place, report.maps.length], ["Jun 1986", "42°N 180°", 6]);
  assertNear(numbersIn(report.value)[0], stepOf(mean, 5)[7]);
  for (const [lead, colours] of report.maps.entries()) assertPainted(colours, stepOf(mean, lead));
});
