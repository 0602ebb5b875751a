// What the package's build and the demo's share: esbuild's options, and the files of an engine.

import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { dist, root, scratch } from "./wasm.mjs";

export const NOTICES = "THIRD-PARTY-NOTICES.txt";
/** The module behind "#assets", which the package's build writes. */
export const assetsModule = join(scratch, "assets.js");

export const bundleOptions = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  // The engine needs Safari 16.4, but older ones must parse the scripts to be told so.
  target: ["es2022", "safari15"],
  minify: true,
  legalComments: "none",
  logLevel: "warning",
  alias: {
    rastercast: join(root, "js/src/index.ts"),
    "rastercast/kit": join(root, "js/src/kit.ts"),
    "rastercast/element": join(root, "js/src/element/index.ts"),
    "#assets": assetsModule,
    "#wasm-exec": join(scratch, "wasm_exec.js"),
  },
};

/** The names of the files in dist/ that an engine loads. */
export async function engineFiles() {
  const readers = (await readdir(dist)).filter((name) => name.endsWith("-reader.js")).sort();
  return ["rastercast.wasm", "worker.js", ...readers];
}

/** The source of "#assets". `locate` gives the expression for one file. */
export async function assetsSource(locate) {
  const entries = await Promise.all(
    (await engineFiles()).map(async (name) => `"${name}": () => ${await locate(name)},`),
  );
  return `export const assets = {\n${entries.join("\n")}\n};\n`;
}

let inlined;

/** An esbuild plugin that packs the .wasm, the worker, the readers and the translations into the bundle, for file://. */
export function inlineEngine() {
  const embed = async (name) => {
    const type = name.endsWith(".wasm") ? "application/wasm" : "text/javascript";
    return `inflate("${gzipSync(await readFile(join(dist, name))).toString("base64")}", "${type}")`;
  };
  return {
    name: "inline-engine",
    setup(build) {
      build.onLoad({ filter: /[\\/]build[\\/]assets\.js$/ }, async () => {
        inlined ??= assetsSource(embed);
        return { contents: `import { inflate } from "./js/src/inflate.ts";\n${await inlined}`, resolveDir: root };
      });
      // A translation is packed too, to a third of its size. Its module then gives a promise of the messages.
      build.onLoad({ filter: /[\\/]text[\\/]\w+[\\/]\w+\.json$/ }, async ({ path }) => {
        const packed = `inflate("${gzipSync(await readFile(path)).toString("base64")}", "application/json")`;
        const messages = `${packed}.then((blob) => blob.text()).then(JSON.parse)`;
        return {
          contents: `import { inflate } from "./js/src/inflate.ts";\nexport default ${messages};`,
          resolveDir: root,
        };
      });
    },
  };
}
