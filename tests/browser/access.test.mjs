import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { PHONE } from "./harness.mjs";
import { open } from "./suite.mjs";

const FIRST = "#example=first-look";
const proof = (lesson, slide) => `${FIRST}&view=proofs&lesson=${lesson}&slide=${slide}`;

/** Presses a button, which on a phone may be in a menu or be one. */
async function reach(tab, name) {
  if (await tab.button(name).count()) return tab.click(name);
  await tab.page.getByRole("button", { name: name === "Edit graph" ? /^Algorithm and arrival/ : /^Menu$/ }).click();
  if (!["File", "Teach"].includes(name)) await tab.click(name);
}

/** A link, and what to do there. */
const SCREENS = [
  [`${FIRST}&step=9&edge=["u2","v1"]`],
  ["#example=edge-weights&step=9"],
  ["#example=known-types&step=6"],
  [`${FIRST}&algorithm=manual&step=1`],
  [`${FIRST}&view=proofs`],
  ...[3, 4, 7, 9, 12].map((slide) => [proof("theorem-4-1", slide)]),
  ...["theorem", "lp", "critical-time", "break-it", "proof"].map((at) => [`${FIRST}&view=proofs&lesson=theorem-4-1&at=${at}&case=0`]),
  [`${FIRST}&step=99&coins=true&without=true&edge=["u2","v1"]`, (tab) => tab.click("Run 1,000 more")],
  [proof("conjecture-4-1", 2)],
  [proof("lp-new", 2)],
  ["#example=every-bound-differs"],
  ["#example=every-bound-differs&bound=lp-dp"],
  ...["algorithms", "sweep", "search"].map((name) => [`${FIRST}&view=compare&tab=${name}`]),
  [""],
  ["", (tab) => tab.page.getByRole("button", { name: "Use your own graph" }).click()],
  [`#example=greedy-half&algorithm=manual&picks=["u1"]&step=99`],
  [`${FIRST}&view=proofs&results=true`],
  [`${FIRST}&view=proofs&primal_dual=true`],
  ...["b-matching", "secretary", "prophet-inequality"].map((lesson) => [`${FIRST}&view=proofs&lesson=${lesson}&at=play&case=0`]),
  ...["Help and keys", "File", "Teach", "Share link", "More", "Edit graph"].map((name) => [FIRST, (tab) => reach(tab, name)]),
  [FIRST, (tab) => reach(tab, "Edit graph").then(() => tab.click("Text"))],
  [FIRST, (tab) => tab.choose("File", "Examples")],
  [FIRST, (tab) => tab.choose("File", "Generate")],
  [FIRST, (tab) => tab.choose("File", "Your graphs")],
  [FIRST, (tab) => tab.page.locator(".data").first().click()],
  [FIRST, (tab) => tab.pick("open.txt", "a x 3\nb x 4").then(() => tab.button("Open this graph").waitFor())],
  [FIRST, (tab) => tab.pick("square.txt", "130 2 5\n12 28 24\n31 21 7").then(() => tab.button("Open this graph").waitFor())],
  [FIRST, (tab) => tab.pick("bad.csv", "{").then(() => tab.button("Dismiss").waitFor())],
  ["#deck=first-lesson"],
  ["#deck=first-lesson", (tab) => tab.choose("Teach", "Deck…")],
  [FIRST, (tab) => tab.choose("File", "Every step")],
  [`${FIRST}&algorithm=script&step=2`],
  [`${FIRST}&embed=true`],
  ...["theorem-4-1&at=flaw", "half&at=assemble", "adwords&at=certificate", "the-limit&at=counterexample", "model&at=beat"].map((step) => [
    `${FIRST}&view=proofs&case=0&lesson=${step}`,
    (tab) => tab.button("Show me").press("Enter"),
  ]),
  ["#assignment=first-homework", (tab) => tab.type("Your name or student number", "s1")],
  ["#homework", (tab) => tab.page.locator("#file-picker").setInputFiles("tests/homework-1/first-homework/s1.json").then(() => tab.page.locator(".gradebook").waitFor())],
  ["#homework", (tab) => tab.page.locator(".tile").click().then(() => tab.click("Sheet to print"))],
];

async function eachScreen(tab, check) {
  for (const [fragment, act] of SCREENS) {
    await tab.page.goto("about:blank");
    await tab.go(fragment);
    await act?.(tab);
    await tab.settle();
    await check(`${fragment} ${act ?? ""}`);
  }
}

// Loading a screen costs more than checking it, so each is loaded once for both checks.
test("axe finds nothing in any view or dialog, light or dark", async (t) => {
  const [tab, found] = [await open(t), []];
  await eachScreen(tab, async (screen) => {
    await tab.page.evaluate(axe.source);
    for (const colorScheme of ["dark", "light"]) {
      await tab.page.emulateMedia({ colorScheme });
      const options = { preload: false, resultTypes: ["violations"], rules: { "target-size": { enabled: true } } };
      const violations = await tab.page.evaluate(async (options) => (await window.axe.run(options)).violations, options);
      found.push(...violations.map(({ id, nodes }) => `${screen}, ${colorScheme}: ${id} at ${nodes[0].html.slice(0, 150)}`));
    }
  });
  assert.deepEqual(found, []);
});

test("nothing is too wide at 390 px, or at 200% zoom", async (t) => {
  const tab = await open(t, "", { viewport: PHONE });
  const check = async (screen) => assert.deepEqual(await tab.overflow({ mayScrollDown: true }), [], screen);
  await eachScreen(tab, async (screen) => {
    await check(`${screen}, on a phone`);
    await tab.page.setViewportSize({ width: 683, height: 384 });
    await tab.settle();
    await check(`${screen}, zoomed`);
    await tab.page.setViewportSize(PHONE);
  });
});

test("a step is announced, a graph has a table, and a dialog gives the focus back", async (t) => {
  const tab = await open(t, FIRST);
  await tab.press("ArrowRight");
  assert.match(await tab.text("[aria-live]"), /arrives at time/);
  await tab.click("More");
  await tab.page.locator(".transport .data").focus();
  await tab.press("Enter");
  assert.match(await tab.text("dialog table"), /edge u₁ – v₁\s+0.8/);
  await tab.press("Escape");
  assert.ok(await tab.page.evaluate(() => document.activeElement.matches(".transport [aria-label=More]")));
});
