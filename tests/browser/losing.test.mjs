// Ways in which work could be lost: in the history, on deriving or deleting, with the storage full, and in frames.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertClose, link, probelab } from "./harness.mjs";
import { open, site } from "./suite.mjs";

const LARGE = probelab(["generate", "random", "--size", "60"]);
const DECK = JSON.stringify({ title: "Week 3", stops: ["triangle", "first-look", "greedy-half"].map((name) => ({ caption: name, link: `#example=${name}` })) });

const stored = (tab, kind = "graph") =>
  tab.page.evaluate((start) => Object.keys(localStorage).filter((key) => key.startsWith(start)).map((key) => JSON.parse(localStorage[key])), `probelab.v1.${kind}.`);
const titles = async (tab, kind) => (await stored(tab, kind)).map((record) => record.title).sort();
const shows = (tab, title) => tab.page.locator(".stage h2").getByText(title, { exact: true }).waitFor();
/** Longer than the page waits before it saves. */
const pause = (tab) => tab.page.waitForTimeout(600);

async function retitle(tab, title) {
  await tab.click("Edit graph");
  await tab.type("Title", title);
  await tab.click("Done");
  await pause(tab);
}

async function reopen(tab, name) {
  await tab.choose("File", "Your graphs");
  await tab.page.locator(".saved .item", { hasText: name }).click();
  await tab.settle();
}

for (const tabs of ["one tab", "two tabs"]) {
  test(`Back never saves an older copy over a newer, in ${tabs}`, async (t) => {
    const tab = await open(t, "#example=first-look");
    await retitle(tab, "Older");
    await tab.example("triangle");
    const editor = tabs === "one tab" ? tab : await tab.beside("#example=greedy-half");
    await reopen(editor, "Older");
    await retitle(editor, "Newer");
    if (editor === tab) await tab.page.goBack().then(() => shows(tab, "The upper triangle"));
    await tab.page.goBack();
    await shows(tab, "Newer");
    await pause(tab);
    await tab.page.reload();
    await shows(tab, "Newer");
    assert.deepEqual(await titles(tab), ["Newer"]);
  });
}

test("a pause that ends just after Back does not write the old screen into the history", async (t) => {
  // The page's pauses end only once it has heard of Back, and before it has drawn the result.
  const before = () => {
    const [set, clear, listen, held] = [setTimeout, clearTimeout, addEventListener, new Map()];
    window.setTimeout = (callback, delay) => {
      const id = set(callback, delay === 350 ? 1e9 : delay);
      if (delay === 350) held.set(id, callback);
      return id;
    };
    window.clearTimeout = (id) => (held.delete(id), clear(id));
    const endingPauses = (listener) => (event) => {
      listener(event);
      held.forEach((callback, id) => (window.clearTimeout(id), callback()));
    };
    window.addEventListener = (name, listener, options) => listen(name, name === "popstate" ? endingPauses(listener) : listener, options);
  };
  const tab = await open(t, "#example=first-look", { before });
  await tab.example("triangle");
  await tab.click("Next →");
  const entries = await tab.page.evaluate(() => history.length);
  await tab.page.goBack();
  await shows(tab, "A first look");
  await tab.page.goForward();
  await shows(tab, "The upper triangle");
  await tab.page.goBack();
  await shows(tab, "A first look");
  assert.equal(await tab.page.evaluate(() => history.length), entries);
});

test("a large file is saved at once, and a part that is cut out of it is a new graph", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick("market.json", LARGE);
  await shows(tab, "Random graph, n = 60");
  await tab.page.reload();
  await tab.click("Cut out a small part");
  await shows(tab, "Part of Random graph, n = 60");
  await pause(tab);
  assert.deepEqual((await stored(tab)).map((record) => record.size.split(",")[0]).sort(), ["6 online", "60 online"]);
  await tab.press("Control+z");
  await shows(tab, "Random graph, n = 60");
  assert.equal((await stored(tab)).length, 2);
});

test("a large graph keeps its link until it is edited, and the edit is saved without a late module", async (t) => {
  const before = () => {
    const load = fetch;
    window.fetch = (name) => (name.includes("release-") ? new Promise(() => {}) : load(name));
  };
  const fragment = link({ instance: JSON.parse(LARGE) });
  const tab = await open(t, fragment, { before });
  await tab.click("Next →");
  await pause(tab);
  assert.equal(new URL(tab.page.url()).hash, fragment);
  await tab.page.reload();
  await tab.page.getByText("step 1 of").waitFor();
  await tab.click("Edit graph");
  await tab.type("Title", "Mine");
  await tab.page.reload();
  await shows(tab, "Mine");
});

test("the list names each graph, a double click deletes one, and that can be undone", async (t) => {
  const tab = await open(t, "#example=first-look");
  for (const name of ["north", "south"]) {
    await tab.pick(`${name}.csv`, `online,offline,p\n${name},shoes,0.5`);
    await tab.page.locator(".graph").getByText(name).waitFor();
  }
  await tab.picker("Algorithm").selectOption("script");
  await tab.field("Your script").fill("fn plan(v) { [] }");
  await tab.example("triangle");
  await tab.choose("File", "Your graphs");
  const rows = await tab.page.locator(".saved .item").allInnerTexts();
  assert.match(rows[0], /^south\.csv\s+1 online, 1 offline, 1 edge · with a script · /);
  assert.match(rows[1], /^north\.csv\s+1 online, 1 offline, 1 edge · \d/);
  await tab.button("Delete south.csv").dblclick();
  assert.deepEqual((await stored(tab)).map((record) => record.file), ["north.csv"]);
  await tab.press("Escape");
  await tab.choose("File", "Your graphs");
  await tab.page.getByText("Deleted in this tab").click();
  await tab.click("Undo deleting south.csv");
  assert.deepEqual(await tab.page.locator(".saved .item").allInnerTexts(), rows);
});

test("a deck from a file is kept once, and removing a stop can be undone", async (t) => {
  const tab = await open(t, "#example=first-look");
  for (let times = 0; times < 2; times++) {
    await tab.pick("week.deck.json", DECK);
    await tab.click("Leave the deck");
  }
  assert.deepEqual(await titles(tab, "deck"), ["Week 3"]);
  const later = await tab.beside();
  await later.choose("Teach", "Deck…");
  await later.page.locator(".saved .item", { hasText: "Week 3" }).click();
  await later.choose("Teach", "Deck…");
  const captions = async () => (await stored(later, "deck"))[0].stops.map((stop) => stop.caption);
  await later.button("Remove stop 1").dblclick();
  assert.deepEqual(await captions(), ["first-look", "greedy-half"]);
  await later.click("Undo");
  assert.deepEqual(await captions(), ["triangle", "first-look", "greedy-half"]);
});

test("with the storage full, the one file holds the open graph, the deck and the solved tasks", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.page.evaluate(() => {
    localStorage["probelab.v1.solved.ranking.theorem"] = "1";
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try { localStorage[`filler${size}`] = "x".repeat(size); } catch { /* That much does not fit. */ }
    }
  });
  await tab.pick("market.json", LARGE);
  await tab.page.getByText("storage is blocked or full").waitFor();
  await tab.page.reload();
  await shows(tab, "Random graph, n = 60");
  await tab.choose("Teach", "Deck…");
  await tab.click("Add this screen");
  await tab.field("Title of the deck").fill("Unsaved deck");
  const file = await tab.download(() => tab.button("Save all as one file").click());
  assert.deepEqual(await titles(tab), []);
  const other = await open(t);
  await other.pick("probelab-saved.json", file);
  await other.page.locator(".saved .item", { hasText: "market.json" }).waitFor();
  assert.deepEqual([await titles(other), await titles(other, "deck")], [["Random graph, n = 60"], ["Unsaved deck"]]);
  assert.equal(await other.page.evaluate(() => localStorage["probelab.v1.solved.ranking.theorem"]), "1");
});

test("a damaged record stops no other, and a bad setting does not drop the script", async (t) => {
  const file = JSON.parse(readFileSync("tests/version-1/saved-work.json", "utf8"));
  file.graphs[0].settings.arrival = "sideways";
  file.graphs.unshift({ title: "Broken" });
  const tab = await open(t, "#example=greedy-half");
  await tab.pick("probelab-saved.json", JSON.stringify(file));
  assert.match(await tab.text("[role=alert]"), /Restored 3[^]*graph number 1 is damaged/);
  await reopen(tab, "Mine");
  assert.match(await tab.field("Your script").inputValue(), /\/\/ mine/);
  assert.match(await tab.text(".notice"), /could not be read.*“arrival”/);
});

test("a tab of the first release reloads into this one with all that it had", async (t) => {
  const { local, session, entry } = JSON.parse(readFileSync("tests/version-1/browser.json", "utf8"));
  const before = `Object.assign(localStorage, ${JSON.stringify(local)}); Object.assign(sessionStorage, ${JSON.stringify(session)});
    history.replaceState(${JSON.stringify(entry)}, "")`;
  const tab = await open(t, JSON.parse(session["probelab.v1.tab"]).address, { before });
  assert.match(await tab.field("Your script").inputValue(), /\/\/ mine/);
  assert.match(await tab.text(".count"), /step 2 /);
  await tab.choose("Teach", "Deck…");
  assert.equal(await tab.field("Title of the deck").inputValue(), "My deck");
  assert.deepEqual(await titles(tab), ["Mine", "Theirs"]);
});

test("a script that is being typed stays with its own graph when Back is pressed", async (t) => {
  const tab = await open(t, "#example=triangle&algorithm=script");
  await tab.example("A first look");
  await tab.field("Your script").fill("fn plan(v) { [] }");
  await tab.page.goBack();
  await pause(tab);
  assert.deepEqual(await titles(tab), ["A first look"]);
  assert.notEqual(await tab.field("Your script").inputValue(), "fn plan(v) { [] }");
});

test("a search outlasts a change of view, and its tab shares the graph that it found", async (t) => {
  const tab = await open(t, "#example=first-look&view=compare&tab=search");
  await tab.type("Offline vertices", "2");
  await tab.type("Online vertices", "2");
  await tab.click("Search");
  await tab.page.getByText("Lowest ratio:").waitFor();
  await tab.click("Run", "Compare");
  await tab.page.getByText("16 of 16 starts are done").waitFor();
  const result = await tab.text(".halves .caption");
  await tab.click("Bounds", "Compare");
  assert.deepEqual([await tab.text(".halves .caption"), await tab.field("Online vertices").inputValue()], [result, "2"]);
  await tab.click("Share link");
  const shared = await open(t, (await tab.field("Link").inputValue()).slice(site.length));
  const ratio = (await shared.value("expected")) / (await shared.value("opt"));
  assert.ok(result.includes(`Lowest ratio: ${ratio.toFixed(4)}`), `${ratio} is not in ${result}`);
});

test("two embedded frames each keep their own graph, and add nothing to their host’s history", async (t) => {
  const tab = await open(t);
  const frames = ["first-look", "triangle"].map((name) => `<iframe id="${name}" src="./#example=${name}&embed=true" width="1300" height="720"></iframe>`);
  await tab.page.route("**/*.html", (route) => route.fulfill({ contentType: "text/html", body: route.request().url().endsWith("notes.html") ? frames.join("") : "Elsewhere" }));
  await tab.page.goto(`${site}notes.html`);
  const [one, other] = ["#first-look", "#triangle"].map((id) => tab.page.frameLocator(id));
  const length = await tab.page.evaluate(() => history.length);
  for (const name of ["Bounds", "Run", "Next →", "Next →"]) await one.getByRole("button", { name, exact: true }).click();
  await other.getByRole("button", { name: "Next →" }).click();
  await pause(tab);
  assert.equal(await tab.page.evaluate(() => history.length), length);
  await tab.page.goto(`${site}elsewhere.html`);
  await tab.page.goBack();
  const screen = async (frame) => [await frame.locator(".stage h2").innerText(), (await frame.locator(".count").innerText()).split(" of")[0]];
  assert.deepEqual([await screen(one), await screen(other)], [["A first look", "step 2"], ["The upper triangle", "step 1"]]);
});

test("Ctrl+Z in a field leaves the graph alone, and renaming keeps a dragged time", async (t) => {
  const instance = JSON.parse(probelab(["examples", "first-look"]));
  const tab = await open(t, link({ instance, times: [["v1", 0.999]] }));
  await tab.click("Edit graph");
  await tab.type("Probability of v1 and u1", "0,4");
  await tab.vertex("v0").click({ position: { x: 10, y: 20 } });
  await tab.type("Name", "ann");
  await tab.field("Patience").pressSequentially("3");
  await tab.press("Control+z");
  assert.equal(await tab.field("Patience").inputValue(), "1");
  await tab.click("Done");
  assertClose((await tab.instance()).edges.find((edge) => edge.online === "ann" && edge.offline === "u1").p, 0.4);
  assert.match(String(await tab.download(() => tab.choose("File", "events"))), /arrive,ann,1,0\.999/);
});
