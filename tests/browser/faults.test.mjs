import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertClose, probelabJson } from "./harness.mjs";
import { browser, open, site } from "./suite.mjs";

test("a worker that dies in mid-solve is replaced, and the answer comes", async (t) => {
  const before = () => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      post.call(this, message);
      if (message.tag !== "ComputeMeasure" || !window.isDoomed) return;
      window.isDoomed = false;
      this.terminate();
      setTimeout(() => this.dispatchEvent(new ErrorEvent("error")));
    };
  };
  const tab = await open(t, "#example=triangle", { before });
  await tab.value("opt");
  await tab.page.evaluate(() => (window.isDoomed = true));
  await tab.example("A first look");
  await tab.page.getByText("was restarted").waitFor();
  assertClose(await tab.value("lp-old"), 11.4);
  assertClose(await tab.value("lp-new"), 11.4);
});

test("a slow reply never overwrites a newer edit", async (t) => {
  const before = () => {
    const listen = Worker.prototype.addEventListener;
    window.held = [];
    Worker.prototype.addEventListener = function (type, listener) {
      listen.call(this, type, (event) => (window.held.length < window.toHold ? window.held.push(() => listener(event)) : listener(event)));
    };
  };
  const tab = await open(t, "#example=greedy-half", { before });
  await tab.click("Edit graph");
  await Promise.all(["expected", "opt", "lp-old", "lp-new"].map((name) => tab.value(name)));
  // With the clock stopped, the page does not give up on the silent worker, so its reply can still arrive.
  await tab.page.evaluate((now) => ([window.toHold, Date.now] = [1, () => now]).length, Date.now());
  await tab.type("Weight on every edge", "10");
  await tab.page.waitForFunction(() => window.held.length === 1);
  await tab.type("Weight on every edge", "3");
  assertClose(await tab.value("lp-new"), 6);
  await tab.page.evaluate(() => window.held.forEach((deliver) => deliver()));
  await tab.settle();
  assertClose(await tab.value("lp-new"), 6);
  assertClose(await tab.value("lp-old"), 6);
});

test("a worst order found for an older graph is not applied", async (t) => {
  const before = () => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (message.tag === "FindWorstOrder") window.release = () => post.call(this, message);
      else post.call(this, message);
    };
  };
  const tab = await open(t, "#example=greedy-half&step=99", { before });
  const moveDown = async () => {
    await tab.page.locator(".timeline [data-is=v0]").focus();
    await tab.press("ArrowDown");
  };
  await moveDown();
  await tab.click("Make the order worst");
  await tab.page.waitForFunction(() => window.release);
  await moveDown();
  await tab.page.evaluate(() => window.release());
  await tab.button("Make the order worst").waitFor();
  assert.equal(await tab.page.locator(".notice").count(), 0);
  assert.equal(await tab.value("expected"), 1);
});

test("if the workbook reader cannot be fetched the page says so, and tries again for the next file", async (t) => {
  const before = () => {
    const own = window.fetch;
    window.fetch = (name) => (name.includes("reader") && !window.isBack ? Promise.reject(new TypeError("offline")) : own(name));
  };
  const [tab, path] = [await open(t, "#example=first-look", { before }), "tests/files/edges.xlsx"];
  await tab.pick("edges.xlsx", readFileSync(path));
  assert.match(await tab.text("[role=alert]"), /could not be loaded/);
  assertClose(await tab.value("lp-new"), 11.4);
  await tab.page.evaluate(() => (window.isBack = true));
  await tab.pick("edges.xlsx", readFileSync(path));
  await tab.page.locator(".stage h2", { hasText: "A first look" }).waitFor({ state: "detached" });
  assertClose(await tab.value("lp-new"), 2.375);
});

test("what failed for want of a late module is done once that has loaded", async (t) => {
  const before = () => {
    const own = window.fetch;
    window.fetch = (name) => (name.includes("scripts") && !window.isBack ? Promise.reject(new TypeError("offline")) : own(name));
  };
  const tab = await open(t, "#example=first-look&algorithm=script&step=99", { before });
  await tab.page.getByText("could not be loaded").first().waitFor();
  await tab.page.evaluate(() => (window.isBack = true));
  await tab.download(() => tab.choose("File", "events as CSV"));
  await tab.page.locator("#script-status", { hasText: "exact" }).waitFor();
  // The run and the expected value are jobs of their own, and each has failed.
  for (const name of ["matching", "expected"]) assert.ok((await tab.value(name)) > 0);
  assert.equal(await tab.page.getByText("could not be loaded").count(), 0);
});

test("a job that needs the late module waits for it, and holds up no other", async (t) => {
  const tab = await open(t, "#example=first-look", { before: () => {
    const load = fetch;
    const released = new Promise((resolve) => (window.release = resolve));
    window.fetch = async (name) => (name.includes("scripts") ? released.then(() => load(name)) : load(name));
  } });
  assertClose(await tab.value("lp-new"), 11.4);
  assert.ok(await tab.page.locator("#loading").isHidden());
  const link = "#example=edge-weights&algorithm=script&step=99";
  await tab.page.evaluate((hash) => (location.hash = hash), link);
  await tab.page.getByText("Loading the rest of probelab").waitFor();
  await tab.page.goBack();
  assertClose(await tab.value("lp-new"), 11.4);
  await tab.page.goForward();
  await tab.page.evaluate(() => window.release());
  await tab.page.locator("#script-status", { hasText: "exact" }).waitFor();
  await tab.settle();
  assertClose(await tab.value("lp-new"), probelabJson(["bounds", link, "--only", "lp-new"])["lp-new"].value);
  assert.equal(await tab.page.locator(".notice").count(), 0);
});

test("a refused clipboard leaves the link to copy by hand", async (t) => {
  const tab = await open(t, "", { before: () => (navigator.clipboard.writeText = () => Promise.reject(new Error("no"))) });
  await tab.click("Share link");
  await tab.page.getByText("refused the clipboard").waitFor();
  assert.match(await tab.field("Link").inputValue(), /#v1=[\w=-]+$/);
});

const BLOCKED = () => {
  for (const name of ["localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, { get() { throw new DOMException("no", "SecurityError"); } });
  }
};
const FULL = () => (Storage.prototype.setItem = () => { throw new DOMException("no", "QuotaExceededError"); });

for (const [state, before] of Object.entries({ blocked: BLOCKED, full: FULL })) {
  test(`with storage ${state} the page works and says so`, async (t) => {
    const tab = await open(t, "#example=greedy-half", { before });
    await tab.click("Edit graph");
    await tab.type("Weight on every edge", "3");
    await tab.page.getByText("storage is blocked or full").waitFor();
    await tab.page.reload();
    assertClose(await tab.value("lp-new"), 6);
  });
}

test("without WebAssembly or JavaScript there is a sentence", async () => {
  const [plain, old] = [await browser.newPage({ javaScriptEnabled: false }), await browser.newPage()];
  await old.addInitScript(() => delete window.WebAssembly);
  await Promise.all([plain.goto(site), old.goto(site)]);
  assert.match(await plain.locator(".welcome").innerText(), /needs JavaScript/);
  assert.doesNotMatch(await plain.locator("body").innerText(), /Loading/);
  assert.match(await old.getByRole("alert").innerText(), /needs WebAssembly/);
});

/** Runs in the page. Makes `count` seeded actions, and returns how many kinds of view it saw. */
async function actAtRandom([seed, count]) {
  const below = (n) => (seed = (seed * 48271) % 2147483647) % n;
  const pick = (list) => list[below(list.length)];
  const TEXTS = ["", "0", "1", "2", "7", "0.5", "1/3", "25%", "-1", "1e9", "1e-9", "1e400", "NaN", "é<b>$", "u1", "a x 1/2\nb x 2"];
  const KEYS = ["ArrowRight", "ArrowRight", "ArrowLeft", "ArrowDown", "PageDown", "End", "Home", " ", "Enter", "z", "y", "?"];
  const views = new Set();
  // These would leave the page.
  window.print = HTMLAnchorElement.prototype.click = HTMLInputElement.prototype.click = Element.prototype.setPointerCapture = () => {};
  for (let done = 0; done < count; done++) {
    const scope = document.querySelector("dialog") ?? (below(5) ? document.querySelector(".sheet") ?? document.querySelector("main") : document);
    const target = pick(scope.querySelectorAll("button, select, input:not([type=file]), textarea, svg [data-is]")) ?? document.querySelector("button");
    const send = (Kind, type, options) => target.dispatchEvent(new Kind(type, { bubbles: true, cancelable: true, ...options }));
    if (below(6) === 0) {
      const key = pick(KEYS);
      send(KeyboardEvent, "keydown", { key, ctrlKey: "zy".includes(key) });
    } else if (target.matches("button, [type=checkbox]")) {
      send(MouseEvent, "click");
    } else if (target.matches("g, [data-is]")) {
      const [start, end] = [0, 1].map(() => ({ clientX: below(900), clientY: below(700) }));
      send(PointerEvent, "pointerdown", start);
      if (below(2)) send(PointerEvent, "pointermove", end);
      send(PointerEvent, "pointerup", pick([start, end]));
    } else {
      if (target.matches("select")) target.selectedIndex = below(target.length);
      else target.value = target.type === "range" ? (target.max * below(11)) / 10 : pick(TEXTS);
      send(InputEvent, "input");
      send(Event, "change");
    }
    await new Promise((resolve) => setTimeout(resolve, below(10) ? 0 : 40));
    views.add(document.querySelector("[aria-current=page]")?.textContent + document.querySelector(".view").className);
  }
  return views.size;
}

test("3,000 seeded random actions end with no panic and no error", async (t) => {
  for (const seed of (process.env.SEEDS ?? "1,2,3").split(",").map(Number)) {
    const tab = await open(t);
    assert.ok((await tab.page.evaluate(actAtRandom, [seed * 7919, 1000])) >= 5, `seed ${seed}`);
    assert.doesNotMatch(await tab.text("#root"), /hit a fault|stopped twice|was restarted/, `seed ${seed}`);
    assert.deepEqual(tab.faults, [], `seed ${seed}`);
  }
});
