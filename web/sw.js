// The service worker, which keeps one release for use offline. make dist puts before this text the constants `release`,
// the name of the release's folder, and `files`, what is in it. Only index.html has the same address in two releases,
// and it names its folder, so their files cannot mix.
"use strict";
const site = new URL(".", location.href).href;
const folder = `${site}${release}/`; // also the name of the cache, and of the lock that open tabs hold
const pagePatience = 2_500;

addEventListener("install", (event) => event.waitUntil(store().then(() => skipWaiting())));
addEventListener("activate", (event) => event.waitUntil(clients.claim().then(sweep)));
addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "");
  if (event.request.mode === "navigate" && (address === site || address === `${site}index.html`)) {
    event.respondWith(page());
    event.waitUntil(sweep());
  } else if (address.startsWith(`${site}release-`)) {
    event.respondWith(caches.match(address).then((kept) => kept ?? fetch(event.request), () => fetch(event.request)));
  }
});

// store keeps the whole release or fails, and the browser then tries again at the next visit.
async function store() {
  const cache = await caches.open(folder);
  const unused = `${new URL(location.href).searchParams.get("unused")}.wasm.gz`;
  const index = await freshPage();
  if (!(await index.clone().text()).includes(release)) throw new Error("the server has another release by now");
  await Promise.all(files.filter((file) => file !== unused).map(async (file) => cache.put(folder + file, await freshFile(file))));
  await cache.put(site, index);
}

// freshFile refuses an error page or a login page in a file's place.
async function freshFile(file) {
  const response = await fetch(folder + file);
  const isPage = response.headers.get("Content-Type")?.startsWith("text/html");
  if (!response.ok || (isPage && !file.endsWith(".html"))) throw new Error(`${file} could not be fetched`);
  return copy(response);
}

async function freshPage(signal) {
  const response = await copy(await fetch(`${site}index.html`, { cache: "no-cache", signal }));
  if (!response.ok || !(await response.clone().text()).includes('data-program="ui"')) throw new Error("this is not Tauscope's page");
  return response;
}

// copy reads a response to its end, and drops any trace of a redirect, which a navigation would refuse.
async function copy(response) {
  const headers = { "Content-Type": response.headers.get("Content-Type") ?? "application/octet-stream" };
  return new Response(await response.blob(), { status: response.status, headers });
}

// page prefers the server's, so that a new release shows at the first visit.
async function page() {
  const kept = await caches.match(site, { cacheName: folder }).catch(() => {});
  return kept ? freshPage(AbortSignal.timeout(pagePatience)).catch(() => kept) : fetch(`${site}index.html`, { redirect: "manual" });
}

// sweep deletes this site's older releases, once no tab has them open. Caches are listed oldest first.
async function sweep() {
  const names = await caches.keys();
  const open = (await navigator.locks.query()).held.map((lock) => lock.name);
  const older = names.slice(0, Math.max(0, names.indexOf(folder))).filter((name) => name.startsWith(`${site}release-`));
  await Promise.all(older.filter((name) => !open.includes(name)).map((name) => caches.delete(name)));
}
