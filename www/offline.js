// The service worker, which keeps a copy of one whole release. scripts/finish-site puts RELEASE and FILES above this.
//
// The page itself comes from the network if that answers, so a new release shows at once. Its worker takes over as soon as
// it has its copy, so that this visit is safe offline too. Tabs of an older release may still be open, so their copies are
// served as well, and go only when no tab is left. Scripts, styles and modules have their content in their names.
/* global RELEASE, FILES */

/** @typedef {Event & { waitUntil(work: Promise<unknown>): void, respondWith(answer: Promise<Response>): void, request: Request }} WorkerEvent */
/** @typedef {{ claim(): Promise<void>, matchAll(options: object): Promise<{ url: string }[]> }} Clients */

const worker = /** @type {{ registration: ServiceWorkerRegistration, clients: Clients, skipWaiting(): Promise<void> }} */ (/** @type {unknown} */ (self));
/** One origin may host several copies. */
const PREFIX = `probelab ${worker.registration.scope} `;
/** How many milliseconds a bad network gets to bring the page. */
const PATIENCE = 4000;

async function keep() {
  const cache = await caches.open(PREFIX + RELEASE);
  await cache.addAll(FILES.map((name) => new Request(name, { cache: "no-cache" })));
  // A server may be halfway through an update.
  if (!(await (await cache.match("index.html"))?.text())?.includes(RELEASE)) throw new Error("the page is of another release");
}

/** In the order in which they were made. */
const copies = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

/** A later copy belongs to a release that is being installed. */
async function dropOlderIfUnused() {
  if ((await worker.clients.matchAll({ includeUncontrolled: true })).some((client) => client.url.startsWith(worker.registration.scope))) return;
  const names = await copies();
  await Promise.all(names.slice(0, Math.max(0, names.indexOf(PREFIX + RELEASE))).map((name) => caches.delete(name)));
}

/** @param {Request | string} request */
async function kept(request) {
  for (const cacheName of [PREFIX + RELEASE, ...(await copies())]) {
    const copy = await caches.match(request, { cacheName, ignoreVary: true });
    if (copy) return copy;
  }
}

/** @param {Request} request */
async function page(request) {
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  /** @type {Promise<undefined>} */
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  const answer = await Promise.race([fresh, late]).catch(() => undefined);
  if (answer && answer.status < 500) return answer;
  // A response that came by a redirect cannot answer a navigation, but a copy of it can.
  const copy = await kept("index.html");
  return copy ? new Response(copy.body, copy) : fresh;
}

/** @param {string} type @param {(event: WorkerEvent) => void} listener */
const on = (type, listener) => self.addEventListener(type, (event) => listener(/** @type {WorkerEvent} */ (event)));

on("install", (event) => event.waitUntil(keep().then(() => worker.skipWaiting())));
on("activate", (event) => event.waitUntil(worker.clients.claim()));
on("fetch", (event) => {
  const { request } = event;
  const name = request.url.replace(/[?#].*/, "").replace(worker.registration.scope, "./");
  if (request.mode === "navigate" && ["./", "./index.html"].includes(name)) {
    event.respondWith(page(request));
    event.waitUntil(dropOlderIfUnused());
  } else if (FILES.includes(name) || name.startsWith("./release-")) {
    event.respondWith(kept(request).then((copy) => copy ?? fetch(request)));
  }
});
