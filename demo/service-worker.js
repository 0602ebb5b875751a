// Keeps one whole release of the site, so that it works offline. The build puts RELEASE before this script:
// { version, files }. A changed file changes the version, and so this script, which makes browsers install it anew.

const scope = self.registration.scope;
const prefix = `rastercast ${scope} `;
const cacheName = prefix + RELEASE.version;
/** Text that every release of this script holds, and no other project's. */
const SIGNATURE = "rastercast service worker";
/** How long a visit waits for a silent host before it uses the kept files. */
const PATIENCE_MS = 2000;

/** Whether the host has moved on from this release. Asked once a visit, so that a page's files are of one release. */
let superseded = false;

async function keep(cache, file) {
  const response = await fetch(file, { cache: "no-cache" });
  if (!response.ok) throw new Error(`${file} is missing from the site`);
  // Some hosts redirect index.html to the folder, and a page may not be answered with a redirected response.
  await cache.put(file, response.redirected ? new Response(await response.blob()) : response);
}

async function install() {
  const cache = await caches.open(cacheName);
  await Promise.all(RELEASE.files.map((file) => keep(cache, file)));
  await self.skipWaiting();
}

async function activate() {
  const stale = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(stale.map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** This script as the host now has it: "" if it has none, and undefined if the host is out of reach or out of order. */
async function servedScript() {
  try {
    const response = await fetch(location.href, { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) });
    if (response.ok) return await response.text();
    return [403, 404, 410].includes(response.status) ? "" : undefined;
  } catch {
    return undefined;
  }
}

/** An address such as 127.0.0.1:8080 serves one project after another, so this worker leaves when the site has. */
async function askHost() {
  const script = await servedScript();
  if (script === undefined || script.includes(RELEASE.version)) return false;
  if (!script.includes(SIGNATURE)) await Promise.all([self.registration.unregister(), caches.delete(cacheName)]);
  return true;
}

async function answer(request, file) {
  const kept = () => caches.match(file, { cacheName, ignoreVary: true });
  if (await superseded) return fetch(request, { cache: "no-cache" }).catch(kept);
  return (await kept()) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  if (request.mode === "navigate") {
    superseded = askHost();
    event.waitUntil(superseded);
  }
  const file = request.url.slice(scope.length).replace(/[?#].*/, "") || "index.html";
  if (RELEASE.files.includes(file)) event.respondWith(answer(request, file));
});
