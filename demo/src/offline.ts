// Keeps the site for use offline, and says when a newer release has arrived.
import { button, byId, div, fill, h } from "./dom.js";

export function workOffline(): void {
  // Only the site names a service worker: the single file needs none.
  const script = document.documentElement.dataset.serviceWorker;
  if (!script || !("serviceWorker" in navigator)) return;
  let controlled = !!navigator.serviceWorker.controller;
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    const reload = button("Reload", () => location.reload());
    if (controlled) fill(byId("release"), div("notice", h("p", {}, "A newer release of this page is ready."), reload));
    controlled = true;
  });
  // A browser may refuse, as in a private window. The page then works as before, but only online.
  navigator.serviceWorker
    .register(script, { updateViaCache: "none" })
    .then((worker) => worker.update())
    .catch(() => undefined);
}
