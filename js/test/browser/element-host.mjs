// A blog with elements on it, for the element's tests.
import { visit } from "./page-helpers.mjs";

export const html = (script, body) =>
  `<!doctype html><html lang="en"><title>Blog</title><script type="module" src="${script}"></script><main>${body}</main>`;

/** Opens a page that lists each "forecast" by its model, and each "error" by its code. `prepare` runs in it first. */
export async function watch(t, browser, url, { prepare, ...options } = {}) {
  const page = await visit(t, browser, undefined, options);
  await page.addInitScript(() => {
    window.events = [];
    for (const type of ["forecast", "error"]) {
      addEventListener(type, ({ detail }) => window.events.push(detail?.code ?? detail?.model), true);
    }
  });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(url);
  return page;
}

export async function eventsAfter(page, count) {
  await page.waitForFunction((count) => window.events.length >= count, count);
  return page.evaluate(() => window.events);
}
