// Runs SCORM packages against scorm-again, which stands in for a learning management system.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { inflateRawSync } from "node:zlib";
import { check, enter, keyFor } from "./answering.mjs";
import { BINARY, serve } from "./harness.mjs";
import { browser, open } from "./suite.mjs";

const FIRST = "#assignment=first-homework";

/** It keeps the record only when it is committed, as a server would, and notes every call that fails. */
const LMS = `<!doctype html><link rel="icon" href="data:,"><script src="scorm12.js"></script><script>
  window.API = new Scorm12API({ autocommit: false, logLevel: 5 });
  API.loadFromJSON(JSON.parse(localStorage.record ?? '{"core": {"student_id": "s1234", "student_name": "S"}}'));
  window.failures = [];
  for (const method of ["LMSInitialize", "LMSGetValue", "LMSSetValue", "LMSCommit"]) {
    const call = API[method].bind(API);
    API[method] = (...words) => {
      if (window.isDown && method === "LMSCommit") return "false";
      const answer = call(...words);
      if (API.LMSGetLastError() !== "0") failures.push([method, ...words]);
      if (method === "LMSCommit") localStorage.record = JSON.stringify(API.renderCMIToJSONObject().cmi);
      return answer;
    };
  }
</script><iframe style="width: 99%; height: 740px" src="package/LAUNCH"></iframe>`;

/** The files of a zip whose headers hold their sizes. */
function* unzipped(zip) {
  for (let at = 0; zip.readUInt32LE(at) === 0x04034b50; ) {
    const nameEnd = at + 30 + zip.readUInt16LE(at + 26);
    const start = nameEnd + zip.readUInt16LE(at + 28);
    const end = start + zip.readUInt32LE(at + 18);
    yield [String(zip.subarray(at + 30, nameEnd)), inflateRawSync(zip.subarray(start, end))];
    at = end;
  }
}

/** Uploads a package, and opens it. The tab's methods then work on the frame that holds probelab. */
async function launch(t, zip) {
  const folder = mkdtempSync(join(tmpdir(), "probelab-"));
  const files = [...unzipped(zip)];
  for (const [name, bytes] of files) {
    mkdirSync(dirname(join(folder, "package", name)), { recursive: true });
    writeFileSync(join(folder, "package", name), bytes);
  }
  const manifest = readFileSync(join(folder, "package/imsmanifest.xml"), "utf8");
  const declared = [...manifest.matchAll(/<file href="(.+?)"/g)].map((match) => match[1]);
  assert.deepEqual(["imsmanifest.xml", ...declared], files.map(([name]) => name));
  writeFileSync(join(folder, "index.html"), LMS.replace("LAUNCH", manifest.match(/scormtype="sco" href="(.+?)"/)[1]));
  copyFileSync("node_modules/scorm-again/dist/scorm12.js", join(folder, "scorm12.js"));
  const address = await serve(() => folder);
  const context = await browser.newContext();
  t.after(() => context.close());
  const lms = await context.newPage();
  const faults = [];
  lms.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  const tab = Object.create(await open(t, ""));
  tab.button = (name) => tab.page.getByRole("button", { name, exact: true });
  tab.text = (selector) => tab.page.locator(selector).first().innerText();
  async function visit() {
    await lms.goto(address);
    await lms.frameLocator("iframe").frameLocator("iframe").locator(".view").waitFor();
    tab.page = lms.frames().at(-1);
    await tab.settle();
  }
  await visit();
  async function record() {
    assert.deepEqual([faults, await lms.evaluate("failures")], [[], []]);
    const { core, suspend_data: data } = JSON.parse(await lms.evaluate("localStorage.record"));
    // scorm-again would accept more.
    assert.ok(data.length <= 4096);
    return [core.exit, core.lesson_status, core.score.raw];
  }
  return { lms, tab, visit, record };
}

const packageOf = (assignment) =>
  execFileSync(BINARY, ["assignment", assignment, "--to", "scorm", "--page", "dist/probelab.html"], { maxBuffer: 1 << 28 });

test("each answer is committed at once, and the work comes back from the LMS alone", async (t) => {
  const { lms, tab, visit, record } = await launch(t, packageOf(FIRST));
  assert.deepEqual(await record(), ["suspend", "incomplete", ""]);
  const scores = [];
  for (const [at, question] of keyFor(FIRST, "s1234").entries()) {
    await enter(tab, question);
    await check(tab, "✓ Right");
    scores.push(await record());
    if (at === 1) {
      await lms.evaluate(() => Object.keys(localStorage).filter((key) => key !== "record").forEach((key) => localStorage.removeItem(key)));
      await visit();
      assert.match(await tab.text(".who"), /^s1234 · 4 of 10 marks/);
    } else {
      await tab.page.locator(".outcome .last button").click();
      await tab.settle();
    }
  }
  const underWay = ["20.00", "40.00", "60.00", "90.00"].map((score) => ["suspend", "incomplete", score]);
  assert.deepEqual(scores, [...underWay, ["suspend", "completed", "100.00"]]);
});

test("the longest assignment stays within 4,096 characters, and a refused commit is reported", async (t) => {
  const lessons = "theorem-4-1 theorem-4-6 lp-new theorem-7 theorem-6-2 ranking adwords model conjecture-4-1 the-limit b-matching secretary patience prophet-inequality water-filling";
  const file = join(mkdtempSync(join(tmpdir(), "probelab-")), "long.json");
  writeFileSync(file, JSON.stringify({ title: "Long", questions: lessons.split(" ").map((lesson) => ({ task: `${lesson}/assemble` })) }));
  const { lms, tab, record } = await launch(t, packageOf(file));
  for (const [at, question] of keyFor(file, "s1234").entries()) {
    await lms.evaluate(`window.isDown = ${at === 3}`);
    await enter(tab, question, (control) => control.dispatchEvent("click"));
    await check(tab, "✓ Right");
    assert.equal(await tab.page.getByText("did not accept your last answer").count(), Number(at === 3));
    await tab.page.locator(".outcome .last button").click();
    await tab.settle();
  }
  assert.deepEqual(await record(), ["suspend", "completed", "100.00"]);
});

for (const [source, options] of [["the site", {}], ["the single file", { address: pathToFileURL(resolve("dist/probelab.html")).href }]]) {
  test(`${source} makes a package that runs`, async (t) => {
    const lecturer = await open(t, "#homework", options);
    await lecturer.page.locator(".tile").click();
    const { tab, record } = await launch(t, await lecturer.download(() => lecturer.click("SCORM package")));
    await tab.click("Question 3: not started");
    // A script needs the module that is loaded late.
    await tab.page.getByText("Decide by a script instead").click();
    await tab.click("Fill in its decisions");
    await check(tab, "is below the target");
    assert.deepEqual(await record(), ["suspend", "incomplete", "0.00"]);
  });
}
