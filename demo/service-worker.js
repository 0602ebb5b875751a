// Keeps one whole release of the site, so that it works offline. The build puts RELEASE before this script:
// { version, files }. A changed file changes the version, and so this script, which makes browsers install it anew.

const scope = self.registration.scope;
const prefix = `rastercast ${scope} `;
const cacheName = prefix + RELEASE.version;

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

async function answer(request, file) {
  return (await caches.match(file, { cacheName, ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const file = request.url.slice(scope.length).replace(/[?#].*/, "") || "index.html";
  if (RELEASE.files.includes(file)) event.respondWith(answer(request, file));
});
