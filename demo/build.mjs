// Builds the page twice from the package in dist/: as a folder for a static host, and as one file.
// js/build.mjs calls this; `node demo/build.mjs` rebuilds the page alone.

import { createHash } from "node:crypto";
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { bundleOptions, engineFiles, inlineEngine, NOTICES } from "../js/bundle.mjs";
import { dist, root } from "../js/wasm.mjs";

const demo = join(root, "demo");
const entry = join(demo, "src/main.tsx");
const read = (...path) => readFile(join(...path), "utf8");

/** The browser itself keeps the page from talking to any other host. */
const SITE_POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; form-action 'none'; base-uri 'none'";
const FILE_POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; style-src 'unsafe-inline'; " +
  "worker-src blob:; connect-src blob: data:; img-src data:; form-action 'none'; base-uri 'none'";

const policy = (content) => `<meta http-equiv="Content-Security-Policy" content="${content}">`;

/** Fills the template's comments, such as <!-- head -->. */
async function page(parts) {
  return (await read(demo, "index.html")).replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);
}

async function bundleText(options) {
  return (await build({ ...bundleOptions, write: false, ...options })).outputFiles[0].text;
}

/** The page imports the package's own modules, which it shares with element.js, and nothing else of the package. */
async function bundleSite(site) {
  const publicAPI = {
    name: "public-api",
    setup(build) {
      const modules = { rastercast: "./index.js", "rastercast/kit": "./kit.js" };
      build.onResolve({ filter: /^rastercast(\/kit)?$/ }, ({ path }) => ({ path: modules[path], external: true }));
      build.onResolve({ filter: /\/js\/src\// }, () => ({ errors: [{ text: "the page uses the public API only" }] }));
    },
  };
  const files = {
    loader: { ".nc": "file", ".css": "text" },
    assetNames: "samples/[name]",
    outfile: join(site, "page.js"),
  };
  await build({ ...bundleOptions, alias: {}, entryPoints: [entry], plugins: [publicAPI], ...files });
}

/** Lists the folder's files in its service worker, and stamps it and the page with a hash of them all. */
export async function writeServiceWorker(site) {
  const paths = (await readdir(site, { recursive: true })).map((path) => path.replaceAll("\\", "/"));
  const files = paths.filter((path) => path.includes(".") && path !== "service-worker.js").sort();
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(await readFile(join(site, file)));
  const version = hash.digest("hex").slice(0, 16);
  const html = await read(site, "index.html");
  await writeFile(join(site, "index.html"), html.replace(/(?<=data-release=")\w*/, version));
  const release = JSON.stringify({ version, files });
  await writeFile(
    join(site, "service-worker.js"),
    `const RELEASE = ${release};\n${await read(demo, "service-worker.js")}`,
  );
}

async function buildSite(style, licences) {
  const site = join(dist, "site");
  await rm(site, { recursive: true, force: true });
  await mkdir(site);
  const modules = (await readdir(dist)).filter((name) => /^(index|kit|element|shared-\w+)\.js$/.test(name));
  await Promise.all([...modules, ...(await engineFiles())].map((name) => copyFile(join(dist, name), join(site, name))));
  await bundleSite(site);
  const html = await page({
    head: `${policy(SITE_POLICY)}\n    <link rel="stylesheet" href="page.css">`,
    licences: "",
    script: '<script type="module" src="page.js"></script>',
  });
  await writeFile(
    join(site, "index.html"),
    html.replace("<html ", '<html data-service-worker="service-worker.js" data-release="" '),
  );
  await writeFile(join(site, "page.css"), style);
  await writeFile(join(site, NOTICES), licences);
  await writeServiceWorker(site);
}

/** Halves the samples in the single file. The page knows them by their type. */
const gzippedSamples = {
  name: "gzipped-samples",
  setup: (build) =>
    build.onLoad({ filter: /\.nc$/ }, async ({ path }) => ({
      contents: `data:application/gzip;base64,${gzipSync(await readFile(path)).toString("base64")}`,
      loader: "text",
    })),
};

async function buildSingleFile(style, licences) {
  const plugins = [inlineEngine(), gzippedSamples];
  const script = await bundleText({ entryPoints: [entry], loader: { ".css": "text" }, plugins });
  const text = licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const html = await page({
    head: `${policy(FILE_POLICY)}\n    <style>${style}</style>`,
    licences: `<pre id="licences" hidden>${text}</pre>`,
    // esbuild escapes "</script"; "<!--" would also derail the HTML parser.
    script: `<script type="module">${script.replaceAll("<!--", "\\x3c!--")}</script>`,
  });
  await writeFile(join(dist, "rastercast.html"), html);
}

export async function buildDemo() {
  const style = await bundleText({ entryPoints: [join(demo, "style/index.css")], target: undefined });
  const notices = [
    await read(root, "LICENSE"),
    await read(demo, "samples/NOTICE.txt"),
    `uPlot\n\n${await read(root, "node_modules/uplot/LICENSE")}`,
    `gifenc\n\n${await read(root, "node_modules/gifenc/LICENSE.md")}`,
    `idb-keyval\n\n${await read(root, "node_modules/idb-keyval/LICENCE")}`,
    `@preact/signals\n\n${await read(root, "node_modules/@preact/signals/LICENSE")}`,
    await read(dist, NOTICES),
  ];
  const licences = notices.join(`\n${"-".repeat(80)}\n\n`);
  await buildSite(style, licences);
  await buildSingleFile(style, licences);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildDemo();
