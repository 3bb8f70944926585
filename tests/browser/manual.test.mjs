// The manual's commands run, its examples and links open, and what it names exists.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { BINARY, probelabJson } from "./harness.mjs";
import { open } from "./suite.mjs";

const PAGES = ["README.md", ...readdirSync("docs").filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`)];
const read = (path) => readFileSync(path, "utf8");

function found(pattern, pages = PAGES) {
  const all = pages.flatMap((page) => [...read(page).matchAll(pattern)].map((match) => ({ page, text: match[1] })));
  assert.ok(all.length > 0, `nothing matches ${pattern}`);
  return all;
}

test("the manual's commands run", (t) => {
  const cwd = mkdtempSync(join(tmpdir(), "probelab-"));
  t.after(() => rmSync(cwd, { recursive: true }));
  const env = { ...process.env, PATH: dirname(resolve(BINARY)) + delimiter + process.env.PATH };
  const commands = found(/```sh\n(.*?)```/gs).flatMap(({ text }) => text.match(/^probelab .*/gm) ?? []);
  assert.ok(commands.length > 0);
  for (const text of commands) {
    const printed = execFileSync("sh", ["-c", text], { cwd, env, encoding: "utf8" });
    assert.match(text.includes(" > ") ? read(join(cwd, text.split(" > ")[1])) : printed, /\d/, text);
    assert.doesNotMatch(printed, /^unavailable/im, text);
  }
});

test("the manual's sample files open, and those of the one shop are the same graph", () => {
  const samples = found(/```(?:json|csv)\n(.*?)```/gs).map(({ text }) => ({ text, opt: probelabJson(["bounds", "-", "--arrival", "iid"], text).opt.value }));
  for (const { text, opt } of samples) assert.ok(opt > 0, text);
  const values = samples.filter(({ text }) => text.includes("One shop")).map(({ opt }) => opt);
  assert.deepEqual(values, [values[0], values[0]]);
});

test("the manual's script is the algorithm that it says", () => {
  const [{ text }] = found(/```rhai\n(.*?)```/gs);
  const value = (...how) => probelabJson(["evaluate", "#example=every-bound-differs", ...how], text).value;
  assert.equal(value("--script", "-"), value("--algorithm", "greedy-probe"));
});

test("the manual's links open what they name", async (t) => {
  const tab = await open(t);
  for (const { page, text } of found(/\]\((.+?)\)/g).filter(({ text }) => !text.startsWith("https:"))) {
    const [path, fragment] = text.split("#");
    if (!path.startsWith("http:")) {
      assert.ok(existsSync(join(dirname(page), path)), text);
      continue;
    }
    await tab.go(`#${fragment}`);
    assert.equal(await tab.page.getByRole("alert").count(), 0, text);
    const keys = new URLSearchParams(fragment);
    if (!keys.has("lesson")) continue;
    const script = read(`src/course/walkthroughs/${keys.get("lesson").replaceAll("-", "_")}.txt`) + read("src/course/steps/shared.txt");
    assert.ok((await tab.text(".telling h2")).includes(script.match(new RegExp(`^== ${keys.get("at")} \\| (.*)`, "m"))[1]), text);
  }
});

test("every quotation of the counterexample's figures agrees with the manual's table", () => {
  const [mean, , ratio] = read("docs/counterexample.md").match(/^.*which the page and the README quote.*/m)[0].split("|").slice(4).map((cell) => cell.trim());
  const files = ["src", "static/decks"].flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  const quoting = ["README.md", ...files.filter((path) => /\.(rs|txt|json)$/.test(path))];
  for (const { page, text } of found(/\b(0\.631\d)\b/g, quoting)) assert.equal(text, ratio, page);
  for (const { page, text } of found(/\b(640\.6\d)\b/g, quoting)) assert.equal(text, mean, page);
});

test("the files that the manual names, and the tests in the paper's table, exist", () => {
  const files = ["src", "tests"].flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  const source = files.filter((path) => path.endsWith(".rs")).map(read).join();
  for (const { text } of found(/`(\w+\/[\w/]+\.rs)`/g)) assert.ok(existsSync(text) || existsSync(join("src", text)), text);
  for (const { text } of found(/`([a-z\d]+(?:_[a-z\d]+)+)`/g, ["docs/paper.md"])) assert.ok(source.includes(`fn ${text}(`), text);
});
