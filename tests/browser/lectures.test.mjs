// The lectures on capacities, budgets and stopping, and what they add to Run.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PHONE, PROJECTORS, assertClose, probelabJson } from "./harness.mjs";
import { open } from "./suite.mjs";

const step = (lesson, at) => `#example=shop&view=proofs&lesson=${lesson}&at=${at}&case=0`;

test("even loads serve 8 requests against the adversary, and filling one server first serves 6", async (t) => {
  const tab = await open(t, step("b-matching", "play"));
  const play = async (servers) => {
    for (const at of servers) {
      await tab.page.locator(`.vessels [role=button][data-is=u${at}] > rect`).last().click();
      await tab.settle();
    }
    return tab.text(".pictures h2");
  };
  assert.match(await play([0, 1, 2]), /Request 4 of 12/);
  assert.equal(await tab.page.locator(".vessels [data-is]", { hasText: "retired" }).getAttribute("data-is"), "u3");
  assert.match(await play([0, 1, 2, 0, 1]), /You served 8, and OPT is 12/);
  await tab.click("Play again");
  assert.match(await play([0, 0, 0, 1, 1, 1]), /You served 6, and OPT is 12/);
});

test("the candidates stay hidden until they are interviewed, and each game has a new order", async (t) => {
  const tab = await open(t, step("secretary", "play"));
  const hidden = () => tab.page.locator(".candidates text", { hasText: "?" }).count();
  const places = () => tab.page.locator(".candidates").textContent();
  await tab.click("Reject");
  assert.equal(await hidden(), 5);
  await tab.click("Hire");
  assert.equal(await hidden(), 0);
  const best = await tab.page.locator(".candidates [data-is]", { hasText: "best" }).getAttribute("data-is");
  assert.match(await tab.text(".pictures h2"), best === "v1" ? /hired the best/ : new RegExp(`the best was candidate ${Number(best[1]) + 1}`));
  const first = await places();
  for (const name of ["Play again", "Reject", "Hire"]) await tab.click(name);
  assert.notEqual(await places(), first);
});

test("a link that names no step does not give a game away, and a released one still opens revealed", async (t) => {
  for (const [lesson, verdicts] of [["b-matching", 0], ["prophet-inequality", 0], ["ranking", 1]]) {
    const tab = await open(t, `#example=shop&view=proofs&lesson=${lesson}`);
    assert.equal(await tab.page.locator(".verdict").count(), verdicts, lesson);
  }
});

test("the threshold is dragged over the prizes while the task is open, on a laptop and on a phone", async (t) => {
  for (const options of [{}, { viewport: PHONE }]) {
    const tab = await open(t, step("prophet-inequality", "play"), options);
    assert.match(await tab.text(".pictures h2"), /You earn 2\.44 in expectation, and the prophet 6\.51/);
    const from = await tab.centre(tab.page.locator("[data-is=threshold] rect"));
    const six = await tab.page.locator(".prizes [data-is=v1] rect").first().boundingBox();
    await tab.drag(from, [from[0], six.y + six.height / 4]);
    assert.match(await tab.text(".pictures h2"), /You earn 4\.68 /);
    await tab.type("Your answer", "4.68");
    assert.match(await tab.text(".task"), /✓ Right/);
  }
});

test("the slider for b goes from 1/2 towards 1 − 1/e", async (t) => {
  const tab = await open(t, step("b-matching", "limit"));
  for (const [b, ratio] of [["1", "0.500"], ["2", "0.556"], ["3", "0.578"], ["30", "0.626"]]) {
    await tab.page.getByRole("slider", { name: /^b =/ }).fill(b);
    await tab.page.locator(".chart text", { hasText: `F = ${ratio}` }).waitFor();
  }
});

test("Run shows the dual variables and the guarantees of Balance and MSVV, as the command has them", async (t) => {
  for (const [example, badge] of [["#example=servers", /Kalyanasundaram and Pruhs: at least 0\.578/], ["#example=auction", /Mehta et al\.: at least 0\.510/]]) {
    const [tab, run] = [await open(t, `${example}&step=999`), probelabJson(["run", example])];
    assert.match(await tab.text(".badge"), badge);
    for (const [id, alpha] of Object.entries(run.alpha)) assertClose(await tab.value(`alpha:${id}`), alpha);
    const latest = run.beta ?? Object.fromEntries(run.matching.map(({ online, beta }) => [online, beta]));
    for (const [id, beta] of Object.entries(latest)) assertClose(await tab.value(`beta:${id}`), beta);
    assert.ok((await tab.text(".duals")).includes(`ALG = ${run.value.toFixed(2)}`));
    assert.deepEqual(await tab.overflow(), []);
  }
  const tab = await open(t, "#example=hotel&algorithm=balance&step=3");
  assert.match(await tab.text(".badge"), /No guarantee: uncertain edges/);
  assert.equal(await tab.page.locator('[data-quantity^="alpha:"]').count(), 0);
});

test("Run tells a secretary instance without an LP, and compares the threshold with the prophet", async (t) => {
  const tab = await open(t, "#example=secretary");
  const told = [];
  await tab.clickThrough(async () => told.push(await tab.text(".sentence")));
  assert.doesNotMatch(told.join("\n"), /LP/);
  assert.ok(told.includes("With weight 9, Dev is the best so far."), told.join("\n"));
  await tab.go("#example=prizes");
  assertClose(await tab.value("prophet"), 6.51004);
  assertClose(await tab.value("expected"), 4.684);
  assert.match(await tab.text(".scoreboard"), /72\.0% of what the prophet earns/);
});

test("the stopping lessons lead on to the paper, and AdWords to the proofs side by side", async (t) => {
  const ways = [
    ["secretary", "Theorem 6.2 →", ".telling h2", /^Secretary matching · step 1 /],
    ["prophet-inequality", "Attenuation in adversarial order →", ".telling h2", /Attenuation in adversarial order/],
    ["adwords", "The five primal-dual proofs side by side →", ".side-by-side thead", /Water-filling\s+Balance\s+MSVV\s+Ranking\s+Theorem 4\.1/],
  ];
  for (const [lesson, button, where, wanted] of ways) {
    const tab = await open(t, step(lesson, "proof"));
    await tab.click(button);
    assert.match(await tab.text(where), wanted);
  }
});

test("the overviews of Proofs fit a laptop and a phone's width, and one slider moves all five figures", async (t) => {
  for (const page of ["", "&results=true", "&primal_dual=true"]) {
    const [laptop, phone] = [await open(t, `#example=shop&view=proofs${page}`), await open(t, `#example=shop&view=proofs${page}`, { viewport: PHONE })];
    assert.deepEqual([await laptop.overflow(), await phone.overflow({ mayScrollDown: true })], [[], []], page);
  }
  const tab = await open(t, "#example=shop&view=proofs&primal_dual=true");
  await tab.page.getByRole("slider").fill("1");
  await tab.settle();
  const sums = await tab.page.locator("[data-shows=critical] text").allTextContents();
  assert.deepEqual(sums.map((sum) => sum.trim()), ["0.63", "0.59", "0.63", "0.63", "0.63"].map((ratio) => `${ratio} + 0.00 ≈ ${ratio}`));
});

for (const name of ["budgets", "stopping"]) {
  test(`Page Down alone gives the whole lecture on ${name}, large and whole`, async (t) => {
    const { stops } = JSON.parse(readFileSync(`static/decks/${name}.json`, "utf8"));
    const tab = await open(t, "#example=shop", { viewport: PROJECTORS[1] });
    await tab.choose("Teach", `A lecture on ${name}`);
    await tab.choose("Teach", "Present");
    const seen = new Set();
    let hasMovedASlider = false;
    await tab.clickThrough(async (screen) => {
      seen.add(screen.match(/^\d+ \/ \d+/)[0]);
      hasMovedASlider ||= /b = 30|cut-off r, for n = 50/.test(screen);
      assert.deepEqual(await tab.overflow(), [], screen);
    });
    assert.equal(seen.size, stops.length);
    assert.ok(hasMovedASlider);
  });
}
