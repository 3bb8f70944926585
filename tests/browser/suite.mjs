// Ties the harness to node:test: one browser for each file, and a fresh profile for each tab.
import assert from "node:assert/strict";
import { after } from "node:test";
import { findBrowser } from "./find-browser.mjs";
import { launch } from "./harness.mjs";

// The shell has the same engine, but builds no toolbar for each new profile, which nearly halves a short test.
const session = await launch(findBrowser("chromium", ["chromium-headless-shell"]));
after(() => session.browser.close());

export const { browser, site } = session;

/** Opens a tab that is closed, and checked for faults, when the test ends. */
export async function open(t, fragment, options) {
  const tab = await session.open(fragment, options);
  t.after(async () => {
    await tab.page.context().close();
    assert.deepEqual(tab.faults, []);
  });
  return tab;
}
