import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PHONE, assertClose, link, probelab } from "./harness.mjs";
import { open } from "./suite.mjs";

const edges = async (tab) => (await tab.instance()).edges.map((edge) => `${edge.online} ${edge.offline} ${edge.p ?? 1}`);

/** Sends a paste or drop event that carries text or a file. */
function transfer(tab, selector, type, text, name) {
  return tab.page.locator(selector).first().evaluate((target, [type, text, name]) => {
    const data = new DataTransfer();
    if (name) data.items.add(new File([text], name));
    else data.setData("text/plain", text);
    const options = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
    target.dispatchEvent(type === "drop" ? new DragEvent(type, options) : new ClipboardEvent(type, options));
  }, [type, text, name]);
}

test("a graph is built by touch alone", async (t) => {
  const tab = await open(t, "", { viewport: PHONE, hasTouch: true, isMobile: true });
  await tab.button("Menu").tap();
  await tab.page.getByText("Empty graph").tap();
  for (const side of ["offline", "online", "online"]) await tab.button(`Add ${side} vertex`).tap();
  for (const token of ["u0", "v0"]) await tab.vertex(token).tap({ position: { x: 8, y: 8 } });
  // The middle of a vertex has its name, which is not a number to edit.
  for (const token of ["v1", "u0"]) await tab.page.touchscreen.tap(...(await tab.centre(tab.vertex(token))));
  await tab.button("Done").tap();
  await tab.button("Next →").tap();
  assertClose(await tab.value("opt"), 0.75);
  assert.match(await tab.text(".count"), /step 1 /);
});

test("a graph is built by keyboard alone", async (t) => {
  const tab = await open(t);
  async function activate(name) {
    const label = () => tab.page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.labels?.[0]?.textContent ?? document.activeElement.textContent);
    for (let presses = 0; !new RegExp(`(^|\\()${name}`).test(await label()); presses++) {
      assert.ok(presses < 80, `Tab never reaches ${name}`);
      await tab.page.keyboard.press("Tab");
    }
    await tab.press("Enter");
  }
  for (const name of ["File", "Empty graph", "Add offline", "Add online", "offline u", "online v", "Probability"]) await activate(name);
  await tab.page.keyboard.type("1/3");
  await tab.press("Enter");
  assertClose(await tab.value("lp-new"), 1 / 3);
  assert.deepEqual(await edges(tab), ["v1 u1 1/3"]);
});

test("a pasted block fills the matrix, and is one undo step", async (t) => {
  const tab = await open(t);
  await tab.choose("File", "Empty graph");
  await transfer(tab, ".side input:not([type])", "paste", "0.5\t25%\r\n\t1/3\r\n");
  assert.deepEqual(await edges(tab), ["v1 u1 0.5", "v1 u2 25%", "v2 u2 1/3"]);
  await tab.click("Undo");
  assert.deepEqual(await edges(tab), []);
  await tab.click("Redo");
  assert.equal((await edges(tab)).length, 3);
});

test("a wrong value is marked in place, and the last good graph stays", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.click("Edit graph");
  await tab.type("Probability of v1 and u1", "1.5");
  assert.match(await tab.text("[role=alert]"), /1\.5/);
  assert.equal(await tab.page.evaluate(() => document.activeElement.value), "1.5");
  assertClose(await tab.value("lp-new"), 11.4);
  await tab.click("Text");
  await tab.field("Edge list").fill("ann shoes 0.5\nbob shoes 1/4");
  await tab.settle();
  assertClose(await tab.value("lp-new"), 0.75);
  await tab.field("Edge list").fill("ann shoes 0.5\nbob shoes 1/0");
  assert.match(await tab.text("[role=alert]"), /row 2, column 3/);
  assertClose(await tab.value("lp-new"), 0.75);
  // Keys that come faster than their readings are all kept, even if the editor is closed at once.
  await tab.press("Backspace");
  await tab.page.keyboard.type("2\ncy hat 0.125");
  assert.equal(await tab.field("Edge list").inputValue(), "ann shoes 0.5\nbob shoes 1/2\ncy hat 0.125");
  await tab.click("Done");
  await tab.page.locator(".graph text", { hasText: "0.125" }).waitFor();
  assertClose(await tab.value("lp-new"), 1.125);
});

test("a vertex is renamed, duplicated, moved and removed, and all edges change at once", async (t) => {
  const tab = await open(t, "#example=greedy-half");
  await tab.click("Edit graph");
  await tab.type("p on every edge", "10%");
  await tab.vertex("v1").click({ position: { x: 10, y: 20 } });
  await tab.type("Name", "ann");
  await tab.click("Move up", "Duplicate");
  await tab.vertex("v1").click({ position: { x: 10, y: 20 } });
  await tab.click("Remove");
  const found = await edges(tab);
  assert.deepEqual([found.length, found[0]], [2, "ann u1 10%"]);
});

test("a generator makes a graph, and refuses one that is too large", async (t) => {
  const tab = await open(t);
  await tab.choose("File", "Generate");
  await tab.type("Size n", "1000000000");
  assert.match(await tab.text("[role=alert]"), /100,000/);
  await tab.picker("Family").selectOption("example-4-3");
  await tab.type("Size n", "2");
  await tab.click("Create");
  await tab.page.locator("dialog").waitFor({ state: "detached" });
  assertClose(await tab.value("opt"), 0.75);
});

test("a dropped file opens, and can be undone", async (t) => {
  const tab = await open(t, "#example=first-look");
  await transfer(tab, "main", "drop", "online;offline;p\r\nann;shoes;0,5\r\n", "ads.csv");
  await tab.page.locator(".graph").getByText("shoes").waitFor();
  assertClose(await tab.value("lp-new"), 0.5);
  await tab.press("Control+z");
  assertClose(await tab.value("lp-new"), 11.4);
});

test("an open reading is previewed and can be changed", async (t) => {
  const tab = await open(t);
  await transfer(tab, "main", "paste", "ann shoes 0.5\nbob shoes 0.25");
  await tab.page.getByText("2 online, 1 offline").waitFor();
  await tab.page.locator("dialog select:has([value=second])").selectOption("second");
  await tab.page.getByText("1 online, 2 offline").waitFor();
  await tab.click("Open this graph");
  assert.deepEqual(await edges(tab), ["shoes ann 0.5", "shoes bob 0.25"]);
});

test("a workbook opens as it does on the command line", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick("edges.xlsx", readFileSync("tests/files/edges.xlsx"));
  await tab.page.locator(".stage h2", { hasText: "A first look" }).waitFor({ state: "detached" });
  assert.deepEqual(await tab.instance(), JSON.parse(probelab(["convert", "tests/files/edges.xlsx", "--to", "json"])));
});

test("a broken file or link names the place and the cause, and the graph stays", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick("bad.csv", "online,offline,p\na,x,0.5\nb,x,-1");
  assert.match(await tab.text("[role=alert]"), /row 3, column 3.*-1/);
  await tab.click("Dismiss");
  await tab.go(link({ instance: await tab.instance() }).slice(0, -24));
  assert.match(await tab.text("[role=alert]"), /cut short/);
  assertClose(await tab.value("lp-new"), 11.4);
});

test("ids and titles stay text, on the page and in what is taken away", async (t) => {
  const [u, v] = ["<img src=x>", "=1+1 *$\\x{a|"];
  const instance = { version: 1, title: "<b>bold</b>", offline: [{ id: u }], online: [{ id: v }], edges: [{ offline: u, online: v, p: 1 }] };
  const tab = await open(t, link({ instance, step: 3 }));
  assert.ok((await tab.text(".sentence")).includes(`${v} is matched to ${u}`));
  assert.equal(await tab.page.locator("main img, main b").count(), 0);
  const save = (item) => tab.download(() => tab.choose("File", item));
  assert.match(String(await save("as SVG")), /&lt;img/);
  assert.equal((await save("as PNG")).toString("latin1", 1, 4), "PNG");
  assert.doesNotMatch(String(await save("events")), /(^|,)"?=1/m);
  assert.equal(JSON.parse(probelab(["convert", "-", "--to", "json"], await save("Graph as CSV"))).online[0].id, v);
});

test("work survives a reload, a closed tab and someone else's link", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.click("Edit graph");
  await tab.type("Title", "Mine");
  await tab.click("Done", "Next →");
  await tab.page.reload();
  assert.deepEqual([await tab.text(".stage h2"), await tab.text(".count")], ["Mine", "step 1 of 12"]);
  const fresh = await tab.page.context().newPage();
  await fresh.goto(tab.site);
  assert.equal(await fresh.locator(".stage h2").innerText(), "Mine");
  await tab.go("#example=triangle");
  await tab.click("Edit graph");
  await tab.type("Title", "Theirs");
  await tab.choose("File", "Your graphs");
  await tab.page.locator(".saved .item", { hasText: "Mine" }).click();
  assertClose(await tab.value("lp-new"), 11.4);
});

test("what version 1 stored in the browser still opens", async (t) => {
  const stored = readFileSync("tests/version-1/local-storage.json", "utf8");
  const tab = await open(t, "", { before: `Object.assign(localStorage, ${stored})` });
  assert.deepEqual([await tab.text(".stage h2"), await tab.text(".count")], ["Mine", "step 1 of 12"]);
  assertClose(await tab.value("lp-new"), 11.4);
});

test("the preview lets the user say what each column is, and says what was dropped", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick("bids.csv", ",shopper,item,accept,worth\n0,ann,hat,0.5,3\n1,bob,hat,0.25,3");
  await tab.button("Open this graph").waitFor();
  assert.match(await tab.text("dialog"), /2 online, 1 offline, 2 edges[^]*Column 1 only numbers the rows[^]*“worth” was ignored/);
  await tab.picker("Column 5").selectOption("weight");
  await tab.page.locator("dialog", { hasNotText: "was ignored" }).waitFor();
  await tab.picker("Column 2").selectOption("offline");
  await tab.page.locator("dialog", { hasText: "1 online, 2 offline" }).waitFor();
  await tab.settle();
  await tab.click("Open this graph");
  assert.deepEqual((await tab.instance()).offline, [{ id: "ann", weight: 3 }, { id: "bob", weight: 3 }]);
});

test("a line typed into the Text tab is an edge with its vertex’s weight, and that weight can be changed later", async (t) => {
  const tab = await open(t, "#example=greedy-half");
  await tab.click("Edit graph");
  await tab.type("Weight on every edge", "3");
  await tab.type("Weight of u2", "5");
  assertClose(await tab.value("lp-new"), 8);
  await tab.click("Text");
  const text = await tab.field("Edge list").inputValue();
  for (const line of ["ann u2 0.5", "ann,u2,0.5"]) {
    await tab.field("Edge list").fill(text + line);
    await tab.settle();
    const { edges, offline } = await tab.instance();
    assert.deepEqual([edges.at(-1), offline[1]], [{ offline: "u2", online: "ann", p: 0.5 }, { id: "u2", weight: 5 }]);
  }
});
