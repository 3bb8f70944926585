import assert from "node:assert/strict";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { downloadsOfRunAndProofs } from "./download.mjs";
import { findBrowser } from "./find-browser.mjs";
import { assertClose, probelabJson } from "./harness.mjs";
import { browser, open, site } from "./suite.mjs";

/** A browser that is a snap cannot read the system's temporary folder. */
function scratchFile(t, name) {
  const folder = mkdtempSync(resolve("dist/scratch-"));
  t.after(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

test("Run and Proofs together download one WebAssembly module, and at most 2.3 MB gzipped", async () => {
  const files = await downloadsOfRunAndProofs(browser, site);
  assert.equal(files.filter(({ url }) => url.endsWith(".wasm")).length, 1);
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  assert.ok(bytes <= 2_300_000, `${bytes} bytes`);
});

test("the single file works alone and offline, and its links open on a hosted copy", async (t) => {
  const path = scratchFile(t, "probelab.html");
  copyFileSync("dist/probelab.html", path);
  const tab = await open(t, "#example=first-look&step=6", { address: pathToFileURL(path).href, offline: true });
  assertClose(await tab.value("opt"), 11.36);
  assert.ok(await tab.page.evaluate(async () => (await document.fonts.load("1em 'Probelab Math'")).length > 0));
  await tab.click("Share link");
  await tab.page.locator("input[type=url]").fill(site);
  await tab.press("Enter");
  const hosted = await open(t, (await tab.field("Link").inputValue()).replace(site, ""));
  assert.equal(await hosted.text(".sentence"), await tab.text(".sentence"));
  await tab.pick("edges.xlsx", readFileSync("tests/files/edges.xlsx"));
  await tab.page.locator(".stage h2", { hasText: "A first look" }).waitFor({ state: "detached" });
});

test("the snippet under Share embeds the page in course notes", async (t) => {
  const [tab, path] = [await open(t, "#example=first-look&step=2"), scratchFile(t, "notes.html")];
  await tab.click("Share link");
  writeFileSync(path, await tab.field("To embed it in course notes").inputValue());
  const notes = await browser.newPage();
  await notes.goto(pathToFileURL(path).href);
  const frame = notes.frameLocator("iframe");
  await frame.getByText("Next →").click();
  await frame.getByText("step 3 of 12").waitFor();
  assert.deepEqual(await frame.locator(".tools").allInnerTexts(), ["Open in probelab"]);
});

test("presenting fills the screen with larger type, and follows a clicker", async (t) => {
  for (const [width, height, least] of [[1024, 768, 20], [1920, 1080, 30]]) {
    const tab = await open(t, "#example=first-look", { viewport: { width, height } });
    await tab.choose("Teach", "Present");
    await tab.press("PageDown", "PageDown", "PageDown", "PageUp");
    assert.equal(await tab.text(".count"), "step 2 of 12");
    assert.ok((await tab.page.locator(".sentence").evaluate((text) => parseFloat(getComputedStyle(text).fontSize))) >= least);
    assert.ok(await tab.page.evaluate(() => document.fullscreenElement !== null));
    assert.deepEqual(await tab.overflow(), []);
    await tab.go("#example=edge-weights&step=10");
    assert.deepEqual(await tab.overflow(), []);
    await tab.press("?");
    await tab.page.getByText("Page Down").waitFor();
  }
});

test("the policy refuses inline script", async (t) => {
  const tab = await open(t);
  await tab.page.evaluate(() => document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = 1" })));
  assert.equal(await tab.page.evaluate(() => window.ran), undefined);
  assert.match(tab.faults.splice(0).join(), /Content Security Policy/);
});

test("Firefox gives the same run and bounds, and sets formulas", async (t) => {
  const userDataDir = mkdtempSync(join([join(homedir(), "snap/firefox/common"), resolve("dist")].find(existsSync), "profile-"));
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: findBrowser("firefox"), userDataDir, timeout: 120_000 });
  t.after(() => firefox.close().finally(() => rmSync(userDataDir, { recursive: true, maxRetries: 5 })));
  const [page, faults] = [await firefox.newPage(), []];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  const value = async (name) => (await page.waitForSelector(`[data-quantity="${name}"][data-value]`)).evaluate((found) => Number(found.dataset.value));

  const run = probelabJson(["run", "#example=first-look", "--seed", "31"]);
  await page.goto(`${site}#example=first-look&seed=31`);
  assertClose(await value("lp-new"), 11.4);
  await page.keyboard.press("End");
  await page.waitForFunction(() => document.querySelector(".count").textContent === "step 12 of 12");
  assert.equal(await value("matching"), run.value);
  for (const [id, alpha] of Object.entries(run.alpha)) assert.equal(await value(`alpha:${id}`), alpha);

  await page.evaluate(() => (location.hash = "example=first-look&view=proofs&lesson=theorem-4-1&slide=9"));
  const isStacked = ({ children: [top, bottom] }) => top.getBoundingClientRect().bottom <= bottom.getBoundingClientRect().top;
  assert.ok(await (await page.waitForSelector("mfrac")).evaluate(isStacked));
  assert.deepEqual(faults, []);
});
