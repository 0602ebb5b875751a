// Keeps the site for use offline, and says when a newer release has arrived.
import { button, byId, div, fill, h } from "./dom.js";

/** A visit gets the host's latest release, so only a page that was already open, or opened offline, is behind. */
async function offerNewer(release: string): Promise<void> {
  const kept = await fetch("index.html").then(
    (response) => response.text(),
    () => release,
  );
  if (kept.includes(release)) return;
  const reload = button("Reload", () => location.reload());
  fill(byId("release"), div("notice", h("p", {}, "A newer release of this page is ready."), reload));
}

export function workOffline(): void {
  // Only the site names a service worker: the single file needs none.
  const { serviceWorker: script, release = "" } = document.documentElement.dataset;
  if (!script || !("serviceWorker" in navigator)) return;
  navigator.serviceWorker.addEventListener("controllerchange", () => offerNewer(release));
  // A browser may refuse, as in a private window. The page then works as before, but only online.
  navigator.serviceWorker
    .register(script, { updateViaCache: "none" })
    .then((worker) => worker.update())
    .catch(() => undefined);
}
