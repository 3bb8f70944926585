// The rules beyond the paper's model: capacities, budgets, offline patience, probe costs, leaving and a log.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, PROJECTORS, assertClose, link, probelab, probelabJson } from "./harness.mjs";
import { open } from "./suite.mjs";

const SMALL = ["hotel", "last-bid", "tired-of-offers", "costly-tests", "restless-shoppers"];
const example = (name) => JSON.parse(probelab(["examples", name]));
const SHORT_LOG = { ...example("last-bid"), arrivals: ["shoes", "socks", "shoes", "boots"] };
/** One graph for each rule. */
const GRAPHS = [...SMALL.map(example), SHORT_LOG];
const graphText = (tab) => tab.page.locator(".graph").first().textContent();

test("under each rule the page has the command line's numbers", async (t) => {
  const tab = await open(t);
  for (const instance of GRAPHS) {
    for (const arrival of ["fixed", "random", "iid"]) {
      const fragment = link({ instance, arrival, algorithm: "msvv", step: 999 });
      await tab.go(fragment);
      const bounds = probelabJson(["bounds", fragment, "--only", "lp-new,opt"]);
      assertClose(await tab.value("lp-new"), bounds["lp-new"].value);
      assertClose(await tab.value("opt"), bounds.opt.value);
      assertClose(await tab.value("expected"), probelabJson(["evaluate", fragment]).value);
      assertClose(await tab.value("matching"), probelabJson(["run", fragment]).value);
    }
  }
});

test("the dual variables beside the limits certify LP-new", async (t) => {
  const tab = await open(t, "#example=last-bid");
  const { offline, online, edges } = example("last-bid");
  const theta = {};
  for (const { id } of offline) theta[id] = await tab.value(`theta:${id}`);
  const gain = ({ id }) => Math.max(0, ...edges.filter((edge) => edge.online === id).map((edge) => edge.weight * (1 - theta[edge.offline])));
  const terms = [...offline.map(({ id, budget }) => budget * theta[id]), ...online.map(gain)];
  assertClose(terms.reduce((a, b) => a + b), await tab.value("lp-new"));
  await tab.go("#example=hotel");
  assert.ok((await tab.value("pi:Suite")) > 0);
  await tab.go("#example=tired-of-offers");
  assert.ok((await tab.value("rho:Ana")) >= 0);
});

test("leaving, an unaffordable probe and running out have their own sentences", async (t) => {
  const tab = await open(t);
  const told = {
    "restless-shoppers&step=4": /^Bob leaves unmatched, as it does with probability 0\.5 after each failed probe/,
    "costly-tests&step=4": /^A probe of Bay costs 2, but only 1 is left of the probe budget\. So Pat cannot afford it\./,
    "last-bid&step=6": /for \$2, the last of its budget, although the weight is \$3\. Stride has run out of budget\. The total is now \$5\./,
    "tired-of-offers&step=6": /inactive\. Ana has run out of patience\./,
  };
  for (const [keys, sentence] of Object.entries(told)) {
    await tab.go(`#example=${keys}`);
    assert.match(await tab.text(".sentence"), sentence);
  }
});

test("a vertex is drawn as used up only once it is", async (t) => {
  const tab = await open(t, "#example=last-bid&step=3");
  const stride = () => tab.page.locator(".graph [data-is=u0]").first().getAttribute("aria-label");
  assert.match(await stride(), /Stride, available, budget \$2 of \$5 left/);
  await tab.press("End");
  assert.match(await stride(), /Stride, used up by its matches, budget \$0 of \$5 left/);
});

test("every view opens under every rule, and a game can be played to its end", async (t) => {
  const tab = await open(t);
  for (const instance of [...GRAPHS, example("adwords")]) {
    await tab.go(link({ instance, arrival: "fixed" }));
    for (const view of ["Bounds", "Compare", "Proofs", "Run"]) {
      await tab.click(view);
      if (view !== "Proofs") await tab.value("lp-new");
      assert.equal(await tab.page.getByRole("alert").count(), 0, view);
      assert.doesNotMatch(await tab.text(".view"), /NaN|\binf\b|4,294,967/, view);
    }
    await tab.go(link({ instance, view: "proofs", lesson: "theorem-4-1", at: "charging" }));
    assert.match(await tab.text(".source"), /does not fit/);
  }
  for (const instance of GRAPHS) {
    await tab.go(link({ instance, arrival: "fixed", algorithm: "manual" }));
    while (!(await tab.page.locator(".result").count())) {
      await tab.page.locator(".steps .primary").click();
      await tab.settle();
    }
    const greedy = probelabJson(["run", link({ instance, arrival: "fixed", algorithm: "greedy-probe" })]);
    assertClose(await tab.value("matching"), greedy.value);
  }
});

test("what cannot work is not offered, and a link to it is refused by name", async (t) => {
  const tab = await open(t, link({ instance: SHORT_LOG, arrival: "fixed" }));
  assert.equal(await tab.page.locator(".timeline [role=button]").count(), 0);
  assert.equal(await tab.button("Make the order worst").count(), 0);
  assert.equal(await tab.picker("Algorithm").locator("[value=secretary]").count(), 0);
  await tab.go("#example=hotel&algorithm=secretary");
  assert.match(await tab.text(".sentence"), /does not support a graph with capacities/);
});

test("the editor has the rules under one disclosure, and keeps them through other edits", async (t) => {
  const tab = await open(t, "#example=first-look");
  await tab.click("Edit graph");
  const set = async (name, text) => {
    assert.equal(await tab.field(name).count(), 0);
    await tab.click("More rules");
    await tab.type(name, text);
    await tab.press("Escape");
  };
  await set("Capacity", "2");
  await tab.vertex("u0").click();
  await set("Budget", "7");
  await tab.vertex("u0").click();
  await tab.vertex("v1").click();
  await set("Probe budget", "3");
  assert.equal(await tab.field("Patience").getAttribute("placeholder"), "unlimited");
  await tab.page.locator(".graph").getByText("budget 7").click();
  await tab.type("New budget", "8");
  await tab.page.locator(".graph [aria-label*='edge u₁ to v₂']").press("Enter");
  await set("Cost of a probe", "2");
  await tab.type("Probability", "0.25");
  const { offline, online, edges } = await tab.instance();
  assert.deepEqual(offline.map(({ capacity, budget }) => [capacity, budget]), [[2, 8], [2, undefined], [2, undefined], [2, undefined]]);
  assert.equal(online[1].probe_budget, 3);
  assert.deepEqual(edges.filter(({ cost }) => cost).map(({ p, cost }) => [p, cost]), [[0.25, 2]]);
});

test("a log outlasts an edit of the text, and the editor can remove it", async (t) => {
  const tab = await open(t, link({ instance: SHORT_LOG }));
  await tab.click("Edit graph", "Text");
  const text = await tab.field("Edge list").inputValue();
  for (const typed of [text.replaceAll("shoes", "shoe"), text.replace("2.5", "2.25")]) {
    await tab.field("Edge list").fill(typed);
    await tab.settle();
  }
  const { arrivals, offline, edges } = await tab.instance();
  assert.deepEqual([arrivals, offline[0].budget], [SHORT_LOG.arrivals, 5]);
  assert.ok(edges.some(({ weight }) => weight === 2.25));
  assert.match(await tab.text(".inspector h2"), /with a log of 4 arrivals/);
  await tab.click("Remove the log");
  assert.equal((await tab.instance()).arrivals, undefined);
});

test("a long log plots each algorithm's revenue against the LP, and the budgets", async (t) => {
  const tab = await open(t, "#example=adwords");
  const [revenue, budgets] = await tab.page.locator(".plots .chart").allTextContents();
  for (const [algorithm, title] of [["dp-greedy", "DPGreedy"], ["balance", "Balance"], ["msvv", "MSVV"]]) {
    const { value } = probelabJson(["run", `#example=adwords&algorithm=${algorithm}`]);
    assert.ok(revenue.includes(`${title} ${Number(value.toPrecision(4))} `), `${title} ${value} in ${revenue}`);
  }
  assert.match(revenue, /LP-new \d/);
  assert.match(budgets, /Airline.*Hotel.*Blog.*% of budget left/);
  await tab.click("Show the graph");
  await tab.press("End");
  assert.match(await graphText(tab), /400 of 400 came/);
});

test("a log of 100,000 arrivals is plotted, and steps", async (t) => {
  const instance = example("adwords");
  instance.arrivals = Array.from({ length: 100_000 }, (_, at) => instance.arrivals[Math.floor(at * 0.012)]);
  for (const advertiser of instance.offline) advertiser.budget *= 80;
  const tab = await open(t);
  await tab.pick("day.json", JSON.stringify(instance));
  await tab.page.locator(".plots .chart").first().waitFor();
  await tab.settle();
  await tab.press("End", "ArrowLeft", "ArrowRight");
  const seed = await tab.click("More").then(() => tab.field("Seed").inputValue());
  const arrival = await tab.picker("Arrival model").inputValue();
  assertClose(await tab.value("matching"), probelabJson(["run", "-", "--seed", seed, "--arrival", arrival], JSON.stringify(instance)).value);
});

test("the examples fit a projector and a phone", async (t) => {
  for (const viewport of [PROJECTORS[1], PHONE]) {
    const tab = await open(t, "", { viewport });
    for (const name of [...SMALL, "adwords"]) {
      await tab.go(`#example=${name}&step=5`);
      await tab.value("lp-new");
      assert.deepEqual(await tab.overflow({ mayScrollDown: viewport === PHONE }), [], name);
    }
  }
});
