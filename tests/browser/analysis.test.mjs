import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { assertClose, link, probelab, probelabJson } from "./harness.mjs";
import { open } from "./suite.mjs";

const EXAMPLE = "#example=every-bound-differs";

test("the ladder shows the command line's values", async (t) => {
  const tab = await open(t);
  for (const arrival of ["fixed", "random", "iid"]) {
    await tab.go(`${EXAMPLE}&arrival=${arrival}`);
    const known = Object.entries(probelabJson(["bounds", EXAMPLE, "--arrival", arrival])).filter(([, each]) => each.method);
    assert.ok(known.length >= 6);
    for (const [name, { value }] of known) assertClose(await tab.value(name), value);
  }
});

test("where minilp meets a singular basis, the page has the command's value for every LP", async (t) => {
  for (const name of ["a", "b", "c"]) {
    const file = `tests/files/singular/${name}.json`;
    const tab = await open(t, link({ instance: JSON.parse(await readFile(file)), view: "bounds" }));
    const known = Object.entries(probelabJson(["bounds", file])).filter(([, each]) => each.method === "exact");
    assert.ok(known.some(([bound]) => bound === "lp-new"));
    for (const [bound, { value }] of known) assertClose(await tab.value(bound), value);
    await tab.click("Run");
    await tab.picker("Algorithm").selectOption("lp-rounding");
    await tab.settle();
    assertClose(await tab.value("expected"), probelabJson(["evaluate", file, "--algorithm", "lp-rounding"]).value);
  }
});

test("Compare skips a row that is out of reach, samples it on request, and keeps OPT above every row", async (t) => {
  const instance = probelabJson(["generate", "random", "--size", "120", "--density", "0.3"]);
  const tab = await open(t, link({ instance, view: "compare", algorithm: "secretary", others: true }));
  await tab.page.locator(".standings .caption", { hasText: "Not sampled" }).waitFor();
  await tab.page.locator(".standings tbody", { hasNotText: "…" }).waitFor();
  assert.match(await tab.text(".standings .caption"), /Secretary.*Not sampled/);
  await tab.page.getByRole("button", { name: /^Sample/ }).click();
  await tab.page.locator(".standings .caption", { hasNotText: "Not sampled" }).waitFor();
  const shares = await tab.page.locator(".standings tbody tr > :nth-child(3)").allInnerTexts();
  assert.ok(shares.length >= 7 && shares.every((share) => Number(share.match(/[\d.]+$/)) <= 1), String(shares));
});

test("Compare's table of data fills in while it is open", async (t) => {
  const tab = await open(t, `${EXAMPLE}&view=compare&tab=sweep`);
  await tab.page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    const released = new Promise((resolve) => (window.release = resolve));
    Worker.prototype.postMessage = function (...message) {
      released.then(() => post.apply(this, message));
    };
  });
  await tab.page.getByText("Algorithms", { exact: true }).click();
  await tab.page.locator(".standings .data").click();
  const row = tab.page.locator("dialog tr", { hasText: "DPGreedy" });
  assert.doesNotMatch(await row.innerText(), /exact/);
  await tab.page.evaluate(() => window.release());
  await row.filter({ hasText: "exact" }).waitFor();
  assert.match(String(await tab.download(() => tab.click("Save as CSV"))), /DPGreedy,[\d.]+,exact,/);
});

test("each LP opens with a verified certificate, and exports", async (t) => {
  const tab = await open(t, "#example=example-4-3&view=bounds");
  for (const bound of ["lp-old", "lp-dp", "lp-new", "lp-uniform", "lp-mixed", "lp-dual-standard"]) {
    await tab.picker("LP to open").selectOption(bound);
    await tab.settle();
    await tab.page.getByText("✓ Verified").waitFor();
    const saved = String(await tab.download(() => tab.click("Export this LP")));
    assert.equal(saved, probelab(["convert", "#example=example-4-3", "--to", "lp", "--bound", bound]));
  }
  await tab.go("#example=example-4-4-large");
  await tab.click("Export this LP");
  assert.match(await tab.text("[role=alert]"), /variables/);
});

test("Compare samples in a pool to the command line's mean, and can be cancelled", async (t) => {
  const tab = await open(t, `${EXAMPLE}&view=compare`);
  assertClose(await tab.value("expected"), probelabJson(["evaluate", EXAMPLE]).value);
  const more = tab.page.getByRole("button", { name: /^Sample/ });
  const trials = (await more.innerText()).replace(/\D/g, "") / 10;
  const mean = probelabJson(["evaluate", EXAMPLE, "--trials", String(trials), "--seed", "7"]).value;
  const [, shown, decimals] = (await tab.text(".card:has-text('The distribution of') .caption")).match(/Sample mean ≈\s(\d+\.(\d{2,}))/);
  assert.equal(shown, mean.toFixed(decimals.length));
  await more.click();
  await more.click();
  await tab.click("Cancel");
  await tab.page.getByText(/cancelled/i).waitFor();
});

test("a sweep fills in, and its chart is saved as CSV and SVG", async (t) => {
  const tab = await open(t, `${EXAMPLE}&view=compare&tab=sweep`);
  await tab.page.locator("td", { hasText: "being worked out" }).first().waitFor({ state: "detached" });
  await tab.page.locator(".data").click();
  const csv = String(await tab.download(() => tab.click("Save as CSV")));
  for (const { x, ratio } of probelabJson(["sweep"]).points) {
    assertClose(Number(csv.split(/\r?\n/).find((line) => line.includes(`,${x},`)).split(",").at(-3)), ratio.value);
  }
  assert.match(String(await tab.download(() => tab.click("Save as SVG"))), /^<svg/);
});

test("the search finds GreedyProbe's trap, and opens it", async (t) => {
  const tab = await open(t, `${EXAMPLE}&view=compare&tab=search`);
  await tab.picker("Algorithm").selectOption("greedy-probe");
  await tab.click("Search");
  await tab.page.getByText("16 of 16 starts").waitFor();
  const ratio = Number((await tab.text(".caption .strong")));
  await tab.click("Open this graph");
  assert.ok(ratio < 0.632);
  assert.equal(((await tab.value("expected")) / (await tab.value("opt"))).toFixed(4), ratio.toFixed(4));
});

test("the search takes a seed, and gives the command line's graph as a link", async (t) => {
  const tab = await open(t, `${EXAMPLE}&view=compare&tab=search`);
  await tab.type("Online vertices", "2");
  await tab.type("Seed", "41");
  await tab.click("Search");
  await tab.page.getByText("16 of 16 starts are done, with seed 41").waitFor();
  const found = probelabJson(["search", "--online", "2", "--seed", "41"]);
  assert.deepEqual(probelabJson(["convert", await tab.field("Link to this graph").inputValue(), "--to", "json"]), found.instance);
});

test("Compare gives the command line's differences, and samples more while one is unclear", async (t) => {
  const tab = await open(t, "#example=first-look&view=compare&others=true&algorithm=min-degree");
  await tab.page.locator(".differences tbody", { hasNotText: "…" }).waitFor();
  await tab.page.locator(".differences .data").click();
  const rows = String(await tab.download(() => tab.click("Save as CSV"))).trim().split(/\r?\n/).slice(1).map((line) => line.split(",")).filter((row) => row.at(-2) !== "unavailable");
  const names = await tab.page.locator(".standings tbody [data-refs]").evaluateAll((cells) => cells.map((cell) => cell.dataset.refs));
  const { algorithms } = probelabJson(["compare", "#example=first-look", "--only", names.join(), "--baseline", "min-degree", "--seed", "7"]);
  const wanted = Object.values(algorithms).filter(({ verdict }) => verdict);
  assert.ok(wanted.length > 10);
  assert.deepEqual(rows.map((row) => row.at(-1)), wanted.map(({ verdict }) => verdict));
  for (const [at, row] of rows.entries()) assertClose(Number(row.at(-4).replace("'", "")), wanted[at].difference.low);

  const twin = await open(t, link({ instance: probelabJson(["examples", "first-look"]), view: "compare", algorithm: "script", script: "fn plan(v) { random(); v.options.best_first(|o| o.w * o.p) }" }));
  const row = twin.page.locator(".differences tr", { hasText: "GreedyProbe" });
  await row.getByText("Unclear").waitFor();
  const upperEnd = async () => Number((await row.innerText()).match(/to \+([\d.]+)/)[1]);
  const before = await upperEnd();
  await twin.click("Sample ten times as many runs");
  await row.getByText("Unclear").waitFor();
  assert.ok((await upperEnd()) < before / 3);
});

test("Bounds shows a range for each value that is still being computed, and only narrows it", async (t) => {
  const instance = probelabJson(["generate", "random", "--size", "100", "--density", "0.1", "--uniform", "--patience", "3"]);
  // Every text that the ladder's prophet shows is noted.
  const before = () => {
    window.seen = [];
    new MutationObserver(() => {
      const text = document.querySelector("[data-is=prophet] text:last-of-type")?.textContent.trim();
      if (text && text !== window.seen.at(-1)) window.seen.push(text);
    }).observe(document, { subtree: true, childList: true, characterData: true });
  };
  const tab = await open(t, link({ instance, view: "bounds" }), { before });
  const prophet = await tab.value("prophet");
  const seen = (await tab.page.evaluate(() => window.seen)).filter((text) => text !== "…");
  const [low, high] = seen[0].split(" to ").map(Number);
  assert.ok(low < prophet && prophet < high, String(seen));
  assert.match(seen.at(-1), /^≈/);
  assert.ok(seen.slice(seen.findIndex((text) => text.startsWith("≈"))).every((text) => text.startsWith("≈")), String(seen));
});
