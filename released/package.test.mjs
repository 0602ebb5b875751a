// A program that was written against any release of the package still compiles, and finds what it imports.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as index from "rastercast";
import * as element from "rastercast/element";
import { root } from "../js/test/helpers.mjs";
import { lost, releases } from "./record.mjs";

for (const release of releases()) {
  test(`the package has every entry, export, method and attribute of ${release.name}`, async (t) => {
    const engine = await index.createEngine({ workers: 1 });
    t.after(() => engine.close());
    const today = {
      entries: Object.keys(JSON.parse(readFileSync(join(root, "package.json"))).exports),
      index: Object.keys(index),
      element: Object.keys(element),
      engine: Object.keys(engine),
      attributes: element.RastercastMap.observedAttributes,
    };
    for (const [kind, names] of Object.entries(release.read("names.json"))) {
      assert.deepEqual(lost(names, today[kind]), [], kind);
    }
  });
}

test("programs/ and types/ compile", () => {
  const args = [join(root, "node_modules/typescript/bin/tsc"), "-p", join(root, "released")];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  assert.equal(status, 0, stdout);
});
