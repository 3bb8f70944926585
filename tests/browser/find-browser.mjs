// Finds an installed browser. As a command it prints the path, or fails. $CHROMIUM and $FIREFOX override the search.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const COMMANDS = {
  chromium: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
  firefox: ["firefox-esr", "firefox"],
};
const APPLICATIONS = {
  chromium: ["Chromium.app/Contents/MacOS/Chromium", "Google Chrome.app/Contents/MacOS/Google Chrome"],
  firefox: ["Firefox.app/Contents/MacOS/firefox"],
};

/** `preferred` are other commands to try first. */
export function findBrowser(name, preferred = []) {
  const onPath = [...preferred, ...COMMANDS[name]].flatMap((command) => process.env.PATH.split(delimiter).map((folder) => join(folder, command)));
  const installed = APPLICATIONS[name].map((path) => join("/Applications", path));
  return process.env[name.toUpperCase()] ?? [...onPath, ...installed].find(existsSync);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const path = findBrowser(process.argv[2]);
  console.log(path ?? "");
  process.exitCode = path ? 0 : 1;
}
