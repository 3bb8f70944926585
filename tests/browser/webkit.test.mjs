// Safari's engine, through WebKitGTK's WebDriver. Playwright drives only a build of its own.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { assertClose, serve } from "./harness.mjs";

const isMissing = ["WebKitWebDriver", "xvfb-run"].some((name) => spawnSync("which", [name]).status !== 0);

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function until(what, attempt) {
  for (let tries = 0; tries < Number(process.env.TIMEOUT ?? 120_000) / 100; tries++) {
    const found = await attempt().catch(() => null);
    if (found) return found;
    await pause(100);
  }
  assert.fail(`never came: ${what}`);
}

async function startWebKit(t) {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["--auto-servernum", "WebKitWebDriver", `--port=${port}`], { detached: true, stdio: "ignore" });
  t.after(() => process.kill(-driver.pid));
  async function ask(path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, body && { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, JSON.stringify(value));
    return value;
  }
  await until("the driver", () => ask("/status"));
  const { sessionId } = await ask("/session", { capabilities: {} });
  return (path, body) => ask(`/session/${sessionId}${path}`, body);
}

test("WebKit runs, lights, drags and presents", { skip: isMissing && "needs webkit2gtk-driver and xvfb" }, async (t) => {
  const [site, send] = await Promise.all([serve(), startWebKit(t)]);
  const run = (script, ...args) => send("/execute/sync", { script: `return (${script})(...arguments)`, args });
  const text = (selector) => until(selector, () => run((own) => document.querySelector(own).textContent, selector));
  const centre = (selector) => until(selector, () => run((own) => {
    const box = document.querySelector(own).getBoundingClientRect();
    return { type: "pointerMove", duration: 50, x: Math.round(box.x + box.width / 2), y: Math.round(box.y + box.height / 2) };
  }, selector));
  const mouse = (...actions) => send("/actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
  const [down, up] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));
  const pageDown = () => send("/actions", { actions: [{ type: "key", id: "keys", actions: ["keyDown", "keyUp"].map((type) => ({ type, value: "\uE00F" })) }] });

  await send("/url", { url: `${site}#example=first-look` });
  assertClose(Number(await until("the LP", () => run(() => document.querySelector("[data-quantity=lp-new]").dataset.value))), 11.4);

  const ring = ".graph [data-is=u0] > :first-child";
  const stroke = () => run((own) => parseFloat(getComputedStyle(document.querySelector(own)).strokeWidth), ring);
  const plain = await stroke();
  await mouse(await centre(ring));
  await until("the highlight", async () => (await stroke()) > plain);

  const from = await centre(".timeline [data-is=v0] > rect");
  await mouse(from, down, { ...from, x: from.x - 20 }, { ...from, x: from.x + 40 }, up);
  await until("the new time", async () => (await text(".timeline")).includes("1.00"));
  assert.equal(await run(() => String(getSelection())), "");

  await send("/url", { url: `${site}#deck=first-lesson` });
  assert.match(await text(".deck-bar"), /1 \/ \d+ The model/);
  await text(".goal");
  // Teach is the second menu, and Present is its first item.
  await mouse(await centre(".tools .menu + .menu > button"), down, up);
  await mouse(await centre(".sheet .item"), down, up);
  // The larger type comes with an effect, just after the first passage is drawn.
  await text(":root.presenting .narration");
  const first = await text(".narration");
  assert.ok(await run(() => parseFloat(getComputedStyle(document.querySelector(".narration")).fontSize) >= 16));
  await pageDown();
  await until("the next passage", async () => (await text(".narration")) !== first);
});
