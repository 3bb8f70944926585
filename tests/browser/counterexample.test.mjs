// The counterexample to Conjecture 4.1: its example, its film and its live check.
import assert from "node:assert/strict";
import { test } from "node:test";
import { probelabJson } from "./harness.mjs";
import { open } from "./suite.mjs";

const step = (name) => `#example=first-look&view=proofs&lesson=conjecture-4-1&at=${name}&case=0`;

test("the live check clears the threshold with the command's numbers, stops on request, and fails without the rare edges", async (t) => {
  const tab = await open(t, step("check"));
  await tab.click("Run the check");
  await tab.page.getByText("is still inside").waitFor();
  await tab.click("Stop");
  assert.match(await tab.text(".live"), /Stopped with the threshold, 640\.972, still inside/);

  await tab.click("Run the check");
  // It goes on after a change of view, and its verdict stays.
  await tab.page.getByText("is still inside").waitFor();
  await tab.click("Bounds", "Proofs");
  await tab.page.getByText("That is below the threshold").waitFor({ timeout: 600_000 });
  const verdict = await tab.text(".live .caption");
  await tab.click("Bounds", "Proofs");
  assert.equal(await tab.text(".live .caption"), verdict);
  const [, runs, seed, high] = (await tab.text(".live")).match(/After ([\d,]+) runs with seed (\d+), the confidence interval is \S+ to ([\d.]+\d)/);
  const native = probelabJson(["refute", "--seed", seed, "--trials", runs.replaceAll(",", "")]);
  assert.ok(native.side === "below" && native.high <= high && high < native.high + 0.01, `${high} and ${native.high}`);
  assert.ok(Number(high) < Number((await tab.text(".live")).match(/below the threshold, ([\d.]+\d)/)[1]), "as printed, it is below the threshold");

  await tab.page.getByLabel("Remove the rare edges").check();
  await tab.click("Run the check");
  await tab.page.getByText("That is above the threshold").waitFor();
});

test("Play runs the front from the start to the end", async (t) => {
  const tab = await open(t, step("ladder"));
  await tab.click("Show me", "Play");
  await tab.page.getByText(/Time y = 0\.\d\d/).waitFor();
  await tab.button("Play").waitFor();
  assert.match(await tab.text(".knobs"), /Time y = 1\.00/);
});

test("the large example keeps a short address through a reload", async (t) => {
  const tab = await open(t, "#example=scouts&seed=3");
  await tab.press("ArrowRight");
  await tab.page.waitForFunction(() => location.hash === "#example=scouts&seed=3&step=1");
  await tab.page.reload();
  await tab.settle();
  await tab.press("End");
  assert.equal(await tab.value("matching"), probelabJson(["run", "#example=scouts&seed=3"]).value);
});
