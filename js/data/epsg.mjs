// Rebuilds src/cube/epsg.json from the EPSG dataset in PROJ, keeping the systems on which proj4 agrees with PROJ.
// Needs Debian's python3-gdal. Run: /usr/bin/python3 js/data/epsg.py | node js/data/epsg.mjs
import { readFileSync, writeFileSync } from "node:fs";
import proj4 from "proj4";

/** About a kilometre: more than a datum's shift, which PROJ may know better, and less than any error of method. */
const TOLERANCE_DEGREES = 0.01;
const IDLE = /^(no_defs|type=crs|wktext|units=m|[xy]_0=0|towgs84=0(,0)+)$/;

const text = (words) => words.map((word) => `+${word}`).join(" ");

function agrees({ words, lonLat, xy }) {
  try {
    const { forward, inverse } = proj4("EPSG:4326", text(words));
    const shrink = Math.cos((lonLat[1] * Math.PI) / 180);
    const near = ([lon, lat]) => Math.hypot((lon - lonLat[0]) * shrink, lat - lonLat[1]) < TOLERANCE_DEGREES;
    return near(inverse(xy)) && near(inverse(forward(lonLat)));
  } catch {
    return false;
  }
}

const all = readFileSync(0, "utf8").trim().split("\n").map(JSON.parse);
const kept = all
  .map((row) => ({ ...row, words: row.proj.match(/(?<=\+)\S+/g)?.filter((word) => !IDLE.test(word)) ?? [] }))
  .filter(agrees)
  .sort((a, b) => a.code - b.code);

// A system is its code and the numbers of its words, in base 36. The commonest words come first.
const counts = new Map();
for (const word of kept.flatMap(({ words }) => words)) counts.set(word, (counts.get(word) ?? 0) + 1);
const words = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
const systems = kept.map((row) => `;${row.code} ${row.words.map((w) => words.indexOf(w).toString(36)).join(" ")}`);
const table = { words: words.join(" "), systems: systems.join("") };
writeFileSync(new URL("../src/cube/epsg.json", import.meta.url), `${JSON.stringify(table, null, 2)}\n`);
console.log(`kept ${kept.length} of ${all.length} systems`);
