// The user's own algorithm, in the page and on the command line.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { PHONE, assertClose, link, probelab, probelabJson } from "./harness.mjs";
import { open, site } from "./suite.mjs";

const OWN = "#example=first-look&algorithm=script";
const template = (name) => readFileSync(`static/scripts/${name}.rhai`, "utf8");

async function write(tab, text) {
  await tab.field("Your script").fill(text);
  await tab.settle();
  await tab.settle();
}

test("the templates give the matchings of the built-in algorithms, on seeded random graphs", async (t) => {
  const tab = await open(t);
  for (const [at, arrival] of ["fixed", "random", "iid", "random"].entries()) {
    const instance = JSON.parse(probelab(`generate random --size 6 --patience ${1 + at} --seed ${at}`.split(" ")));
    for (const [name, algorithm] of [["greedy", "greedy-probe"], ["ranking", "ranking"]]) {
      const keys = { instance, arrival, seed: at, step: 999 };
      await tab.go(link({ ...keys, algorithm: "script", script: template(name) }));
      const events = String(await tab.download(() => tab.choose("File", "events")));
      const matches = (csv) => csv.split("\n").filter((row) => row.includes(",matched")).map((row) => row.replace(/^\d+,/, ""));
      assert.deepEqual(matches(events), matches(probelab(["convert", link({ ...keys, algorithm }), "--to", "events"])));
      assert.ok(matches(events).length > 0);
    }
  }
});

test("Rhai is loaded only for a script, whose value is exact or sampled by what it reads", async (t) => {
  const tab = await open(t, "#example=first-look");
  const isLoaded = () => tab.page.evaluate(() => performance.getEntriesByType("resource").some((own) => own.name.includes("scripts")));
  const greedy = await tab.value("expected");
  assert.equal(await isLoaded(), false);
  await tab.picker("Algorithm").selectOption("script");
  await tab.page.getByText("so its expected value is exact").waitFor();
  assert.equal(await isLoaded(), true);
  assertClose(await tab.value("expected"), greedy);
  await tab.choose("Templates", "Stochastic Balance");
  await tab.page.getByText("Your script uses o.load, so its expected value is sampled").waitFor();
  await tab.page.locator(".scoreboard").getByText("Sampled:").waitFor();
  await tab.click("Undo");
  assert.equal(await tab.field("Your script").inputValue(), template("greedy"));
});

test("prints and errors stay text, and an error is marked at its line", async (t) => {
  const tab = await open(t, `${OWN}&step=2`);
  const odd = "<b>*a* $x$ @u0 {a|b}";
  await write(tab, `fn plan(v) {\n  print("${odd}");\n  v.options\n}`);
  await tab.page.locator(".why").getByText(odd).waitFor();
  await write(tab, `fn plan(v) {\n  let a = 1;\n  throw "${odd}";\n}`);
  assert.equal(await tab.text("#script-status"), `Line 3 of the script: ${odd}`);
  assert.match(await tab.text(".source-code .wrong"), /throw/);
  await tab.page.locator(".scoreboard").getByText(odd).waitFor();
});

test("a runaway script is stopped with a message, and the page goes on", async (t) => {
  const tab = await open(t, OWN);
  for (const [body, told] of [["loop {}", /too long/], ["plan(v)", /too deep/], ['let s = "ab"; loop { s += s; }', /past the limit/], ["3", /a number/]]) {
    await write(tab, `fn plan(v) { ${body} }`);
    assert.match(await tab.text("#script-status"), told);
  }
  await write(tab, "fn plan(v) { [] }");
  await tab.page.locator(".scoreboard").getByText("earns 0.0%").waitFor();
});

test("a script is saved, travels in the link and to another example, and is compared and hunted", async (t) => {
  const [tab, text] = [await open(t, OWN), "fn plan(v) { v.options.best_first(|o| -o.w * o.p) } // é"];
  await write(tab, text);
  await tab.click("Proof");
  assert.match(await tab.text(".script .sheet"), /Theorem 4\.1.*✗.*No: \d+ constraints are violated/s);
  await tab.press("Escape");
  await tab.click("Share link");
  const shared = (await tab.field("Link").inputValue()).slice(site.length);
  const [linked, later] = [await open(t, shared), await tab.beside()];
  await tab.example("triangle");
  for (const other of [linked, later, tab]) assert.equal(await other.field("Your script").inputValue(), text);
  await later.choose("Templates", "Ranking");
  assert.equal(await (await later.beside()).field("Your script").inputValue(), text, "a template replaces nothing that is saved");
  await linked.click("Compare");
  assertClose(await linked.value("expected"), probelabJson(["compare", shared]).algorithms.script.expected.value);
  await linked.click("Search for a bad instance", "Search");
  await linked.page.getByText(/\(exact\)\. [1-9]\d* of 16 starts/).waitFor();
  // It may be as low as 1e−11.
  const [, lowest] = /Lowest ratio: (\S+)/.exec(await linked.text(".halves"));
  assert.ok(Number(lowest.replace("−", "-")) < 0.5, lowest);
});

test("a sampled script is hunted too, and the key typed last survives a reload", async (t) => {
  const tab = await open(t, OWN);
  await tab.field("Your script").fill(template("balance"));
  await tab.page.reload();
  await tab.settle();
  assert.equal(await tab.field("Your script").inputValue(), template("balance"));
  await tab.click("Compare", "Search for a bad instance", "Search");
  await tab.page.getByText(/Lowest ratio so far: about/).waitFor();
  await tab.click("Stop");
  await tab.page.getByText(/Lowest ratio: ≈ .*95% interval/).waitFor();
});

test("a challenge is scored, on a phone too", async (t) => {
  const tab = await open(t, OWN, { viewport: PHONE, hasTouch: true });
  await tab.choose("Challenges", "Save the scarce vertex");
  await tab.page.getByText("scores 0. DPGreedy").waitFor();
  await write(tab, "fn plan(v) { let list = v.options; list.reverse(); list }");
  assert.match(await tab.text("#script-status"), /scores 100, which no online policy can beat/);
  assert.deepEqual(await tab.overflow({ mayScrollDown: true }), []);
});

test("the editor keeps the indentation, and warns of a division that drops its remainder", async (t) => {
  const tab = await open(t, OWN);
  await tab.field("Your script").fill("");
  await tab.page.keyboard.type("fn plan(v) {\nif v.index / v.count > 0.3 {\nreturn v.options;\n}\n[]\n}");
  assert.equal(await tab.field("Your script").inputValue(), "fn plan(v) {\n  if v.index / v.count > 0.3 {\n    return v.options;\n  }\n  []\n}");
  await tab.page.getByText("Line 2 of the script divides whole numbers").waitFor();
});

test("--script takes the place of --algorithm, in any usual encoding", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "probelab-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "own.rhai");
  writeFileSync(file, `\ufeff${template("greedy").replaceAll("\n", "\r\n")}`, "utf16le");
  for (const [command, key] of [["run", "matching"], ["evaluate", "value"], ["worst-order", "order"], ["certify", "min_cover"]]) {
    const [own, builtIn] = [["--script", file], ["--algorithm", "greedy-probe"]].map((how) => probelabJson([command, "#example=one-chance-each", ...how]));
    assert.deepEqual(own[key], builtIn[key], command);
    assert.ok(own[key], command);
  }
  writeFileSync(file, "\ufefffn plan(v) {\n  let f = || 1; loop { let g = f; f = || g; }\n}");
  for (const command of ["run", "evaluate", "certify", "worst-order"]) {
    assert.throws(() => probelab([command, "#example=first-look", "--script", file]), /error: Line 2 of the script: plan went on too long/);
  }
});
