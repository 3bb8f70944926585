import assert from "node:assert/strict";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { ONLINE, PHONE, assertClose, link, probelabJson } from "./harness.mjs";
import { open, site } from "./suite.mjs";

const F = 1 - Math.exp(-1);

test("a graph built by mouse is stepped, read and shared", async (t) => {
  const tab = await open(t, "", { permissions: ["clipboard-read", "clipboard-write"] });
  await tab.click("More");
  const seed = Number(await tab.field("Seed").inputValue());
  await tab.choose("File", "Empty graph");
  await tab.click("Add offline vertex", "Add online vertex", "Add online vertex");
  for (const v of ["v0", "v1"]) {
    await tab.drag(await tab.centre(tab.vertex("u0")), await tab.centre(tab.vertex(v)));
    await tab.type("Probability", "1");
  }
  await tab.page.locator(".graph").getByText("weight 1").click();
  await tab.type("New weight", "3");
  await tab.click("Done");

  // The one vertex goes to the first arrival, and without that one to the second.
  const { events } = probelabJson(["run", tab.page.url().replace(/#.*/, link({ instance: await tab.instance(), seed }))]);
  const [first, second] = events.filter((event) => event.event === "arrive");
  assertClose(await tab.value("lp-new"), 3);
  await tab.click("Next →", "Next →", "Next →");
  assert.equal(await tab.value("matching"), 3);
  assertClose(await tab.value("alpha:u1"), (3 * (1 - Math.exp(first.time - 1))) / F);
  assertClose(await tab.value(`beta:${first.online}`), (3 * Math.exp(first.time - 1)) / F);
  await tab.click("← Back");
  assert.deepEqual([await tab.value("matching"), await tab.value("alpha:u1")], [0, 0]);
  await tab.press("ArrowRight");
  await tab.page.mouse.click(...(await tab.centre(tab.page.locator(`.graph [data-is=e0-${first.online === "v1" ? 0 : 1}]`).first())));
  assertClose(await tab.value("critical-time"), second.time);

  await tab.click("Share link");
  await tab.page.getByText("Link copied").waitFor();
  const shared = await tab.page.evaluate(() => navigator.clipboard.readText());
  assert.ok(shared.startsWith(`${site}#v1=`));
  await tab.press("Escape");
  const other = await open(t, shared.slice(site.length));
  await Promise.all([tab, other].flatMap((each) => ["expected", "opt", "lp-old", "lp-new"].map((name) => each.value(name))));
  assert.equal(await other.text("main"), await tab.text("main"));
});

const FORMS = ["secretary", "lp-rounding"].flatMap((name) => [`${name}&mixed=true`, `${name}&non_adaptive=true`]);

test("every algorithm steps to the command line's run under every arrival model", async (t) => {
  const tab = await open(t);
  for (const algorithm of [...ONLINE, ...FORMS, "opt"]) {
    for (const arrival of ["fixed", "random", "iid"]) {
      const example = algorithm.includes("mixed") ? "one-chance-each" : "every-bound-differs";
      const fragment = `#example=${example}&view=run&seed=11&arrival=${arrival}&algorithm=${algorithm}`;
      await tab.go(fragment);
      if (algorithm === "attenuated-rounding" && arrival === "iid") {
        assert.match(await tab.text("[role=alert]"), /Algorithm 9/);
        continue;
      }
      const run = probelabJson(["run", fragment]);
      for (let step = 1; step <= run.events.length; step++) {
        await tab.page.keyboard.press("ArrowRight");
        await tab.page.getByText(`step ${step} of ${run.events.length}`).waitFor();
        assert.match(await tab.text(".sentence"), /\w.*\./s);
      }
      assert.equal(await tab.value("matching"), run.value, fragment);
      const matched = await tab.page.locator(".graph [aria-label^=edge][aria-label$=' matched']").count();
      assert.equal(matched, run.matching.length, fragment);
      for (const [id, alpha] of Object.entries(run.alpha ?? {})) assert.equal(await tab.value(`alpha:${id}`), alpha);
      assert.deepEqual(await tab.overflow(), [], fragment);
    }
  }
});

test("the keys jump and play", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.press("End");
  assert.equal(await tab.text(".count"), "step 12 of 12");
  await tab.press("Home");
  assert.equal(await tab.text(".count"), "step 0 of 12");
  await tab.click("More");
  await tab.picker("Speed").selectOption("40×");
  await tab.page.locator(".sentence").click({ position: { x: 2, y: 2 } });
  await tab.press("Space");
  await tab.page.getByText("step 12 of 12").waitFor();
});

test("a dragged time changes the order, as one undo step", async (t) => {
  const tab = await open(t, "#example=greedy-half&arrival=random&step=99");
  const stop = (v) => tab.page.locator(`.timeline [data-is=${v}] rect`);
  const dragTo = async (v, x) => tab.drag(await tab.centre(stop(v)), [x, (await tab.centre(stop(v)))[1]]);
  await dragTo("v0", 880);
  assert.equal(await tab.value("matching"), 2);
  await dragTo("v0", 30);
  assert.equal(await tab.value("matching"), 1);
  await tab.press("Control+z");
  assert.equal(await tab.value("matching"), 2);
});

test("the adversary reorders by hand, or asks for the worst order", async (t) => {
  const tab = await open(t, "#example=greedy-half&step=99");
  await tab.page.locator(".timeline [data-is=v0]").focus();
  await tab.press("ArrowDown");
  assert.equal(await tab.value("expected"), 2);
  await tab.click("Make the order worst");
  await tab.page.getByText("worst of all 2 orders").waitFor();
  assert.equal(await tab.value("expected"), 1);
});

test("pointing at a row lights up its edge", async (t) => {
  const tab = await open(t, "#example=first-look&step=2");
  const row = tab.page.locator(".why tr.chosen");
  await row.hover({ position: { x: 200, y: 8 } });
  const edge = (await row.getAttribute("data-refs")).split(" ")[0];
  await tab.page.locator(`.graph [data-is=${edge}][data-lit]`).first().waitFor({ state: "attached" });
});

test("every example opens without overflow, on a laptop and on a phone", async (t) => {
  const [laptop, phone] = [await open(t), await open(t, "", { viewport: PHONE })];
  for (const { name } of probelabJson(["examples"])) {
    const fragment = `#example=${name}&view=run&step=5`;
    await Promise.all([laptop.go(fragment), phone.go(fragment)]);
    assert.deepEqual([await laptop.overflow(), await phone.overflow({ mayScrollDown: true })], [[], []], name);
  }
});

test("a large graph steps as a matrix, and a part of it can be cut out", async (t) => {
  const instance = probelabJson(["generate", "random", "--size", "120", "--density", "0.1"]);
  const tab = await open(t, link({ instance }));
  await tab.press("End");
  assert.equal(await tab.value("matching"), probelabJson(["run", link({ instance })]).value);
  assert.ok(await tab.page.locator("canvas").first().isVisible());
  await tab.click("Zoom in", "Cut out a small part");
  assert.equal((await tab.instance()).online.length, 6);
});

test("a crowded graph keeps its other edges still, and its table gives every row once scrolled", async (t) => {
  const keys = { instance: probelabJson(["generate", "random", "--size", "30", "--density", "1"]), algorithm: "dp-greedy" };
  const tab = await open(t, link({ ...keys, step: 1 }));
  const [backdrop, rows] = [tab.page.locator(".backdrop"), tab.page.locator(".why tbody tr:not([aria-hidden])")];
  const before = await backdrop.innerHTML();
  assert.ok((await rows.count()) < 30);
  await tab.page.locator(".why .scroll").evaluate((box) => box.scrollTo(0, 1e4));
  await rows.nth(29).waitFor();
  assert.equal(await rows.count(), 30);
  await tab.press("End");
  assert.equal(await backdrop.innerHTML(), before);
  const { matching } = probelabJson(["run", link(keys)]);
  assert.equal(await tab.page.locator(".graph [data-is^=e] polyline[stroke='var(--good)']").count(), matching.length);
});

test("links follow the step, in an open Share sheet and in an embedding", async (t) => {
  const stepOf = (address) => JSON.parse(inflateSync(Buffer.from(address.split("#v1=")[1], "base64url"))).step;
  const [tab, embedded] = [await open(t, "#example=first-look"), await open(t, "#example=first-look&embed=true")];
  await tab.click("Share link");
  for (const each of [tab, embedded]) await each.press("PageDown", "PageDown", "PageDown");
  assert.equal(stepOf(await tab.field("Link").inputValue()), 3);
  assert.equal(stepOf(await embedded.page.locator(".tools a").getAttribute("href")), 3);
  await tab.page.waitForFunction(() => location.hash.startsWith("#v1="));
  await tab.page.reload();
  await tab.page.getByText("step 3 of 12").waitFor();
});

test("the edges’ states and the run without one arrival can be shown, and agree with the run", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.click("More");
  for (const label of ["Reveal every edge’s state", "Draw the run without v"]) await tab.page.getByLabel(label).check();
  await tab.press("Escape", "End");
  const edges = (where, ending) => tab.page.locator(`${where} [aria-label^=edge]${ending}`).count();
  assert.equal(await edges(".beside > .graph", "[aria-label*='; it is ']"), 10);
  assert.equal(await edges(".beside > .graph", "[aria-label*=' matched; it is inactive']"), 0);
  const instance = await tab.instance();
  const less = { ...instance, online: instance.online.slice(1), edges: instance.edges.filter((edge) => edge.online !== "v1") };
  const { matching } = probelabJson(["run", link({ instance: less, algorithm: "stochastic-greedy", seed: 891 })]);
  const drawn = await tab.page.locator(".coupled [data-is^=e]:has(polyline[stroke='var(--good)'][stroke-width='5.0'])").evaluateAll((all) => all.map((edge) => edge.dataset.is));
  assert.deepEqual(drawn.sort(), matching.map(({ offline, online }) => `e${offline[1] - 1}-${online[1] - 1}`).sort());
});

test("a run ends with a summary, and more runs fill a histogram against the guarantee", async (t) => {
  const tab = await open(t, "#example=first-look&step=99");
  assert.match(await tab.text(".summary"), new RegExp(`The algorithm earned ${await tab.value("matching")}, with \\d matches from 4 probes`));
  await tab.click("Run 1,000 more", "Run 1,000 more");
  await tab.page.getByText("2,000 more runs").waitFor();
  await tab.page.getByText(`is guaranteed to be at least ${(F * 11.4).toFixed(2)}`).waitFor();
  assert.deepEqual(await tab.overflow(), []);
});
