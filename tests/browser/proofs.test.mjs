import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, assertClose, probelabJson } from "./harness.mjs";
import { open, site } from "./suite.mjs";

async function visitEveryStep(tab, check) {
  const lessons = await tab.page.locator(".lessons .item").allInnerTexts();
  assert.equal(lessons.length, 9);
  for (const [at, text] of lessons.entries()) {
    await tab.page.locator(".lessons .item").nth(at).click();
    await tab.settle();
    for (let step = 1; step <= Number(text.match(/(\d+) steps/)[1]); step++) {
      const title = await tab.text(".telling h2");
      assert.ok(title.includes(`step ${step} of`), title);
      await check(title);
      await tab.press("PageDown");
    }
    await tab.click("Finish");
  }
}

test("every step fits a laptop, and leaves no value blank", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs");
  await visitEveryStep(tab, async (title) => {
    assert.deepEqual(await tab.overflow(), [], title);
    assert.match(await tab.page.locator(".formula").nth(1).textContent(), /\d|[uv][₁-₉]/, title);
    assert.match(await tab.text(".verdict"), /^[✓✗] \S/, title);
    assert.doesNotMatch(await tab.page.locator("main").textContent(), /NaN|undefined|Working it out|[\\$*]|\{[a-z+-]\|/, title);
    assert.ok((await tab.page.locator(".pictures svg g").count()) > 2, title);
  });
});

test("every step fits the width of a phone, and a projector", async (t) => {
  const phone = await open(t, "#example=first-look&view=proofs", { viewport: PHONE });
  await visitEveryStep(phone, async (title) => assert.deepEqual(await phone.overflow({ mayScrollDown: true }), [], title));
  const hall = await open(t, "#example=first-look&view=proofs", { viewport: { width: 1024, height: 768 } });
  await hall.click("Present");
  await visitEveryStep(hall, async (title) => assert.deepEqual(await hall.overflow(), [], title));
});

test("a step has its own link, and shows the exact smallest cover", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs&lesson=theorem-4-1&slide=10");
  await tab.press("PageUp");
  await tab.click("Share link");
  const other = await open(t, (await tab.field("Link").inputValue()).slice(site.length));
  assertClose(await other.value("min-cover"), probelabJson(["certify", "#example=first-look"]).min_cover);
});

test("a graph that does not fit is told why, and a broken proof shows as broken", async (t) => {
  const tab = await open(t, "#example=edge-weights&view=proofs&lesson=conjecture-4-1&slide=3");
  assert.match(await tab.text(".source"), /edge weights/);
  assert.equal((await tab.value("min-cover")).toFixed(3), "0.877");
  assert.match(await tab.text(".verdict"), /^✗/);
});

test("a prediction hides the step until it is made", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs&lesson=theorem-4-1&slide=7");
  await tab.page.getByLabel("Predict first").check();
  await tab.page.locator(".verdict").waitFor({ state: "detached" });
  await tab.click("Yes");
  assert.match(await tab.text(".question"), /The answer is: No/);
  assert.match(await tab.text(".verdict"), /^✗/);
});

test("v₀ can be dragged, and another g proves less", async (t) => {
  const tab = await open(t, "#example=first-look&view=proofs&lesson=theorem-4-1&slide=5");
  const from = await tab.centre(tab.page.locator(".timeline rect[stroke='var(--beta)']"));
  await tab.drag(from, [890, from[1]]);
  assert.match(await tab.text(".claim"), /since/);
  await tab.press("End");
  await tab.picker("The function g").selectOption("constant");
  await tab.page.getByText("proves only 0.500").waitFor();
});

test("Back moves between views and walkthroughs, not through probes", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.click("Next →", "Next →");
  await tab.click("Proofs");
  await tab.page.locator(".lessons .item").first().click();
  await tab.settle();
  await tab.press("PageDown", "PageDown");
  await tab.page.goBack();
  await tab.page.getByText("The map of results").waitFor();
  await tab.page.goBack();
  assert.equal(await tab.text(".count"), "step 2 of 12");
  await tab.page.goForward();
  await tab.page.getByText("The map of results").waitFor();
});
