// Keeps the site for use offline, and knows when a newer release has arrived.
import { signal } from "@preact/signals";

/** A visit gets the host's latest release, so only a page that was already open, or opened offline, is behind. */
export const isBehind = signal(false);

export function workOffline(): void {
  // Only the site names a service worker: the single file needs none.
  const { serviceWorker: script, release = "" } = document.documentElement.dataset;
  if (!script || !("serviceWorker" in navigator)) return;
  navigator.serviceWorker.addEventListener("controllerchange", async () => {
    const kept = await fetch("index.html").then(
      (response) => response.text(),
      () => release,
    );
    isBehind.value = !kept.includes(release);
  });
  // A browser may refuse, as in a private window. The page then works as before, but only online.
  navigator.serviceWorker
    .register(script, { updateViaCache: "none" })
    .then((worker) => worker.update())
    .catch(() => undefined);
}
