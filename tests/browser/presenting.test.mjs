// Decks, presenting and exports.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PROJECTORS, PHONE, link, probelab } from "./harness.mjs";
import { open, site } from "./suite.mjs";

const LESSON = JSON.parse(readFileSync("static/decks/first-lesson.json", "utf8"));
const step = (at) => `#example=first-look&view=proofs&lesson=theorem-4-1&at=${at}&case=0`;
const pages = (pdf) => pdf.toString("latin1").match(/\/Type \/Page\b/g).length;

for (const viewport of PROJECTORS) {
  test(`Page Down alone gives the whole lesson, large and whole, at ${viewport.width}×${viewport.height}`, async (t) => {
    const tab = await open(t, "#deck=first-lesson", { viewport });
    await tab.choose("Teach", "Present");
    const screens = [];
    await tab.clickThrough(async (screen) => {
      screens.push(screen);
      assert.deepEqual(await tab.overflow(), [], screen);
      const { narration, smallest, where } = await tab.textSizes();
      assert.ok(narration >= 24 && smallest >= 18, `${narration} and ${smallest} px (${where}) in ${screen}`);
    });
    const stops = [...new Set(screens.map((screen) => screen.split("\n")[0]))];
    assert.deepEqual(stops, LESSON.stops.map((stop, at) => `${at + 1} / ${LESSON.stops.length} ${stop.caption ?? ""}`.trim()));
    assert.match(screens.at(-1), /640\.972.*640\.65/s);
    const vote = screens.filter((screen) => screen.startsWith("22 /"));
    assert.ok(vote.findIndex((screen) => screen.includes("The answer:")) > 0, "a vote's answer has a press of its own");
    assert.ok(screens.some((screen) => screen.startsWith("26 /") && screen.includes("DPGreedy ·")));
  });
}

test("a deck is made, captioned, reordered, and travels as a link or a file", async (t) => {
  const tab = await open(t);
  for (const screen of ["#example=greedy-half", step("areas"), "#example=triangle&view=bounds"]) {
    await tab.go(screen);
    await tab.choose("Teach", "Deck…");
    await tab.click("Add this screen");
    await tab.press("Escape");
  }
  await tab.choose("Teach", "Deck…");
  for (const [at, caption] of ["<b>One</b>", "Two", "Three"].entries()) await tab.field(`Caption of stop ${at + 1}`).fill(caption);
  await tab.click("Move up stop 3");
  const address = await tab.page.getByLabel("Link to the whole deck").inputValue();
  const file = await tab.download(() => tab.button("Save as a file").click());
  const [linked, filed] = [await open(t, address.slice(site.length)), await open(t)];
  await filed.pick("mine.deck.json", file);
  for (const other of [linked, filed]) {
    await other.page.locator(".deck-bar").waitFor();
    const captions = new Set();
    await other.choose("Teach", "Present");
    await other.clickThrough((screen) => captions.add(screen.split("\n")[0]));
    assert.deepEqual([...captions], ["1 / 3 <b>One</b>", "2 / 3 Three", "3 / 3 Two"]);
  }
  await tab.page.reload();
  await tab.choose("Teach", "Deck…");
  assert.equal(await tab.field("Caption of stop 2").inputValue(), "Three");
});

test("a damaged deck is told by its stop", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.pick("bad.json", JSON.stringify({ version: 1, stops: [{ caption: "A", link: "#example=first-look" }, { caption: "B" }] }));
  assert.match(await tab.text("[role=alert]"), /stop 2/i);
});

test("α and β bars share one scale", async (t) => {
  for (const viewport of [PROJECTORS[0], PHONE]) {
    const tab = await open(t, "#example=first-look", { viewport });
    await tab.press("End");
    const scales = await tab.page.locator(".graph [data-shows]:not(.slides)").evaluateAll((bars) =>
      bars.map((bar) => [bar.dataset.shows, bar.querySelector("rect")?.getBBox().width / Number(bar.textContent.match(/[\d.]+/))]));
    const drawn = scales.filter(([, scale]) => scale > 0);
    assert.equal(new Set(drawn.map(([term]) => term)).size, 2);
    for (const [, scale] of drawn) assert.ok(Math.abs(scale / drawn[0][1] - 1) < 0.03, String(drawn));
  }
});

test("a match splits, a term lights its part, and the coupled runs overlay", async (t) => {
  const run = await open(t, "#example=first-look");
  while (!(await run.page.locator(".slides").count())) await run.press("ArrowRight");
  const parts = (await run.page.locator(".slides").allTextContents()).map((text) => Number(text.slice(2)));
  assert.ok(Math.abs((parts[0] + parts[1]) * (1 - 1 / Math.E) - (await run.value("matching"))) < 0.011);
  const tab = await open(t, step("areas"));
  for (const term of ["alpha", "beta"]) {
    await tab.page.locator(`.claim [data-lights=${term}]`).first().hover();
    const lit = await tab.page.locator("svg [data-lit]").evaluateAll((parts) => parts.map((part) => part.dataset.shows));
    assert.deepEqual([...new Set(lit)], [term]);
  }
  await tab.go(step("nesting"));
  await tab.click("Show me");
  assert.equal(await tab.page.locator(".pictures .graph").count(), 2);
  await tab.page.getByLabel("Overlay").check();
  await tab.settle();
  assert.equal(await tab.page.locator(".pictures .graph").count(), 1);
});

test("Export saves a proof’s figures, a page for each step, and a GIF", async (t) => {
  const tab = await open(t, step("areas"));
  const svg = String(await tab.download(() => tab.choose("File", "This step as SVG")));
  for (const label of await tab.page.locator(".pictures svg text").allTextContents()) {
    assert.ok(svg.replace(/<[^>]*>/g, "").includes(label.replace(/[\u200b\s]+$/, "")), label);
  }
  await tab.choose("File", "Every step as a PDF");
  assert.equal(pages(await tab.page.pdf({ preferCSSPageSize: true })), 24);
  const run = await open(t, "#example=first-look");
  const gif = await run.download(() => run.choose("File", "animated GIF"));
  const frames = await run.page.evaluate(async (bytes) => {
    const decoder = new ImageDecoder({ type: "image/gif", data: new Uint8Array(bytes) });
    await decoder.tracks.ready;
    await decoder.completed;
    return decoder.tracks.selectedTrack.frameCount;
  }, [...gif]);
  await run.choose("File", "Every step as a PDF");
  assert.deepEqual([frames, pages(await run.page.pdf({ preferCSSPageSize: true }))], [13, 13]);
});

test("Export holds the timeline, the critical time, the run without v, a matrix and Compare’s table", async (t) => {
  const tab = await open(t, '#example=first-look&step=9&without=true&edge=["u1","v1"]');
  const save = async (item) => String(await tab.download(() => tab.choose("File", item)));
  const svg = await save("This step as SVG");
  for (const label of await tab.page.locator(".timeline text, .stage .graph text, .coupled h3").allTextContents()) {
    assert.ok(svg.replace(/<[^>]*>/g, "").includes(label.replace(/[\u200b\s]+$/, "")), label);
  }
  await tab.choose("File", "Every step as a PDF");
  assert.match(decodeURIComponent(await tab.page.locator(".page img").nth(9).getAttribute("src")), /Without v₁, on the same[^]*critical time/);
  await tab.click("Close");
  await tab.go(link({ instance: JSON.parse(probelab(["generate", "triangle", "--size", "40"])), step: 30 }));
  assert.match(await save("This step as SVG"), /Rows are online, columns offline/);
  await tab.go("#example=first-look&view=compare");
  const expected = await tab.value("expected");
  assert.ok((await save("table of algorithms")).includes(`,${expected},exact,`));
});

test("a sign shows while the late module loads", async (t) => {
  const tab = await open(t, "#example=first-look", { before: () => {
    const load = fetch;
    const released = new Promise((resolve) => (window.release = resolve));
    window.fetch = async (name) => (name.includes("scripts") ? released.then(() => load(name)) : load(name));
  } });
  await tab.page.evaluate((hash) => (location.hash = hash), "#example=first-look&algorithm=script");
  await tab.page.getByText("Loading the rest of probelab").waitFor();
  await tab.page.evaluate(() => window.release());
  await tab.page.locator("#loading").waitFor({ state: "hidden" });
});

test("Page Up undoes Page Down, a reload keeps presenting, and a reader who goes elsewhere leaves the deck", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.choose("Teach", "A 50-minute lesson");
  await tab.choose("Teach", "Present");
  let before;
  while ((await tab.text(".deck-bar")).startsWith("1 /")) {
    before = await tab.text(".view");
    await tab.press("PageDown");
  }
  await tab.page.reload();
  await tab.settle();
  await tab.press("PageUp");
  assert.equal(await tab.text(".view"), before);
  await tab.press("Escape");
  await tab.click("Bounds");
  assert.equal(await tab.page.locator(".deck-bar").count(), 0);
});

test("a stop can be text with TeX, a rehearsed run is added from its beginning, and a caption is edited in place", async (t) => {
  const tab = await open(t, "#example=greedy-half");
  await tab.press("End");
  await tab.choose("Teach", "Deck…");
  await tab.click("Add text", "Add this screen", "Add it as it stands now");
  await tab.field("Text of stop 1").fill("Today\nWe prove $\\alpha \\ge \\frac{1}{2}$ for bids of $5 and $6. $}{^$");
  await tab.click("Show stop 2");
  assert.match(await tab.text(".count"), /^step 0 of/);
  await tab.choose("Teach", "Deck…");
  await tab.field("Caption of stop 2").fill("Greedy earns $1/2$");
  await tab.click("Close");
  assert.match(await tab.page.locator(".deck-bar p").textContent(), /^2 \/ 3 Greedy earns 1\/2$/);
  await tab.click("Next stop");
  assert.doesNotMatch(await tab.text(".count"), /^step 0 of/);
  await tab.click("Previous stop", "Previous stop");
  await tab.page.waitForFunction(() => location.hash.startsWith("#v1="));
  await tab.choose("Teach", "Present");
  assert.match(await tab.page.locator(".text-stop p").textContent(), /^We prove α≥12 for bids of \$5 and \$6\./);
  assert.equal(await tab.page.locator(".text-stop mfrac").count(), 1);
  await tab.press("PageDown");
  assert.match(await tab.text(".deck-bar"), /^2 \/ 3/);
});

test("Page Down plays a sample game, and nothing covers Back and Next", async (t) => {
  for (const at of ["game", "shuffled"]) {
    const tab = await open(t, `#example=triangle&view=proofs&lesson=the-limit&at=${at}&case=0`, { viewport: PROJECTORS[0] });
    await tab.choose("Teach", "Present");
    await tab.button("Exit").hover();
    const [bar, next] = [await tab.page.locator(".top").boundingBox(), await tab.button("Next →").boundingBox()];
    assert.ok(next.x + next.width <= bar.x);
    while (!(await tab.page.locator(".task").count()) && !/The game is over/.test(await tab.text(".view"))) await tab.press("PageDown");
    assert.match(await tab.text(".view"), /The game is over/);
  }
});

test("a question has on screen the chart, LP or formula that it refers to", async (t) => {
  const needs = [["ranking", "theorem", ".graph, .view table", 2], ["ranking", "critical-rank", ".chart", 1], ["theorem-4-1", "lp", ".programs", 1], ["theorem-4-1", "duality", ".programs, .narration .formula", 2]];
  for (const [lesson, at, parts, count] of needs) {
    const tab = await open(t, `#example=triangle&view=proofs&lesson=${lesson}&at=${at}&case=0`, { viewport: PROJECTORS[0] });
    await tab.choose("Teach", "Present");
    while (!(await tab.page.locator(".task").count())) await tab.press("PageDown");
    assert.equal(await tab.page.locator(parts).count(), count, at);
  }
});
