// A command line that worked in any release still does.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { dist } from "../js/test/helpers.mjs";
import { flagsIn, lost, outlineOf, releases, runCommandLine, shapeOf } from "./record.mjs";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

for (const release of releases()) {
  const { flags, runs } = release.read("cli.json");
  const run = (line) => runCommandLine(join(dist, "cli.js"), release.exports, line);

  test(`each command has the flags that it had in ${release.name}`, async () => {
    for (const [command, released] of Object.entries(flags)) {
      assert.deepEqual(lost(released, flagsIn((await run(`${command} --help`)).stdout)), [], command);
    }
  });

  for (const { line, json, outputs } of runs) {
    test(`as in ${release.name}: rastercast ${line}`, async () => {
      const { stdout, files } = await run(line);
      if (json) assert.deepEqual(lost(json, shapeOf(JSON.parse(stdout))), []);
      assert.deepEqual(lost(Object.keys(outputs), Object.keys(files)), []);
      for (const [file, released] of Object.entries(outputs)) {
        const today = await outlineOf(engine, file, files[file]);
        if (released.columns) assert.deepEqual(lost(released.columns, today.columns), [], file);
        else assert.deepEqual(today, released, file);
      }
    });
  }
}
