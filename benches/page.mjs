// The release build in Chromium: node benches/page.mjs [FILE]. PARTS=solving,editing,stepping,scripting,saving,marking,loading picks parts.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { downloadsOfRunAndProofs } from "../tests/browser/download.mjs";
import { launch, probelab, probelabJson, serve } from "../tests/browser/harness.mjs";

const { browser, open, site } = await launch();
const generated = (flags) => probelab(["generate", "random", ...flags.split(" ")]);
const given = process.argv.slice(2).map((path) => [basename(path), probelab(["convert", path, "--to", "json"])]);
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const spread = (times) => [0.5, 0.9, 1].map((share) => times.toSorted((a, b) => a - b)[Math.round(share * (times.length - 1))].toFixed(1));
const isWanted = (part) => process.env.PARTS?.split(",").includes(part) ?? true;

function table(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}

/** Runs in the page. Keeps what is sent to workers, and the main thread's long tasks. */
function watch() {
  const post = Worker.prototype.postMessage;
  Object.assign(window, { requests: [], longest: 0 });
  Worker.prototype.postMessage = function (message) {
    if (message.tag) window.requests.push(message);
    post.call(this, message);
  };
  const note = (tasks) => (window.longest = Math.max(window.longest, ...tasks.getEntries().map((task) => task.duration)));
  new PerformanceObserver(note).observe({ type: "longtask" });
}

const longest = async (tab) => (await tab.page.evaluate(() => window.longest)) || "under 50";

async function show(text) {
  const tab = await open("#example=first-look", { before: watch });
  await tab.value("opt");
  await tab.page.evaluate(() => (window.longest = 0));
  // Handing the text itself to Playwright would be a long task of its own.
  writeFileSync("dist/bench.json", text);
  await tab.page.locator("#file-picker").setInputFiles("dist/bench.json");
  await tab.page.locator(".toolbar h2", { hasText: "A first look" }).waitFor({ state: "detached" });
  await tab.settle();
  return tab;
}

/** Repeats the page's own request for a value on a worker of its own, while nothing else runs. */
async function alone(text, name) {
  const tab = await show(text);
  await tab.value(name);
  await tab.click("Proofs");
  await tab.page.waitForTimeout(4000);
  const seconds = await tab.page.evaluate(async (name) => {
    const { document } = window.requests.findLast((request) => request.document.length > 0);
    // Run asks for these three values first, in this order.
    const request = window.requests.filter(({ tag }) => tag === "ComputeMeasure")[["lp-old", "lp-new", "opt"].indexOf(name)];
    const [worker, times] = [window.probelab.startWorker(), []];
    // The browser optimises code only once it has run for a while, which nine short solves do not reach.
    for (const end = performance.now() + 1000; times.length < 9 || performance.now() < end; ) {
      const start = performance.now();
      worker.postMessage({ ...request, document: times.length ? new Uint8Array() : document });
      await new Promise((resolve) => (worker.onmessage = ({ data }) => data.is_final && resolve()));
      times.push((performance.now() - start) / 1e3);
    }
    return [Math.min(...times.slice(0, 9)), Math.min(...times)];
  }, name);
  const bytes = await tab.page.workers().at(-1).evaluate("wasm_bindgen.initSync().memory.buffer.byteLength");
  await tab.page.context().close();
  const native = [0, 1, 2].map(() => probelabJson(["bounds", "-", "--only", name, "--timing", "--threads", "1"], text)[name]);
  const least = Math.min(...native.map((answer) => answer.seconds));
  return [native[0].method, ...seconds.map((own) => `${own.toPrecision(2)} (${(own / least).toFixed(1)}×)`), (bytes / 1e6).toFixed(0)];
}

async function solving() {
  table("In a worker", "Answer", "Seconds (over native), least of nine", "Least in a second", "Worker's MB");
  const shapes = Object.entries(JSON.parse(readFileSync("benches/shapes.json"))).map(([name, flags]) => [name, generated(flags)]);
  for (const [name, text] of [...shapes, ...given]) row(`LP-new, ${name}`, ...(await alone(text, "lp-new")));
  for (const [size, patience] of [[5, 2], [10, 1]]) {
    const text = generated(`--size ${size} --density 1 --patience ${patience} --weights edge`);
    row(`Adaptive OPT, ${size}×${size} complete, ℓ = ${patience}`, ...(await alone(text, "opt")));
  }
}

/** After a short `pause` the slow values have just been asked for, and after a long one they are being worked out. */
async function editing(pause) {
  const tab = await show(generated("--size 10 --density 1 --patience 3"));
  // Finding an element by its role would be a long task of Playwright's own.
  await tab.page.locator(".toolbar .edit").click();
  const times = [];
  for (let edit = 1; edit <= 21; edit++) {
    await tab.page.waitForTimeout(pause);
    times.push(await tab.page.locator(".margin input").first().evaluate(async (input, weight) => {
      const values = () => ["lp-old", "lp-new"].map((name) => document.querySelector(`[data-quantity=${name}]`)?.dataset.value);
      const [before, start] = [values(), performance.now()];
      input.value = weight;
      input.dispatchEvent(new Event("change", { bubbles: true }));
      while (!values().every((value, at) => value && value !== before[at])) await new Promise(requestAnimationFrame);
      await scheduler.postTask(() => {}, { priority: "user-blocking" });
      return performance.now() - start;
    }, 20 + edit));
  }
  row(`An edit every ${pause} ms on a complete 10×10, to both LP bounds`, ...spread(times), await longest(tab));
  await tab.page.context().close();
}

/** Runs in the page. Times up to 61 moves through the run, one a frame, each of which changes the step. */
async function move(kind) {
  const [scrub, times] = [document.querySelector(".scrub"), []];
  const count = Math.min(61, scrub.max);
  for (let done = 1; done <= count; done++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    if (kind === "scrub") scrub.value = (scrub.max * done) / count;
    scrub.dispatchEvent(kind === "step" ? new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }) : new InputEvent("input", { bubbles: true }));
    // A task queued from a frame's callback runs once the main thread has laid out and painted that frame.
    await scheduler.postTask(() => {}, { priority: "user-blocking" });
    times.push(performance.now() - start);
  }
  return times;
}

async function stepping(name, text) {
  const tab = await show(text);
  for (const algorithm of ["stochastic-greedy", "dp-greedy", "lp-rounding"]) {
    await tab.page.locator("select[aria-label=Algorithm]").selectOption(algorithm);
    await tab.settle();
    await Promise.all(["lp-old", "lp-new", "opt", "expected"].map((quantity) => tab.value(quantity)));
    for (const kind of ["step", "scrub"]) {
      row(`A ${kind}, ${name}, ${algorithm}`, ...spread(await tab.page.evaluate(move, kind)), await longest(tab));
      await tab.press("Home");
    }
  }
  await tab.page.context().close();
}

/** From a key in the editor to the exact value, which includes the editor's pause. */
async function scripting() {
  const [tab, times] = [await show(generated("--size 6 --density 1 --patience 2")), []];
  const start = performance.now();
  await tab.page.locator("select[aria-label=Algorithm]").selectOption("script");
  await tab.page.locator("#script-status", { hasText: "exact" }).waitFor();
  await tab.value("expected");
  row("Choosing Your own on a complete 6×6, to its exact value, with loading Rhai", (performance.now() - start).toFixed(0), "", "", await longest(tab));
  for (let edit = 1; edit <= 9; edit++) {
    times.push(await tab.page.locator(".source-code textarea").evaluate(async (area, skipped) => {
      const value = () => document.querySelector("[data-quantity=expected]")?.dataset.value;
      const [before, start] = [value(), performance.now()];
      area.value = `fn plan(v) { v.options.filter(|o| o.id != "u${skipped}").best_first(|o| o.w * o.p) }`;
      area.dispatchEvent(new InputEvent("input", { bubbles: true }));
      while (!value() || value() === before) await new Promise(requestAnimationFrame);
      return performance.now() - start;
    }, 1 + (edit % 6)));
    await tab.page.waitForTimeout(1000);
  }
  row("A key in a script on that 6×6, to its exact value", ...spread(times), await longest(tab));
  await tab.page.context().close();
}

/** Hiding the page saves at once, which times the saving apart from the edit. */
async function saving(size, density) {
  const text = generated(`--size ${size} --density ${density}`);
  const [tab, times] = [await show(text), []];
  await tab.click("Edit graph");
  for (let edit = 1; edit <= 9; edit++) {
    await tab.page.waitForTimeout(2000);
    times.push(await tab.field("Title").evaluate((input, title) => {
      input.value = title;
      input.dispatchEvent(new Event("change", { bubbles: true }));
      const start = performance.now();
      dispatchEvent(new Event("pagehide"));
      return performance.now() - start;
    }, `Edit ${edit}`));
  }
  const isSaved = await tab.page.evaluate(() => Object.values(localStorage).some((record) => record.includes("Edit 9")));
  row(`Saving ${JSON.parse(text).edges.length} edges${isSaved ? "" : ", which did not fit"}`, ...spread(times), await longest(tab));
  await tab.page.context().close();
}

/** 300 students with right answers to an assignment's questions, from choosing the files to the table. */
async function marking(name, assignment) {
  const handIn = (_, at) => {
    const key = probelabJson(["assignment", "-", "--to", "key", "--student", `s${at}`], assignment);
    const answers = key.questions.map(({ task, answer }) => ({ task, answer, attempts: 1 }));
    const file = { probelab: "hand-in", version: 1, assignment: key.assignment, student: key.student, answers };
    return { name: `${at}.json`, mimeType: "application/json", buffer: Buffer.from(JSON.stringify(file)) };
  };
  const [files, times] = [Array.from({ length: 300 }, handIn), []];
  const tab = await open("#homework", { before: watch });
  await tab.pick("assignment.json", assignment);
  for (let run = 0; run < 5; run++) {
    const start = performance.now();
    await tab.page.locator("#file-picker").setInputFiles(files);
    await tab.page.getByText("300 students in the table").waitFor();
    times.push(performance.now() - start);
    await tab.click("Clear the list");
  }
  row(`Marking 300 files, ${name}`, ...spread(times), await longest(tab));
  await tab.page.context().close();
}

/** From opening the address with an empty cache until the first step is on screen, at 10 Mbit/s and 40 ms a round trip. */
async function firstStep(address) {
  const context = await browser.newContext();
  const page = await context.newPage();
  const network = await context.newCDPSession(page);
  await network.send("Network.enable");
  await network.send("Network.emulateNetworkConditions", { offline: false, latency: 40, downloadThroughput: 10e6 / 8, uploadThroughput: -1 });
  await page.goto(address, { waitUntil: "commit" });
  const milliseconds = await page.evaluate(async () => {
    const next = () => [...document.querySelectorAll("button")].find((button) => button.textContent === "Next →" && !button.disabled);
    while (!next()) await new Promise(requestAnimationFrame);
    next().click();
    while (!document.querySelector(".count")?.textContent.startsWith("step 1 of")) await new Promise(requestAnimationFrame);
    await scheduler.postTask(() => {}, { priority: "user-blocking" });
    return performance.now();
  });
  await context.close();
  return milliseconds;
}

async function loading() {
  const [address, times] = [await serve(undefined, { isCompressed: true }), []];
  // The server compresses the files during this first visit.
  await firstStep(address);
  for (let visit = 1; visit <= 9; visit++) times.push(await firstStep(address));
  row("A first visit at 10 Mbit/s, to the first step", ...spread(times), "");
  const bytes = (await downloadsOfRunAndProofs(browser, site)).reduce((sum, file) => sum + file.bytes, 0);
  console.log(`\nRun and Proofs download ${(bytes / 1e3).toFixed(0)} kB gzipped, fonts included.`);
}

if (isWanted("solving")) await solving();
table("Milliseconds", "Median", "Nine in ten", "Worst", "Longest task since opening");
if (isWanted("editing")) for (const pause of [300, 1500]) await editing(pause);
// 12×12 is the largest complete graph whose edges are drawn one by one.
const small = [12, 30].map((size) => [`${size}×${size} complete`, generated(`--size ${size} --density 1`)]);
if (isWanted("stepping")) for (const [name, text] of [...small, ...given]) await stepping(name, text);
if (isWanted("scripting")) await scripting();
if (isWanted("saving")) for (const size of [100, 316, 1000]) await saving(size, 0.1);
if (isWanted("marking")) {
  await marking("first-homework", readFileSync("static/assignments/first-homework.json", "utf8"));
  await marking("15 questions on graphs", readFileSync("tests/homework-1/graphs.json", "utf8"));
}
if (isWanted("loading")) await loading();
await browser.close();
