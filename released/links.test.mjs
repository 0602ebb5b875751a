// A link to the page keeps its meaning. That includes the defaults, since a link leaves out a setting that has one.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../js/test/helpers.mjs";
import { assertKeeps, importSource, lost, releases } from "./record.mjs";

const { readLink, writeLink, OWN_FILE } = await importSource(join(root, "demo/src/settings.ts"));
const { SAMPLES } = await importSource(join(root, "demo/src/samples.ts"));

for (const release of releases()) {
  const links = Object.entries(release.read("links.json"));

  test(`${release.name}'s links give the settings that they gave, also once the page has rewritten them`, () => {
    for (const [link, released] of links) {
      const { settings, problems } = readLink(link);
      assert.deepEqual(problems, [], link);
      assertKeeps(settings, released, link);
      assertKeeps(readLink(writeLink(settings)).settings, released, link);
    }
  });

  test(`the samples that ${release.name}'s links name are still there`, () => {
    const named = links.map(([, settings]) => settings.data);
    assert.deepEqual(lost(named, [OWN_FILE, ...SAMPLES.map(({ id }) => id)]), []);
  });
}
