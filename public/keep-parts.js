// Part of the service worker. A new version deletes the parts of the last one, which an open tab may not have loaded
// yet, so they are first copied to a cache of their own. Their names hold a hash, so versions never clash.
const PREFIX = `residua-earlier ${self.registration.scope} `;
const VERSIONS_KEPT = 2;

/** @returns {Promise<void>} */
async function keepParts() {
  if (self.registration.active === null) return;
  const names = await caches.keys();
  const current = names.find((name) => name.includes("-precache-") && name.endsWith(self.registration.scope));
  if (current === undefined) return;
  const earlier = names.filter((name) => name.startsWith(PREFIX));
  for (const name of earlier.reverse().slice(VERSIONS_KEPT - 1)) await caches.delete(name);
  const [from, to] = await Promise.all([caches.open(current), caches.open(PREFIX + Date.now())]);
  for (const request of await from.keys()) {
    const response = request.url.includes("/assets/") && (await from.match(request));
    if (response) await to.put(request, response);
  }
}

// With a full disk the update still goes ahead, and a tab that misses a part reloads.
self.addEventListener("install", (event) => event.waitUntil(keepParts().catch(() => undefined)));
