import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, probelab, probelabJson } from "./harness.mjs";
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
  assert.match(await tab.text(".card:has-text('single runs') .caption"), new RegExp(`Mean ≈ ?${mean.toFixed(3)}`));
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
