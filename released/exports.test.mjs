// A file that any release exported opens, whole, in today's engine.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { assertKeeps, plain, releases } from "./record.mjs";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

/** Opening may add notes of its own. */
const withoutNotes = ({ notes: _, noteCodes: _codes, noteValues: _values, ...cube }) => cube;

/** A forecast's cubes, each with what follows the mean's name in that of its variable. */
const layersOf = ({ mean, sd, intervals }) => [
  ["", mean],
  ...(sd ? [["_sd", sd]] : []),
  ...intervals.flatMap(({ coverage, lower, upper }) => [
    [`_lower_${coverage}`.replace(".", "_"), lower],
    [`_upper_${coverage}`.replace(".", "_"), upper],
  ]),
];

for (const release of releases()) {
  const written = release.read("exports.json");
  for (const file of readdirSync(release.exports)) {
    const [path, data] = [join(release.exports, file), written[parse(file).name]];

    test(`${release.name}'s ${file} opens`, async () => {
      assertKeeps(plain(await engine.open(path)), withoutNotes(data.mean ?? data), file);
      for (const [suffix, layer] of data.mean ? layersOf(data) : []) {
        const name = data.mean.name + suffix;
        assertKeeps(plain(await engine.open(path, { variable: name })), { ...withoutNotes(layer), name }, name);
      }
    });

    if (!data.mean) continue;
    test(`${release.name}'s ${file} opens as a forecast`, async () => {
      const forecast = plain(await engine.openForecast(path));
      assert.equal(forecast.noteValues.length, forecast.notes.length);
      // Since version 2 of the format, all of a forecast comes back.
      if (release.name !== "c426546") return assertKeeps(forecast, data, file);
      assertKeeps(forecast, { model: data.model, options: data.options }, file);
      const layers = (forecast) => layersOf(forecast).map(([suffix, cube]) => [suffix, withoutNotes(cube)]);
      assertKeeps(layers(forecast), layers(data), file);
      if (file.endsWith(".csv")) return; // Its tables held no notes.
      for (const note of data.notes) assert.ok(forecast.notes.includes(note), `the note "${note}" is lost`);
    });
  }
}
