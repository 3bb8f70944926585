// Packs the built site into one HTML file that needs no server: node scripts/single-file.mjs SITE OUTPUT
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const [site, output] = process.argv.slice(2);
/** @type {{ script: string[], style: string[] }} */
const hashes = { script: [], style: [] };

/** @param {string} name */
const read = (name) => readFileSync(join(site, name));

/**
 * The policy allows an inline element by its hash.
 * @param {"script" | "style"} tag
 * @param {string} attributes
 * @param {string} text
 */
function inline(tag, attributes, text) {
  hashes[tag].push(`'sha256-${createHash("sha256").update(text).digest("base64")}'`);
  return `<${tag}${attributes}>${text}</${tag}>`;
}

/** A file as www/boot.js looks for it. @param {string} name */
function packed(name) {
  const text = gzipSync(read(name), { level: 9 }).toString("base64");
  return `<script type="text/plain" data-file="${name}">${text}</script>`;
}

/** @param {string} name */
function styleSheet(name) {
  const font = (/** @type {string} */ file) => `url("data:font/woff2;base64,${read(file).toString("base64")}")`;
  return inline("style", "", read(name).toString().replace(/url\("(.+?)"\)/g, (_, file) => font(file)));
}

/**
 * wasm-bindgen's glue works out its own address, which an inline script does not need. That fails at a blob: address, where
 * a notebook opens the page.
 * @param {string} name
 */
const script = (name) => read(name).toString().replace("new URL(document.currentScript.src, location.href).toString()", "undefined");

const page = read("index.html").toString();
const names = [...page.matchAll(/data-(?:glue|wasm)="\.\/(.+?)"/g)].map((match) => match[1]);
const release = page.match(/data-release="(.+?)"/)?.[1] ?? "";
const files = [...names, ...readdirSync(join(site, release)).map((name) => `${release}/${name}`)].map(packed).join("\n");
const licences = ["LICENSE-sans.txt", "LICENSE-math.txt"].map((name) => read(`fonts/${name}`)).join("\n");

const whole = page
  .replace(/<link rel="stylesheet" href="(.+?)".*?>/g, (_, name) => styleSheet(name))
  .replace(/(<link rel="icon" href=")(.+?)"/, (_, start, name) => `${start}data:image/svg+xml;base64,${read(name).toString("base64")}"`)
  .replace(/<script([^>]*?) src="(.+?)"(.*?)><\/script>/g, (_, before, name, after) => inline("script", before + after, script(name)))
  .replace("<body>", () => `<body>\n<script type="text/plain" id="font-licences">${licences}</script>\n${files}`)
  .replace("script-src 'self'", `script-src ${hashes.script.join(" ")}`)
  .replace("style-src 'self'", `style-src ${hashes.style.join(" ")}`)
  .replace("worker-src 'self'", "worker-src")
  .replace("font-src 'self'; connect-src 'self'", "font-src data:");

writeFileSync(output, whole);
console.log(`Wrote ${output} (${Math.round(whole.length / 1000)} kB).`);
