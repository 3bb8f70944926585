import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { PROJECTORS, PHONE, assertClose, probelabJson } from "./harness.mjs";
import { open, site } from "./suite.mjs";

/** Each has one file of words. */
const WALKTHROUGHS = readdirSync("src/course/walkthroughs").filter((name) => name.endsWith(".txt")).length;

const step = (lesson, at) => `#example=first-look&view=proofs&lesson=${lesson}&at=${at}&case=0`;

async function visitEveryStep(tab, check) {
  const lessons = await tab.page.locator(".lessons .tile").allInnerTexts();
  assert.equal(lessons.length, WALKTHROUGHS);
  for (const [at, text] of lessons.entries()) {
    await tab.page.locator(".lessons .tile").nth(at).click();
    await tab.settle();
    for (let place = 1; place <= Number(text.match(/(\d+) steps/)[1]); place++) {
      const title = await tab.text(".telling h2");
      assert.ok(title.includes(`step ${place} of`), title);
      const hasTask = (await tab.button("Show me").count()) > 0;
      const hasClaim = (await tab.page.locator(".reading").count()) > 0;
      assert.ok(hasTask || hasClaim || title.includes("The whole proof"), title);
      await check(title, hasClaim && !hasTask);
      if (hasTask) {
        await tab.click("Show me");
        await check(title, hasClaim);
      }
      await tab.press("PageDown");
    }
    await tab.click("Finish");
  }
}

test("every step fits a laptop, and leaves no value blank", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs");
  await visitEveryStep(tab, async (title, isRevealed) => {
    assert.deepEqual(await tab.overflow(), [], title);
    assert.doesNotMatch(await tab.page.locator("main").textContent(), /NaN|undefined|Working it out|[\\$*`#]|\{[a-z+-]\|/, title);
    assert.equal(await tab.page.locator(".verdict").count(), isRevealed ? 1 : 0, title);
    if (!isRevealed) return;
    if (/^This is (algebra|a heuristic)/.test(await tab.text(".verdict"))) {
      assert.doesNotMatch(await tab.text(".claim"), /On this graph|[✓✗]|What is checked/, title);
    } else {
      assert.match(await tab.page.locator(".claim .formula").nth(1).textContent(), /\d|[uv][₁-₉]|prize/, title);
      assert.match(await tab.text(".verdict"), /^[✓✗] \S/, title);
    }
    assert.ok((await tab.page.locator(".pictures svg g").count()) > 2, title);
  });
});

test("every step fits the width of a phone", async (t) => {
  const phone = await open(t, "#example=first-look&view=proofs", { viewport: PHONE });
  await visitEveryStep(phone, async (title) => assert.deepEqual(await phone.overflow({ mayScrollDown: true }), [], title));
});

test("every beat of every walkthrough fits a projector", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs", { viewport: PROJECTORS[0] });
  await tab.choose("Teach", "Present");
  for (let at = 0; at < WALKTHROUGHS; at++) {
    await tab.page.locator(".lessons .tile").nth(at).click();
    await tab.settle();
    await tab.clickThrough(async (screen) => assert.deepEqual(await tab.overflow(), [], screen));
    await tab.click("Finish");
  }
});

test("a step has its own link, and shows the exact smallest cover", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs&lesson=theorem-4-1&slide=10");
  await tab.press("PageUp");
  await tab.click("Share link");
  const other = await open(t, (await tab.field("Link").inputValue()).slice(site.length));
  await other.click("Show me");
  assertClose(await other.value("min-cover"), probelabJson(["certify", "#example=first-look"]).min_cover);
});

test("a graph that does not fit is told why, and a broken proof shows as broken", async (t) => {
  const tab = await open(t, "#example=edge-weights&view=proofs&lesson=conjecture-4-1&slide=3");
  assert.match(await tab.text(".source"), /edge weights/);
  assert.equal((await tab.value("min-cover")).toFixed(3), "0.877");
  assert.match(await tab.text(".verdict"), /^✗/);
});

test("a task holds its step back, explains a wrong tap, gives hints one by one, and is remembered", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs&lesson=theorem-4-1&at=theorem");
  const tapped = async (choice) => tab.vertex((await choice.getAttribute("data-refs")).split(" ")[0]).click();
  await tab.click("Hint");
  assert.equal(await tab.page.locator(".hint").count(), 1);
  await tab.click("Another hint");
  assert.equal(await tab.page.locator(".hint").count(), 2);
  const choices = await tab.page.locator(".choices button").all();
  await tapped(choices.at(-1));
  assert.doesNotMatch(await tab.text(".task"), /gives/);
  await tapped(choices.at(-1));
  assert.match(await tab.text(".task"), /✗ Not yet\. u. gives \d × 0\.\d = [\d.]+, but another gives \d × 0\.\d = [\d.]+\./);
  assert.equal(await tab.page.locator(".argument").count(), 0);
  await tapped(choices[0]);
  assert.match(await tab.text(".task"), /✓ Right/);
  await tab.page.locator(".argument").waitFor();
  await tab.page.reload();
  await tab.page.getByText("You have solved this step’s task").waitFor();
  await tab.click("The course");
  await tab.page.getByText("✓ 1 of 17 tasks").waitFor();
});

test("a term is filled in, and another case asks for another", async (t) => {
  const tab = await open(t, step("model", "probing"));
  const asked = async () => (await tab.text(".prompt")).match(/weight ([\d.]+) and probability (0\.\d+)/).slice(1).map(Number);
  const [weight, probability] = await asked();
  for (const [typed, told] of [["lots", /Type one number/], [`${weight}`, /too high\. The probe earns that only if(?!.*Work out).*\s+Hint:/], ["0", /too low\. +Work out/], [`${weight * probability}`, /✓ Right/]]) {
    await tab.type("Your answer", typed);
    assert.match(await tab.text(".task"), told);
  }
  await tab.click("Another one");
  assert.notDeepEqual(await asked(), [weight, probability]);
  assert.match(await tab.text(".source"), /a fresh case/);
  await tab.click("Use my graph");
  await tab.click("Try it again");
  assert.deepEqual([await asked(), await tab.page.locator(".graph [data-is=u3]").count()], [[5, 0.5], 1]);
});

test("the critical time is found by dragging", async (t) => {
  const tab = await open(t, step("theorem-4-1", "critical-time"));
  const told = [];
  for (const stop of await tab.page.locator(".timeline [data-is^=v] polyline").all()) {
    const from = await tab.centre(tab.page.locator(".timeline [data-is=mark]"));
    await tab.drag(from, [(await tab.centre(stop))[0], from[1]]);
    told.push(await tab.text(".task [role=status]"));
    if (told.at(-1).includes("Right")) break;
    await tab.click("Check");
    told.push(await tab.text(".task [role=status]"));
  }
  assert.match(told[0], /Not yet\.\s+Hint:/);
  assert.match(told[1], /Not yet\. Without v., v. arrives at/);
  assert.match(told.at(-1), new RegExp(`Right.*arrives at ${(await tab.value("critical-time")).toFixed(2)} and is matched to`));
});

test("dropping a hypothesis turns its line red, and mending it green", async (t) => {
  const tab = await open(t, step("theorem-4-6", "nesting"));
  await tab.click("Show me");
  await tab.click("Break it: Switch to DPGreedy");
  assert.match(await tab.text(".verdict"), /^✗.*is available in the run with/);
  await tab.click("Mend it");
  assert.match(await tab.text(".verdict"), /^✓/);
});

test("each whole proof prints on at most two pages, and its lines lead to their steps", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs");
  for (let at = 0; at < WALKTHROUGHS; at++) {
    await tab.page.locator(".lessons .tile").nth(at).click();
    await tab.press("End");
    for (const format of ["A4", "Letter"]) {
      assert.ok((await tab.page.pdf({ format })).toString("latin1").match(/\/Type \/Page\b/g).length <= 2, await tab.text(".telling h2"));
    }
    await tab.click("3: go to the step of this line");
    assert.match(await tab.text(".telling h2"), /\(line 3\)/);
    await tab.click("The course");
  }
});

test("a term, a symbol and a figure’s label give their definitions, pointed at or tapped", async (t) => {
  const [laptop, phone] = [await open(t, step("theorem-4-1", "critical-time")), await open(t, "#example=every-bound-differs", { viewport: PHONE, hasTouch: true })];
  await laptop.page.locator(".goal mi", { hasText: "τ" }).first().hover();
  assert.match(await laptop.text("[role=tooltip]"), /when u₀ is matched in the run without v₀/);
  await phone.page.locator(".ladder text", { hasText: "LP-old" }).first().tap();
  assert.match(await phone.text("[role=tooltip]"), /The standard LP with patience/);
  await phone.press("Escape");
  assert.ok(await phone.page.locator("[role=tooltip]").isHidden());
});

test("v₀ can be dragged, and another g proves less", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs&lesson=theorem-4-1&slide=5");
  const from = await tab.centre(tab.page.locator(".timeline rect[stroke='var(--beta)']"));
  await tab.drag(from, [1330, from[1]]);
  assert.match(await tab.text(".claim"), /since/);
  await tab.press("End", ...Array(5).fill("PageUp"));
  await tab.picker("The function g").selectOption("constant");
  await tab.page.getByText("proves only 0.500").waitFor();
});

test("Back moves between views and walkthroughs, not through probes", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.click("Next →", "Next →");
  await tab.click("Proofs");
  await tab.page.locator(".lessons .tile").first().click();
  await tab.settle();
  await tab.press("PageDown", "PageDown");
  await tab.page.goBack();
  await tab.page.getByText("A course in online matching").waitFor();
  await tab.page.goBack();
  assert.equal(await tab.text(".count"), "step 2 of 12");
  await tab.page.goForward();
  await tab.page.getByText("A course in online matching").waitFor();
});
