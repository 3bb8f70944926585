// Nothing is lost: between tabs, in the history, in a draft, or when the browser clears its storage.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose } from "./harness.mjs";
import { open } from "./suite.mjs";

const title = (tab) => tab.text(".stage h2");
const hash = (tab) => new URL(tab.page.url()).hash;

async function savedChances(tab) {
  await tab.choose("File", "Your graphs");
  const count = await tab.page.locator(".saved .item").count();
  const found = [];
  for (let at = 0; at < count; at++) {
    await tab.page.locator(".saved .item").nth(at).click();
    await tab.settle();
    found.push((await tab.instance()).edges.map((edge) => String(edge.p)).filter((p) => /^0\.(11|22)$/.test(p)).join());
    await tab.choose("File", "Your graphs");
  }
  return found.sort();
}

test("two tabs that edit one saved graph keep both versions", async (t) => {
  const one = await open(t, "#example=first-look");
  await one.click("Edit graph");
  await one.type("Title", "Mine");
  await one.page.waitForFunction(() => Object.values(localStorage).some((record) => record.includes("Mine")));
  const other = await one.beside();
  await other.click("Edit graph");
  await one.type("Probability of v1 and u1", "0.11");
  await other.type("Probability of v1 and u2", "0.22");
  await other.page.getByText("Both versions are kept").waitFor();
  const third = await one.beside("#example=triangle");
  for (const tab of [one, other]) await tab.page.close({ runBeforeUnload: true });
  assert.deepEqual(await savedChances(third), ["0.11", "0.22"]);
});

test("Back and Forward move between examples, files and links, and the address follows", async (t) => {
  const tab = await open(t, "#example=first-look");
  const seen = [await title(tab)];
  await tab.go("#example=greedy-half");
  seen.push(await title(tab));
  await tab.example("triangle");
  seen.push(await title(tab));
  await tab.pick("shop.json", JSON.stringify({ title: "Shop", offline: [{ id: "shoes" }], online: [{ id: "ann" }], edges: [{ online: "ann", offline: "shoes" }] }));
  await tab.page.locator(".graph").getByText("shoes").waitFor();
  seen.push(await title(tab));
  assert.equal(new Set(seen).size, 4);
  async function expect(place) {
    await tab.page.locator(".stage h2", { hasText: seen[place] }).waitFor();
    await tab.settle();
    assert.equal(await title(await open(t, hash(tab))), seen[place]);
  }
  for (const place of [2, 1, 0]) await tab.page.goBack().then(() => expect(place));
  for (const place of [1, 2, 3]) await tab.page.goForward().then(() => expect(place));
});

test("Back finds a graph with the edits that it was left with", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.click("Edit graph");
  await tab.type("Title", "Mine");
  await tab.click("Done");
  await tab.go("#example=greedy-half");
  await tab.page.goBack();
  await tab.page.locator(".stage h2", { hasText: "Mine" }).waitFor();
});

test("a link that is opened while the page starts is the one shown", async (t) => {
  for (const wait of [0, 30, 120, 400]) {
    const before = `setTimeout(() => (location.hash = "#example=greedy-half"), ${wait})`;
    const tab = await open(t, "#example=first-look", { before });
    await tab.page.locator(".stage h2", { hasText: /half/i }).waitFor();
    assert.match(await title(await open(t, hash(tab))), /half/i);
  }
});

test("a text with a bad row outlives Done and a reload", async (t) => {
  const tab = await open(t, "#example=first-look");
  const draft = "ann shoes 0.5\nbob shoes 1/0\ncy hat 0.25";
  await tab.click("Edit graph", "Text");
  await tab.field("Edge list").fill(draft);
  await tab.page.getByText("row 2, column 3").waitFor();
  await tab.click("Done");
  await tab.page.getByText("The text is kept").waitFor();
  await tab.page.reload();
  await tab.click("Edit graph");
  await tab.click("Text");
  await tab.click("Bring it back");
  assert.equal(await tab.field("Edge list").inputValue(), draft);
});

test("the browser is asked to keep the graphs, and one file carries them all to another", async (t) => {
  const before = "navigator.storage.persist = async () => (window.wasAsked = true)";
  const tab = await open(t, "#example=first-look", { before });
  for (const [example, name] of [["first-look", "Mine"], ["triangle", "Theirs"]]) {
    await tab.go(`#example=${example}`);
    await tab.click("Edit graph");
    await tab.type("Title", name);
    await tab.click("Done");
    await tab.page.waitForFunction((name) => Object.values(localStorage).some((record) => record.includes(name)), name);
  }
  assert.ok(await tab.page.evaluate(() => window.wasAsked));
  await tab.choose("File", "Your graphs");
  assert.match(await tab.text("dialog"), /Safari may clear/);
  const file = await tab.download(() => tab.button("Save all as one file").click());
  const other = await open(t);
  await other.pick("probelab-saved.json", file);
  await other.page.locator(".saved .item", { hasText: "Theirs" }).waitFor();
  await other.page.locator(".saved .item", { hasText: "Mine" }).click();
  assertClose(await other.value("lp-new"), 11.4);
});
