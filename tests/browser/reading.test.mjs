// The preview of a file: pictures of close readings, the separator, and a workbook's sheets.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PHONE, probelab } from "./harness.mjs";
import { open } from "./suite.mjs";

const SQUARE = "130 2 5\n12 28 24\n31 21 7";
const BOOK = "tests/files/three-sheets.xlsx";

const has = (tab, size) => tab.page.getByText(`Read this way, it has ${size}.`).waitFor();
const pressed = (tab) => tab.page.locator(".alternative[aria-pressed=true]").innerText();

async function opened(tab) {
  await tab.settle();
  await tab.click("Open this graph");
  return tab.instance();
}

test("close readings are pictures, which stay on offer while other points are answered", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick("square.txt", SQUARE);
  await has(tab, "3 online, 3 offline, 3 edges");
  const matrix = tab.page.locator(".alternative", { hasText: "a matrix" });
  assert.match(await pressed(tab), /a list of edges/);
  assert.equal(await matrix.locator("polyline").count(), 9);
  await matrix.click();
  await has(tab, "3 online, 3 offline, 9 edges");
  await tab.picker("The online side is").selectOption("second");
  await tab.settle();
  assert.match(await pressed(tab), /a matrix/);
  const wanted = probelab(["convert", "-", "--to", "json", "--shape", "matrix", "--online", "second"], SQUARE);
  assert.deepEqual(await opened(tab), JSON.parse(wanted));
});

test("the separator can be chosen, and its picker stays where it was", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick("names.csv", "Lee;Ann,hat\nFox;Di,hat");
  await tab.page.getByText("More ways to read it").click();
  await tab.picker("The cells are separated by").selectOption("comma");
  await has(tab, "2 online, 1 offline, 2 edges");
  assert.equal(await tab.page.locator("details select:has([value=comma])").inputValue(), "comma");
  assert.deepEqual((await opened(tab)).online.map((v) => v.id), ["Lee;Ann", "Fox;Di"]);
});

test("another sheet can be chosen, also after one that holds no graph", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick("book.xlsx", readFileSync(BOOK));
  await has(tab, "2 online, 1 offline, 2 edges");
  await tab.picker("The sheet is").selectOption("Notes");
  await tab.page.locator("dialog [role=alert]").waitFor();
  await tab.picker("The sheet is").selectOption("Autumn");
  await has(tab, "2 online, 3 offline, 4 edges");
  assert.deepEqual(await opened(tab), JSON.parse(probelab(["convert", BOOK, "--to", "json", "--sheet", "Autumn"])));
});

test("a second file starts without the answers to the first", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick("square.txt", SQUARE);
  await tab.page.locator(".alternative", { hasText: "a matrix" }).click();
  await has(tab, "3 online, 3 offline, 9 edges");
  await tab.pick("edges.txt", "ann hat 0.5\nbob hat 0.25");
  await has(tab, "2 online, 1 offline, 2 edges");
});

test("the preview fits a phone, with its button in view", async (t) => {
  const tab = await open(t, "#example=first-look", { viewport: PHONE });
  const long = "offer_id,worker_id,task_id,score,a_column_with_a_very_long_name\n1,Alexandra_Konstantinopoulou,Night shift in the warehouse,0.5,x\n2,bob,till,0.25,y\n3,bob,oven,0.1,z";
  for (const [text, size] of [[SQUARE, "3 online, 3 offline, 3 edges"], [long, "2 online, 3 offline, 3 edges"]]) {
    await tab.pick("wide.csv", text);
    await has(tab, size);
    const outside = await tab.page.evaluate(() => {
      const parts = [...document.querySelectorAll("dialog, dialog *")];
      const scrolls = parts.filter((part) => part.matches("dialog, .scroll") && part.scrollWidth > part.clientWidth);
      const beyond = parts.filter((part) => part.getBoundingClientRect().right > innerWidth);
      const below = parts.filter((part) => part.matches(".primary") && part.getBoundingClientRect().bottom > innerHeight);
      return [...scrolls, ...beyond, ...below].map((part) => part.outerHTML.slice(0, 80));
    });
    assert.deepEqual(outside, []);
  }
});
