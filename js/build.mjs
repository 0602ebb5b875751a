// Builds the package into dist/.
//
//   node js/build.mjs            everything
//   node js/build.mjs --engine   quicker: only what Node and a page need to run, without types, standalone.js or demo
//   node js/build.mjs --traces   with Go's function names, for stack traces and profiles
//   node js/build.mjs --plain    without wasm/postlink: larger and slower, but any Go toolchain will do

import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";
import { buildDemo } from "../demo/build.mjs";
import { assetsModule, assetsSource, bundleOptions, inlineEngine, NOTICES } from "./bundle.mjs";
import { noticesFor } from "./notices.mjs";
import { buildWasm, dist, root, scratch } from "./wasm.mjs";

const source = (path) => join(root, "js/src", path);
const inputs = new Set();
const entries = { index: source("index.ts"), kit: source("kit.ts"), element: source("element/index.ts") };

async function bundle(options) {
  const { metafile } = await build({
    ...bundleOptions,
    outdir: dist,
    metafile: true,
    ...options,
  });
  for (const path of Object.keys(metafile.inputs)) inputs.add(path);
}

/** The worker and each reader are one file each, so that a bundler has only to copy them. */
async function bundleAssets() {
  const folder = source("files/readers");
  const readers = readdirSync(folder).filter((name) => /^[^.]+\.ts$/.test(name));
  await bundle({
    entryPoints: readers.map((name) => ({ in: join(folder, name), out: `${basename(name, ".ts")}-reader` })),
    // files/readers/parts/codecs.ts takes the place of numcodecs, so zarrita never imports it.
    external: ["node:*", "numcodecs"],
  });
  // Not minifying white space keeps the comments that tell bundlers to leave the import of a reader alone.
  const compact = { minify: false, minifyIdentifiers: true, minifySyntax: true };
  await bundle({ entryPoints: [source("worker.ts")], format: "iife", ...compact });
  // Bundlers copy a file that is named in exactly this way.
  const assets = await assetsSource((name) => `whole(new URL("./${name}", import.meta.url))`);
  // Next.js's bundlers put a look-alike in its place, which has no origin and holds only a path.
  writeFileSync(
    assetsModule,
    `const whole = (url) => (url.origin ? url : new URL(url.href, location.href));\n${assets}`,
  );
}

async function bundleCommand() {
  const { rastercast: _, ...alias } = bundleOptions.alias;
  await bundle({
    entryPoints: { cli: source("cli/main.ts") },
    platform: "node",
    minify: false,
    alias,
    external: ["rastercast"],
    banner: { js: "#!/usr/bin/env node" },
  });
  chmodSync(join(dist, "cli.js"), 0o755);
}

/** A classic script with everything inside, for pages opened from file://. It defines the global `rastercast`. */
function bundleStandalone() {
  const contents = 'export * from "rastercast"; import "rastercast/element";';
  return bundle({
    stdin: { contents, resolveDir: root },
    format: "iife",
    globalName: "rastercast",
    plugins: [inlineEngine()],
    outdir: undefined,
    outfile: join(dist, "standalone.js"),
  });
}

/** Ships the declarations that the entry points reach, and no others. */
function writeDeclarations() {
  const all = join(scratch, "types");
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck", "--rootDir", root];
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", root, ...flags, "--outDir", all], { stdio: "inherit" });
  const reached = new Set(["index.d.ts", "kit.d.ts", "element/index.d.ts"]);
  for (const path of reached) {
    const text = readFileSync(join(all, "js/src", path), "utf8");
    for (const [, from] of text.matchAll(/"(\.\.?\/[^"]+)\.js"/g)) reached.add(join(dirname(path), `${from}.d.ts`));
    mkdirSync(dirname(join(dist, "types", path)), { recursive: true });
    writeFileSync(join(dist, "types", path), text);
  }
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
buildWasm({ traces: process.argv.includes("--traces"), plain: process.argv.includes("--plain") });
await bundleAssets();
// Node prints the line that threw an uncaught error: keep it short.
await bundle({ entryPoints: entries, splitting: true, chunkNames: "shared-[hash]", lineLimit: 120 });
// The limit breaks a line anywhere, even in a string, and Vite does not find a file whose URL is so broken.
for (const name of readdirSync(dist).filter((name) => /^(index|kit|element|shared-.*)\.js$/.test(name))) {
  const text = readFileSync(join(dist, name), "utf8");
  writeFileSync(
    join(dist, name),
    text.replace(/new URL\([^)]*\)/g, (call) => call.replace(/\\?\n/g, "")),
  );
}
await bundleCommand();
writeFileSync(join(dist, NOTICES), noticesFor([...inputs]));

if (!process.argv.includes("--engine")) {
  await bundleStandalone();
  writeDeclarations();
  await buildDemo();
}
