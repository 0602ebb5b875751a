// The docs' recipe for Next.js, exported statically by each of its bundlers. Its build also checks the JSX's types.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { createEngine } from "rastercast";
import { assertPainted, atSea, readGrid, stepOf, visit } from "../browser/page-helpers.mjs";
import { launchChromium, root, serve, waveCube } from "../helpers.mjs";
import { recipe } from "./recipe.mjs";

const modules = join(root, "js/test/recipes/next/node_modules");
const app = join(root, "js/test/recipes/next/app-under-test");
const wave = atSea(waveCube());
const engine = await createEngine({ workers: 1 });
const file = await engine.export(wave, { format: "netcdf" });
const { mean } = await engine.forecast(await engine.open(file), { model: "climatology", horizon: 3 });
await engine.close();
const browser = await launchChromium();
after(() => browser.close());

const FILES = {
  "package.json": '{ "private": true }',
  "next.config.mjs":
    'export default { output: "export", turbopack: { root: new URL("..", import.meta.url).pathname } };',
  "app/layout.tsx":
    'export default ({ children }: { children: React.ReactNode }) => <html lang="en"><body>{children}</body></html>;',
  "app/page.tsx": recipe('"use client"'),
  "app/types.tsx": `import "rastercast/element";
    export const right = <rastercast-map key="a" ref={(map) => map?.forecast?.mean && undefined} horizon="3" smooth />;
    // @ts-expect-error: there is no such layer.
    export const wrong = <rastercast-map layer="wind" />;`,
  // Gzipped, so that a reader has to load too.
  "public/sst.nc": gzipSync(file),
};

for (const bundler of ["turbopack", "webpack"]) {
  test(`the element runs in a static export by ${bundler}`, async (t) => {
    for (const folder of [app, join(modules, "rastercast")]) rmSync(folder, { recursive: true, force: true });
    for (const name of ["package.json", "dist"]) {
      cpSync(join(root, name), join(modules, "rastercast", name), { recursive: true });
    }
    for (const [name, content] of Object.entries(FILES)) {
      mkdirSync(dirname(join(app, name)), { recursive: true });
      writeFileSync(join(app, name), content);
    }
    const command = [join(modules, "next/dist/bin/next"), "build", `--${bundler}`];
    const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1" };
    const { stdout, stderr } = await promisify(execFile)(process.execPath, command, { cwd: app, env });
    assert.doesNotMatch(stdout + stderr, /Compiled with warnings|encountered \d+ warning/);

    const server = await serve(join(app, "out"));
    t.after(() => server.close());
    const page = await visit(t, browser, server.url);
    await page.locator("rastercast-map").locator(".error:visible, .caption:visible").waitFor();
    assert.equal(await page.locator("rastercast-map .error").textContent(), "");
    assert.equal(await page.locator("rastercast-map .title").innerText(), "Sea temperature");
    const cells = await readGrid(page.locator("canvas"), wave);
    assertPainted(
      cells.map(({ colour }) => colour),
      stepOf(mean, 0),
    );
    for (const button of await page.getByRole("button", { name: "Notes" }).all()) await button.click();
    assert.equal(await page.getByText("did not load").count(), 0);
  });
}
