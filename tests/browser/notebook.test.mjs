// show() in a real JupyterLab, with the package that `make package` installs.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { TOOLS_PYTHON, probelabJson } from "./harness.mjs";
import { browser } from "./suite.mjs";

const CELLS = [
  'import probelab\ninstance = probelab.Instance.example("first-look")\ninstance.show("ranking", seed=5)',
  "instance.run(lambda v: sorted(v.options, key=lambda o: -o.w * o.p), seed=3).show()",
];

/** Starts a server on loopback in a new folder with one notebook. */
async function startLab(t) {
  const folder = mkdtempSync(join(tmpdir(), "probelab-"));
  const cells = CELLS.map((source, at) => ({ id: `cell-${at}`, cell_type: "code", source, metadata: {}, outputs: [], execution_count: null }));
  const metadata = { kernelspec: { name: "python3", display_name: "Python 3" } };
  const notebook = join(folder, "show.ipynb");
  writeFileSync(notebook, JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }));
  const own = Object.fromEntries(["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"].map((name) => [name, join(folder, `.${name}`)]));
  const quiet = ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate", "--LabApp.extension_manager=readonly"];
  const words = ["-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser", ...quiet, ...(process.getuid?.() === 0 ? ["--allow-root"] : [])];
  const lab = spawn(TOOLS_PYTHON, words, { cwd: folder, env: { ...process.env, ...own, PYTHONPATH: resolve("target/python") } });
  const ended = once(lab, "exit");
  t.after(async () => {
    lab.kill();
    await ended;
    rmSync(folder, { recursive: true });
  });
  let log = "";
  return new Promise((started, failed) => {
    ended.then(() => failed(new Error(log)));
    lab.stderr.on("data", (text) => {
      const [, origin, token] = (log += text).match(/(http:\/\/127\.0\.0\.1:[1-9]\d*)\/lab(\?token=\w+)\s/) ?? [];
      if (origin) started({ origin, address: `${origin}/lab/tree/show.ipynb${token}`, notebook });
    });
  });
}

test("show() steps through a run in JupyterLab, with no network, and the saved notebook does not hold the page", async (t) => {
  const { origin, address, notebook } = await startLab(t);
  const context = await browser.newContext({ viewport: { width: 1500, height: 1700 } });
  t.after(() => context.close());
  context.setDefaultTimeout(120_000);
  const [page, elsewhere] = [await context.newPage(), []];
  const isLocal = (url) => [origin, "blob:", "data:"].some((start) => url.href.startsWith(start));
  await context.route((url) => !isLocal(url), (route) => elsewhere.push(route.request().url()) && route.abort());
  await page.goto(address);
  await page.waitForFunction(() => window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === "idle");
  const command = (name) => page.evaluate((name) => window.jupyterapp.commands.execute(name).then(() => {}), name);
  await command("notebook:run-all-cells");
  for (const [at, [algorithm, seed]] of [["ranking", "5"], ["greedy-probe", "3"]].entries()) {
    const frame = page.locator(".jp-Cell").nth(at).frameLocator("iframe[title=probelab]");
    await frame.getByRole("button", { name: "Next →" }).click();
    await page.keyboard.press("End");
    const { value } = probelabJson(["run", "#example=first-look", "--algorithm", algorithm, "--seed", seed]);
    assert.ok(value > 0);
    await frame.locator(`[data-quantity=matching][data-value="${value}"]`).waitFor();
  }
  // This number comes from a worker.
  await page.frameLocator("iframe[title=probelab]").first().locator("[data-quantity=opt][data-value]").waitFor({ state: "attached" });
  await command("docmanager:save");
  const saved = readFileSync(notebook, "utf8");
  assert.equal(saved.match(/widget-view/g).length, 2);
  assert.ok(saved.length < 5_000, `${saved.length} bytes`);
  assert.deepEqual(elsewhere, []);
});
