// The hosted site without a network, and across a new release.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "./harness.mjs";
import { open } from "./suite.mjs";

const releaseOf = (tab) => tab.page.locator("#app").getAttribute("data-release");

/** Visits a site whose files `host.folder` names, and waits until they are kept. */
async function visit(t, host) {
  const tab = await open(t, "#example=first-look", { address: await serve(() => host.folder), serviceWorkers: "allow" });
  await tab.page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  return tab;
}

async function useLateModules(tab) {
  await tab.go("#example=first-look&view=proofs&lesson=ranking&at=theorem&case=0");
  assert.match(await tab.text(".telling h2"), /step 1 of/);
  await tab.go("#example=first-look&algorithm=script&step=99");
  assert.ok((await tab.value("matching")) > 0);
  await tab.pick("edges.xlsx", readFileSync("tests/files/edges.xlsx"));
  await tab.page.locator(".stage h2", { hasText: "A first look" }).waitFor({ state: "detached" });
}

/** The site as a later build would leave it, if only a late module had changed. */
function nextRelease(t) {
  const folder = mkdtempSync(join(tmpdir(), "probelab-"));
  t.after(() => rmSync(folder, { recursive: true }));
  cpSync("dist/site", folder, { recursive: true });
  const late = join(folder, readdirSync(folder).find((name) => name.startsWith("release-")));
  for (const name of readdirSync(late)) renameSync(join(late, name), join(folder, name));
  for (const path of [late, join(folder, "offline.js")]) rmSync(path, { recursive: true });
  writeFileSync(join(folder, "index.html"), readFileSync(join(folder, "index.html"), "utf8").replace(/ data-release=".+?"/, ""));
  appendFileSync(join(folder, "scripts.js"), "\n// changed\n");
  execFileSync("scripts/finish-site", { env: { ...process.env, TRUNK_STAGING_DIR: folder } });
  return folder;
}

test("after one visit the site works without its server, late modules included", async (t) => {
  const host = { folder: "dist/site" };
  const tab = await visit(t, host);
  host.folder = undefined;
  await useLateModules(await tab.beside());
});

test("an open page keeps its own release, and the next visit gets the new one whole", async (t) => {
  const host = { folder: "dist/site" };
  const old = await visit(t, host);
  host.folder = nextRelease(t);
  const fresh = await old.beside();
  assert.notEqual(await releaseOf(fresh), await releaseOf(old));
  // The server has only the new files, so a page that asked for the other's would fail.
  for (const tab of [old, fresh]) await useLateModules(tab);
});

test("the first visit after a release is safe offline too", async (t) => {
  const host = { folder: "dist/site" };
  const tab = await visit(t, host);
  const old = await releaseOf(tab);
  host.folder = nextRelease(t);
  await tab.page.addInitScript(() => navigator.serviceWorker?.addEventListener("controllerchange", () => (window.isTakenOver = true)));
  await tab.page.reload();
  await tab.page.waitForFunction(() => window.isTakenOver);
  host.folder = undefined;
  await useLateModules(tab);
  await tab.page.reload();
  assert.notEqual(await releaseOf(tab), old);
  // The old copy goes once no tab can be using it.
  await tab.page.goto("about:blank");
  await tab.go("");
  assert.equal(await tab.page.evaluate(async () => (await caches.keys()).length), 1);
});
