import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE } from "./harness.mjs";
import { open } from "./suite.mjs";

const OPTIONS = { viewport: PHONE, hasTouch: true, isMobile: true };

/** Whether all of it is on the screen, with nothing over its middle. */
const isInView = (locator) => locator.first().evaluate((element) => {
  const box = element.getBoundingClientRect();
  return box.top >= 0 && box.bottom <= innerHeight + 1 && element.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
});

test("the critical time’s slider, its figure, its claim and Next are in view together", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs&lesson=theorem-4-1&at=critical-time&case=0", OPTIONS);
  await tab.click("Show me");
  await tab.page.locator(".verdict").evaluate((verdict) => verdict.scrollIntoView({ block: "end" }));
  for (const part of [".graph", ".timeline", ".verdict", ".telling .primary"]) assert.ok(await isInView(tab.page.locator(part)), part);
});

test("Your move is on the first screen, with the graph and Next", async (t) => {
  const tab = await open(t, "#example=first-look&algorithm=manual&step=1", OPTIONS);
  for (const part of [".graph", ".moves button", ".steps .primary"]) assert.ok(await isInView(tab.page.locator(part)), part);
});

test("nothing in Compare scrolls sideways", async (t) => {
  const tab = await open(t, "#example=first-look&view=compare", OPTIONS);
  const wide = await tab.page.evaluate(() => [...document.querySelectorAll("html, main *")]
    .filter((box) => box.scrollWidth > box.clientWidth + 1 && (box.matches("html") || /auto|scroll/.test(getComputedStyle(box).overflowX)))
    .map((box) => box.className));
  assert.deepEqual(wide, []);
});
