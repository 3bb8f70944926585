import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "./answering.mjs";
import { PHONE, PROJECTORS } from "./harness.mjs";
import { open } from "./suite.mjs";

const step = (lesson, at) => `#example=first-look&view=proofs&lesson=${lesson}&at=${at}&case=0`;
const line = (tab, words) => tab.page.locator(".lines button", { hasText: words });

test("a proof is assembled by keyboard, and the first line without support is named", async (t) => {
  const tab = await open(t, step("maximality", "assemble"));
  for (const words of ["OPT/2.", "has a matched end", "Join each of", "-th early arrival chooses", "On that graph"]) {
    await line(tab, words).press("Space");
  }
  await check(tab, /✗ Not yet\. Line 1 of your proof, ., is the first that lacks its support.*Hint:/);
  assert.doesNotMatch(await tab.text(".outcome"), /must come after/);
  await tab.page.locator(".so-far li").first().getByRole("button", { name: /later$/ }).press("Enter");
  assert.ok(await tab.page.locator(".so-far li:nth-child(2) button:focus").isVisible());
  await tab.page.reload();
  await check(tab, "✓ Right");
  await tab.click("The course");
  await tab.page.getByText("✓ 1 of 8 tasks").waitFor();
});

test("a flaw that is found comes with a graph on which it fails", async (t) => {
  const tab = await open(t, step("theorem-4-1", "flaw"));
  await line(tab, "weak duality").click();
  await check(tab, /Line 2 is not the first that is wrong.*Hint:/);
  assert.equal(await tab.page.locator(".figure").count(), 0);
  await line(tab, "from the real run").click();
  await check(tab, /✓ Right\. Line 7 is false/);
  assert.match(await tab.text(".beside-answer"), /τ changed in [1-9]/);
  await tab.page.locator(".beside-answer .graph").waitFor();
});

test("a counterexample shows its exact ratio live, beside its graph on a phone", async (t) => {
  const tab = await open(t, step("half", "counterexample"), { viewport: PHONE, hasTouch: true });
  const fields = await tab.page.locator(".blanks input").all();
  const weights = (await tab.page.locator(".graph text", { hasText: "weight" }).allTextContents()).map((text) => Number(text.match(/\d+/)));
  for (const [at, p] of ["1", "1/4", "1", "0"].entries()) await fields[at].fill(p);
  await tab.settle();
  // Greedy gives the light vertex to the first arrival, and OPT gives it to the second.
  const ratio = weights[0] / (weights[0] + weights[1] / 4);
  assert.ok((await tab.text(".outcome")).includes(`The ratio is ${(Math.floor(1e4 * ratio) / 1e4).toFixed(4)}`));
  const [graph, verdict] = [await tab.page.locator(".graph").boundingBox(), await tab.page.locator(".outcome p").first().boundingBox()];
  assert.ok(verdict.y + verdict.height - graph.y < PHONE.height - 60);
});

test("a certificate is given while presenting, and the clicker then shows an answer", async (t) => {
  const tab = await open(t, step("water-filling", "certificate"), { viewport: PROJECTORS[1] });
  await tab.choose("Teach", "Present");
  const violated = tab.page.locator(".graph polyline[stroke='var(--bad)']");
  const counts = [];
  for (const field of (await tab.page.locator(".blanks input").all()).slice(0, 5)) {
    await field.fill("1");
    await tab.settle();
    counts.push(await violated.count());
  }
  assert.ok(counts.every((count, at) => count > (counts[at + 1] ?? -1)) && counts[4] === 0, String(counts));
  await check(tab, "feasible, but its objective is 5, which is above 4");
  await tab.press("PageDown");
  assert.match(await tab.text(".outcome"), /One right answer\..*OPT ≤ 4/);
  assert.deepEqual(await tab.overflow(), []);
});

test("a script beats the algorithm, and its faults name their line", async (t) => {
  const tab = await open(t, step("prophet-inequality", "beat"));
  await tab.page.getByText("Decide by a script instead").click();
  await tab.field("Your script").fill("fn plan(v) {\n  oops\n}");
  await tab.click("Fill in its decisions");
  assert.match(await tab.text(".by-script [role=alert]"), /Line 2/);
  // Backward induction on the prizes as they are drawn.
  const labels = await tab.page.locator(".graph text", { hasText: "· w" }).allTextContents();
  const prizes = labels.map((text) => text.match(/[\d.]+/g).map(Number));
  const toCome = prizes.reduceRight((later, [p, w]) => [later[0] + p * Math.max(0, w - later[0]), ...later], [0]);
  await tab.field("Your script").fill(`fn plan(v) { v.options.filter(|o| o.w > [${toCome.slice(1).map((x) => x.toFixed(6))}][v.index]) }`);
  await tab.click("Fill in its decisions");
  await check(tab, `✓ Right. This policy earns ${(Math.floor(1e3 * toCome[0] + 1e-6) / 1e3).toFixed(3)}`);
});

test("an answer that was shown stays recorded as shown through a reload, until another case is solved", async (t) => {
  const tab = await open(t, step("model", "probing"));
  const answer = async () => {
    const [weight, probability] = (await tab.text(".prompt")).match(/weight ([\d.]+) and probability (0\.\d+)/).slice(1);
    await tab.type("Your answer", `${weight} * ${probability}`);
    assert.match(await tab.text(".task"), /✓ Right/);
    await tab.click("Steps");
    return (await tab.text(".sheet li:nth-child(2)")).trim();
  };
  await tab.click("Show me");
  await tab.page.reload();
  assert.match(await answer(), /\(shown\)$/);
  await tab.click("Another one");
  assert.match(await answer(), /✓$/);

  await tab.go(step("b-matching", "certificate"));
  await tab.click("Show me");
  const values = await tab.page.locator(".blanks input").evaluateAll((all) => all.map((it) => it.value));
  await tab.page.reload();
  await tab.settle();
  for (const [at, value] of values.entries()) await tab.page.locator(".blanks input").nth(at).fill(value);
  await check(tab, /✓ Right.*recorded as shown and not as solved/);
  await tab.click("The course");
  assert.doesNotMatch(await tab.page.locator(".tile", { hasText: "b-matching" }).innerText(), /✓/);
  await tab.page.getByText("1 shown").waitFor();
});
