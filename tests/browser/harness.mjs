// Serves the release build under a sub-path and opens it in Chromium. A page that logs an error or asks another origin
// for anything fails its test.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { homedir } from "node:os";
import { extname, join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { findBrowser } from "./find-browser.mjs";

export const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 844 };
export const PROJECTORS = [{ width: 1024, height: 768 }, { width: 1280, height: 720 }, { width: 1920, height: 1080 }];
/** The algorithms that run.test.mjs steps through. classics.test.mjs takes all the others. */
export const ONLINE = ["stochastic-greedy", "greedy-probe", "dp-greedy", "secretary", "lp-rounding", "attenuated-rounding", "ranking"];
export const BINARY = process.env.PROBELAB ?? join(process.env.CARGO_TARGET_DIR ?? "target", "release/probelab");
export const TOOLS_PYTHON = join(process.env.PROBELAB_TOOLS ?? join(homedir(), ".cache/probelab"), "venv/bin/python");

const PREFIX = "/course/notes/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };

export function probelab(words, input) {
  return execFileSync(BINARY, words, { input, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}

export const probelabJson = (words, input) => JSON.parse(probelab([...words, "--json"], input));

/** A link made as any other program would make it. */
export const link = (keys) => `#v1=${deflateSync(JSON.stringify(keys)).toString("base64url")}`;

export function assertClose(found, wanted) {
  assert.ok(Math.abs(found - wanted) <= 1e-6 * Math.max(1, Math.abs(wanted)), `${found} is not ${wanted}`);
}

/**
 * `folder` says where the files are at each request. Without one, the server drops the connection. With
 * `isCompressed` it sends gzip, as a real host does. It then compresses each file only once, so the files must not change.
 */
export async function serve(folder = () => "dist/site", { isCompressed = false } = {}) {
  const compressed = new Map();
  function send(response, name, body) {
    response.setHeader("content-type", TYPES[extname(name)] ?? "application/octet-stream");
    if (!isCompressed) return response.end(body);
    if (!compressed.has(name)) compressed.set(name, gzipSync(body));
    response.setHeader("content-encoding", "gzip").end(compressed.get(name));
  }
  const server = createServer((request, response) => {
    if (!folder()) return response.destroy();
    const { pathname } = new URL(request.url, "http://localhost");
    const name = pathname.startsWith(PREFIX) ? pathname.slice(PREFIX.length) || "index.html" : "missing";
    readFile(join(folder(), name)).then(
      (body) => send(response, name, body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  server.unref();
  return `http://127.0.0.1:${server.address().port}${PREFIX}`;
}

/** One tab, and the things that tests do with it. */
class Tab {
  constructor(page, site) {
    Object.assign(this, { page, site, faults: [] });
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("request", (request) => {
      if (![site, "blob:", "data:"].some((start) => request.url().startsWith(start))) this.faults.push(request.url());
    });
  }

  async go(fragment) {
    await this.page.goto(this.site + fragment);
    await this.settle();
  }

  /** Another tab of the same browser profile. */
  async beside(fragment = "") {
    const tab = new Tab(await this.page.context().newPage(), this.site);
    tab.faults = this.faults;
    await tab.go(fragment);
    return tab;
  }

  /** Waits until the view shows the answer to its current question. */
  async settle() {
    await this.page.locator(".view").waitFor();
    await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    await this.page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
  }

  button = (name) => this.page.getByRole("button", { name, exact: true });
  field = (name) => this.page.getByRole("textbox", { name, exact: true });
  picker = (name) => this.page.getByRole("combobox", { name, exact: true });
  text = (selector) => this.page.locator(selector).first().innerText();
  /** The shape of a vertex in the graph, such as u0 or v2. */
  vertex = (token) => this.page.locator(`.graph [data-is=${token}] > :first-child`);

  async click(...names) {
    for (const name of names) await this.button(name).click();
    await this.settle();
  }

  /** An item of a menu at the top. A phone has one menu for all. */
  async choose(menu, item) {
    await this.button(menu).or(this.button("Menu")).last().click();
    await this.page.locator(".sheet .item > span", { hasText: item }).first().click();
    await this.settle();
  }

  /** Opens an example from the gallery. */
  async example(title) {
    await this.choose("File", "Examples");
    await this.page.locator(".tile .strong", { hasText: title }).first().click();
    await this.settle();
  }

  async type(name, text) {
    await this.field(name).fill(text);
    await this.press("Enter");
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settle();
  }

  async centre(locator) {
    const box = await locator.boundingBox();
    return [box.x + box.width / 2, box.y + box.height / 2];
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 6 });
    await this.page.mouse.up();
    await this.settle();
  }

  /** A headline number, once it is known. */
  async value(name) {
    return Number(await this.page.locator(`[data-quantity="${name}"][data-value]`).first().getAttribute("data-value"));
  }

  async download(start) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), start()]);
    return readFile(await file.path());
  }

  /** The instance on screen, as Export saves it. */
  async instance() {
    return JSON.parse(await this.download(() => this.choose("File", "Graph as JSON")));
  }

  async pick(name, content) {
    await this.page.locator("#file-picker").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  /** Presses Page Down until nothing changes, and gives the text of each screen to `look`. */
  async clickThrough(look) {
    const read = () => this.page.evaluate(() => [...document.querySelectorAll(".deck-bar p, .view")].map((part) => part.innerText).join("\n"));
    for (let last, screen; (screen = await read()) !== last; last = screen) {
      await look(screen);
      await this.press("PageDown");
    }
  }

  /** The sizes of the narration and of the smallest text, subscripts aside, as they would be on 720 lines. */
  textSizes() {
    return this.page.evaluate(() => {
      const size = (element) => {
        const scale = element instanceof SVGElement ? element.ownerSVGElement.getScreenCTM().a : 1;
        return Math.round((10 * scale * parseFloat(getComputedStyle(element).fontSize) * 720) / Math.min(innerHeight, (innerWidth * 720) / 1024)) / 10;
      };
      const isScript = (element) => element.closest("sub, sup, tspan, mfrac, :is(msub, msup, msubsup, munder, mover, munderover) > :not(:first-child)");
      const hasText = (element) => [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
      const texts = [...document.querySelectorAll(".deck-bar *, .view *")].filter((own) => hasText(own) && own.checkVisibility() && !isScript(own));
      const least = texts.reduce((a, b) => (size(b) < size(a) ? b : a));
      return { narration: size(document.querySelector(".narration, .sentence")), smallest: size(least), where: least.textContent };
    });
  }

  /** What scrolls or is cut off that should not be. */
  overflow({ mayScrollDown = false } = {}) {
    return this.page.evaluate((mayScrollDown) => {
      const boxes = [document.documentElement, ...document.querySelectorAll(".column, .card, .formula")];
      const isOver = (box) =>
        box.scrollWidth > box.clientWidth + 1 ||
        (!mayScrollDown && !box.matches(".formula, .why") && box.scrollHeight > box.clientHeight + 1);
      return boxes.filter(isOver).map((box) => `${box.className || box.tagName}: ${box.innerText.slice(0, 40)}`);
    }, mayScrollDown);
  }
}

export async function launch(executablePath = findBrowser("chromium")) {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const [site, browser] = await Promise.all([serve(), chromium.launch({ executablePath, args })]);

  /** Opens a link in a new browser profile. `before` runs in the page ahead of its own scripts. */
  async function open(fragment = "", { before, address = site, ...options } = {}) {
    const context = await browser.newContext({ viewport: LAPTOP, reducedMotion: "reduce", serviceWorkers: "block", ...options });
    context.setDefaultTimeout(Number(process.env.TIMEOUT ?? 120_000));
    if (before) await context.addInitScript(before);
    const tab = new Tab(await context.newPage(), address);
    await tab.go(fragment);
    return tab;
  }
  return { site, browser, open };
}
