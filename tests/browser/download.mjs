// What a visitor downloads, for the test of its size and for the benchmark.
import { gzipSync } from "node:zlib";

/** The files that the page asks for during a step in Run and a step of a walkthrough, each with its gzipped size. */
export async function downloadsOfRunAndProofs(browser, site) {
  const context = await browser.newContext({ serviceWorkers: "block" });
  const [page, urls] = [await context.newPage(), new Set()];
  context.on("request", (request) => request.url().startsWith(site) && urls.add(request.url()));
  await page.goto(site);
  await page.getByText("Next →").click();
  await page.locator("[data-quantity=lp-new][data-value]").waitFor();
  await page.evaluate(() => (location.hash = "example=first-look&view=proofs&lesson=theorem-4-1&at=lp&case=0"));
  await page.locator("math").first().waitFor();
  await page.evaluate(() => document.fonts.ready);
  await context.close();
  const measure = async (url) => ({ url, bytes: gzipSync(await (await fetch(url)).arrayBuffer()).length });
  return Promise.all([...urls].map(measure));
}
