// Tables with budgets, and logs of arrivals: opening them, keeping them and exporting them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { link, probelab } from "./harness.mjs";
import { open } from "./suite.mjs";

const FOLDER = "tests/version-2/";
const file = (name) => [name, readFileSync(FOLDER + name, "utf8")];
const converted = (...words) => JSON.parse(probelab(["convert", ...words, "--to", "json"]));
const GRAPH = "online,offline,p,budget\ntea,x,0.5,3\ngreen tea,x,1,3\n";

/** Drops files, each given as its name and its text. */
function drop(tab, ...files) {
  return tab.page.locator("main").first().evaluate((target, files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    target.dispatchEvent(new DragEvent("drop", { bubbles: true, cancelable: true, dataTransfer }));
  }, files);
}

const said = (tab, text) => tab.page.getByText(text).first().waitFor();

test("a table of bids and its log, dropped in either order, open as on the command line", async (t) => {
  const wanted = converted(`${FOLDER}bids.csv`, "--arrivals", `${FOLDER}keywords.txt`);
  const files = [file("bids.csv"), file("keywords.txt")];
  for (const order of [files, files.toReversed()]) {
    const tab = await open(t, "#example=first-look");
    await drop(tab, ...order);
    await tab.button("Open this graph").waitFor();
    assert.match(await tab.text("dialog"), /Its log is “keywords.txt”[^]*6 arrivals[^]*“Budget” was read as the budget/);
    await tab.click("Open this graph");
    assert.deepEqual(await tab.instance(), wanted);
    assert.equal(await tab.picker("Arrival model").inputValue(), "fixed");
  }
});

test("a log dropped on its graph is an edit, which is saved, survives typing and can be undone", async (t) => {
  const tab = await open(t, "#example=first-look");
  await drop(tab, ["graph.csv", GRAPH]);
  await said(tab, "Read 2 online");
  await drop(tab, ["log.txt", "keyword\r\ngreen tea\r\ntea\r\ngreen tea\r\n"]);
  await said(tab, "The open graph now has this log");
  assert.equal(await tab.picker("Arrival model").inputValue(), "fixed");
  const arrivals = async () => (await tab.instance()).arrivals;
  assert.deepEqual(await arrivals(), ["green tea", "tea", "green tea"]);
  await tab.press("Control+z");
  assert.equal(await arrivals(), undefined);
  await tab.press("Control+Shift+z");
  await tab.page.reload();
  await tab.click("Edit graph", "Text");
  await tab.field("Edge list").fill(`${await tab.field("Edge list").inputValue()}jam,x,1`);
  await tab.settle();
  const { online, offline } = await tab.instance();
  assert.deepEqual([online.length, offline[0].budget, await arrivals()], [3, 3, ["green tea", "tea", "green tea"]]);
});

test("the preview can read a table of requests as a log", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick(...file("requests.csv"));
  await said(tab, "read the table as a log");
  await tab.picker("Of the rows for one edge, take").selectOption("log");
  await said(tab, "3 arrivals");
  await tab.settle();
  await tab.click("Open this graph");
  assert.deepEqual(await tab.instance(), converted(`${FOLDER}requests.csv`, "--repeats", "log"));
});

test("the CSV says that it lacks the log, which is a second export", async (t) => {
  const tab = await open(t, link({ instance: JSON.parse(file("market.json")[1]) }));
  const csv = String(await tab.download(() => tab.choose("File", "Graph as CSV")));
  await said(tab, "without its log of arrivals");
  const log = String(await tab.download(() => tab.choose("File", "The log of arrivals")));
  await tab.example("A first look");
  await tab.page.locator("input[type=file]").setInputFiles(
    Object.entries({ "log.txt": log, "graph.csv": csv }).map(([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) })),
  );
  await said(tab, "Its log is “log.txt”");
  assert.deepEqual(await tab.instance(), converted(`${FOLDER}market.json`));
});

test("files that are no graph and its log, or a log past the limit, are refused, and the graph stays", async (t) => {
  const tab = await open(t, "#example=first-look");
  const before = await tab.instance();
  await drop(tab, ["a.csv", GRAPH], ["b.csv", GRAPH]);
  await said(tab, "could not be opened together");
  await drop(tab, ["a.csv", GRAPH], ["b.txt", "tea"], ["c.txt", "tea"]);
  await said(tab, "Open one file at a time");
  await drop(tab, ["log.txt", "tea\njam\ntea\n"]);
  await said(tab, "open it together with its graph");
  await tab.click("Close");
  await drop(tab, ["a.csv", GRAPH], ["b.txt", "tea\n".repeat(1_000_001)]);
  await said(tab, "the page opens at most 1,000,000");
  assert.deepEqual(await tab.instance(), before);
});
