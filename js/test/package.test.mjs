// The package as a user gets it: packed, installed in an empty folder, and compiled against.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { publint } from "publint";
import { createEngine } from "rastercast";
import { dist, root, temporaryFolder, waveCube } from "./helpers.mjs";

const PACIFIC = join(root, "../shared/data/pacific_ssta.nc");
const NPM_FLAGS = ["--prefer-offline", "--no-audit", "--no-fund"];
// A calling npm or git hook points these at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config)|GIT_(DIR|WORK|INDEX))/.test(name)),
);

async function run(cwd, program, ...args) {
  return (await promisify(execFile)(program, args, { cwd, env })).stdout;
}

/** Packs a copy of what is built, less its scripts, so that packing does not rebuild dist/ under the other tests. */
async function pack() {
  const copy = temporaryFolder();
  const { scripts: _, ...manifest } = JSON.parse(fs.readFileSync(join(root, "package.json")));
  fs.writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  fs.cpSync(dist, join(copy, "dist"), { recursive: true });
  fs.cpSync(join(root, "LICENSE"), join(copy, "LICENSE"));
  return join(copy, (await run(copy, "npm", "pack", "--silent")).trim());
}

async function install(source) {
  const app = temporaryFolder();
  fs.writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  await run(app, "npm", "install", ...NPM_FLAGS, source);
  return app;
}

/** Both the installed command and the installed import give the forecast that this checkout does. */
async function assertForecasts(app) {
  const engine = await createEngine();
  const input = join(app, "input.nc");
  fs.writeFileSync(
    input,
    fs.existsSync(PACIFIC) ? fs.readFileSync(PACIFIC) : await engine.export(waveCube(), { format: "netcdf" }),
  );
  const { mean } = await engine.forecast(await engine.open(input), { model: "tpca" });

  await run(
    app,
    join(app, "node_modules/.bin/rastercast"),
    "forecast",
    "input.nc",
    "--model",
    "tpca",
    "--output",
    "out.nc",
  );
  const written = await engine.open(join(app, "out.nc"), { variable: mean.name });
  assert.deepEqual(Array.from(written.values, Math.fround), Array.from(mean.values, Math.fround));

  const script = `import { createEngine } from "rastercast";
    const engine = await createEngine();
    console.log((await engine.forecast(await engine.open("input.nc"), { model: "tpca" })).mean.values.join());`;
  assert.equal(await run(app, process.execPath, "--input-type=module", "-e", script), `${mean.values.join()}\n`);

  assert.deepEqual(
    fs.readdirSync(join(app, "node_modules")).filter((name) => !name.startsWith(".")),
    ["rastercast"],
  );
  for (const name of ["site/index.html", "rastercast.html", "standalone.js", "element.js"]) {
    assert.ok(fs.existsSync(join(app, "node_modules/rastercast/dist", name)), name);
  }
  await engine.close();
}

const CONSUMER = `
import { createEngine, type Cube, drawMap, type Engine, type Forecast, RastercastError } from "rastercast";
import "rastercast/element";

const engine: Engine = await createEngine({ workers: 2 });
const cube: Cube = await engine.open(["a.nc", new Blob()], { bbox: [0, 0, 1, 1], signal: AbortSignal.timeout(1) });
const forecast: Forecast = await engine.forecast(cube, { model: "tpca", onProgress: ({ fraction }) => fraction.toFixed() });
export const cell: number = drawMap(document.createElement("canvas"), forecast.mean, { step: 1 }).cellAt(1, 2);
export const isLoad = (error: unknown) => error instanceof RastercastError && error.code === "load";
// @ts-expect-error: there is no such model.
await engine.forecast(cube, { model: "oracle" });
// @ts-expect-error: a series is not a cube.
await engine.pca([1, 2, 3]);
`;

test("the tarball passes publint, installs, forecasts, and has types that compile", async () => {
  const tarball = await pack();
  const { messages } = await publint({
    pack: { tarball: new Uint8Array(fs.readFileSync(tarball)).buffer },
    level: "warning",
  });
  assert.deepEqual(messages, []);

  const app = await install(tarball);
  await assertForecasts(app);
  fs.writeFileSync(join(app, "consumer.ts"), CONSUMER);
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  await run(
    app,
    process.execPath,
    tsc,
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "consumer.ts",
  );
});

const skip = !process.env.TEST_GIT_URL && "it builds everything again: run make test-recipes";
test("a git URL builds, installs and forecasts", { skip }, async () => {
  // A fresh repository of the working tree, so that the test sees what is not yet committed.
  const repository = temporaryFolder();
  await run(repository, "git", "init", "--quiet");
  const git = (...args) => run(root, "git", `--git-dir=${join(repository, ".git")}`, `--work-tree=${root}`, ...args);
  await git("add", "--all");
  await git(
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "--quiet",
    "-m",
    "test",
  );
  await assertForecasts(await install(`git+${pathToFileURL(repository)}`));
});

test("the shipped .wasm multiplies with SIMD, and is at most 2.15 MB gzipped", () => {
  const wasm = fs.readFileSync(join(dist, "rastercast.wasm"));
  // f64x2.mul. The portable build has none, and chance would put one in about 16 MB.
  const multiplies = wasm.toString("latin1").split("\xfd\xf2\x01").length - 1;
  assert.ok(multiplies >= 16, `${multiplies} SIMD multiplications`);
  const { length } = gzipSync(wasm);
  assert.ok(length <= 2_150_000, `${length} bytes`);
});

test("the notices hold the licence of each thing that is bundled", () => {
  const notices = fs.readFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), "utf8");
  const inHDF5 = ["h5wasm", "libaec", "zlib", "Emscripten", "musl"];
  for (const name of ["The Go runtime", "gonum.org/v1/gonum", ...inHDF5, "d3-scale-chromatic", "world-atlas"]) {
    assert.match(notices, new RegExp(`^${name}.*\\n\\n[^=]{200}`, "m"));
  }
});
