// The service worker, which keeps a copy of one whole release. scripts/finish-site puts RELEASE and FILES above this.
//
// The page itself comes from the network if that answers, so a new release shows at once. All that a page then asks for has
// its content in its name, so a cached file is never the wrong one. An old copy goes only when no tab uses it any more.
/* global RELEASE, FILES */

/** @typedef {Event & { waitUntil(work: Promise<unknown>): void, respondWith(answer: Promise<Response>): void, request: Request }} WorkerEvent */

const worker = /** @type {{ registration: ServiceWorkerRegistration, clients: { claim(): Promise<void> } }} */ (/** @type {unknown} */ (self));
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

async function dropOthers() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + RELEASE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request | string} request */
const kept = (request) => caches.match(request, { cacheName: PREFIX + RELEASE, ignoreVary: true });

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

on("install", (event) => event.waitUntil(keep()));
on("activate", (event) => event.waitUntil(dropOthers()));
on("fetch", (event) => {
  const { request } = event;
  const name = request.url.replace(/[?#].*/, "").replace(worker.registration.scope, "./");
  if (request.mode === "navigate" && ["./", "./index.html"].includes(name)) {
    event.respondWith(page(request));
  } else if (FILES.includes(name)) {
    event.respondWith(kept(request).then((copy) => copy ?? fetch(request)));
  }
});
