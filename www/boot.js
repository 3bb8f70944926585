// Loads the WebAssembly module and gives it the few services that are shorter in JavaScript.
//
// The module is compiled once and handed to each worker, whose script is made from text already in memory. So page and
// workers are always the same version, and workers start without a network and under file://.
"use strict";

(() => {
  const root = /** @type {HTMLElement} */ (document.getElementById("root"));
  const app = /** @type {{ glue: string, wasm: string, release: string }} */ (document.getElementById("app")?.dataset);

  /** Shown while someone waits for a late module. */
  const sign = /** @type {HTMLElement} */ (document.getElementById("loading"));

  /** Shows one sentence in place of the page. @param {string} sentence */
  function say(sentence) {
    const paragraph = document.createElement("p");
    paragraph.className = "plain";
    paragraph.setAttribute("role", "alert");
    paragraph.textContent = sentence;
    root.replaceChildren(paragraph);
  }

  /** The single-file build has each file inside it, gzipped and in base64. @param {string} name */
  async function load(name) {
    const inside = document.querySelector(`[data-file="${name.replace(/^\.\//, "")}"]`);
    if (inside) {
      const packed = new Blob([Uint8Array.from(atob(inside.textContent), (char) => char.charCodeAt(0))]);
      return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip")));
    }
    const response = await fetch(name);
    if (!response.ok) throw new Error(`${name} is missing`);
    return response;
  }

  /** Compiles while the download goes on, if the host has given the file its proper type. @param {Response} response */
  async function compile(response) {
    if (response.headers.get("content-type") === "application/wasm") return WebAssembly.compileStreaming(response);
    return WebAssembly.compile(await response.arrayBuffer());
  }

  /** Returns the module, and a function that starts a worker on it. @param {string} glueName @param {string} wasmName */
  async function prepare(glueName, wasmName) {
    const [glue, module] = await Promise.all([
      load(glueName).then((response) => response.text()),
      load(wasmName).then(compile),
    ]);
    // A panic is reported through the worker's error event. Its first message is the module.
    const boot = `
      self.probelab = { panicked() {} };
      self.onmessage = ({ data }) => wasm_bindgen.initSync({ module: data });`;
    const script = URL.createObjectURL(new Blob([glue, boot], { type: "text/javascript" }));
    const start = () => {
      const worker = new Worker(script);
      worker.addEventListener("error", (event) => event.preventDefault());
      worker.postMessage(module);
      return worker;
    };
    return { module, start };
  }

  /** A module that is loaded late. @param {string} name */
  const prepareLate = (name) => prepare(`${app.release}/${name}.js`, `${app.release}/${name}_bg.wasm`);

  /** @type {Map<string, (() => Worker) | "loading" | "failed">} */
  const late = new Map();

  /** @param {string} name */
  function loadLate(name) {
    late.set(name, "loading");
    return prepareLate(name)
      .then(({ start }) => {
        late.set(name, start);
        // What failed for want of it is tried again.
        dispatchEvent(new Event("probelab-loaded"));
      }, () => late.set(name, "failed"))
      .finally(() => (sign.hidden = true));
  }

  /** @param {string} name */
  function awaits(name) {
    if (!late.has(name)) loadLate(name);
    const isLoading = late.get(name) === "loading";
    if (isLoading) sign.hidden = false;
    return isLoading;
  }

  /** @param {string} name */
  function startLate(name) {
    const start = late.get(name);
    if (typeof start === "function") return start();
    // The next request tries again.
    late.delete(name);
    throw new Error(`${name} could not be loaded`);
  }

  /** @param {ArrayBuffer} bytes @param {string | undefined} sheet */
  async function decodeFile(bytes, sheet) {
    sign.hidden = false;
    const worker = (await prepareLate("reader").finally(() => (sign.hidden = true))).start();
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = reject;
      worker.postMessage([bytes, sheet], [bytes]);
    }).finally(() => worker.terminate());
  }

  /** @param {string} svg @param {number} scale */
  async function draw(svg, scale) {
    const image = new Image();
    image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    await image.decode().finally(() => URL.revokeObjectURL(image.src));
    const canvas = Object.assign(document.createElement("canvas"), { width: scale * image.width, height: scale * image.height });
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas;
  }

  /** At three times the size, for slides. @param {string} svg */
  async function toPng(svg) {
    const canvas = await draw(svg, 3);
    return new Promise((resolve, reject) => canvas.toBlob((blob) => (blob ? resolve(blob) : reject())));
  }

  /** @param {string} svg */
  async function toPixels(svg) {
    const canvas = await draw(svg, 1);
    return canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data;
  }

  /** @type {Promise<boolean> | undefined} */
  let keeping;

  /** Asked once a visit, since Firefox puts the question to the user. */
  function askToKeepStorage() {
    keeping ??= navigator.storage?.persist?.().catch(() => false);
  }

  /** Presenting works in the window too, so a refusal is no fault. @param {boolean} isOn */
  function fullScreen(isOn) {
    if (isOn !== Boolean(document.fullscreenElement)) {
      (isOn ? document.documentElement.requestFullscreen?.() : document.exitFullscreen())?.catch(() => {});
    }
  }

  /** No newer call types into a field's own undo. @param {string} text @param {number} erased */
  function typeText(text, erased) {
    const field = /** @type {HTMLTextAreaElement} */ (document.activeElement);
    field.selectionStart -= erased;
    document.execCommand("insertText", false, text);
  }

  /** @param {string} message */
  function panicked(message) {
    console.error(message);
    say("probelab has hit a fault of its own and stopped. Reload the page; your graph has been kept.");
  }

  /**
   * The single file is offline already, and a SCORM package, which runs in a frame, has no service worker. Without https or
   * storage there is none either, and the page works all the same.
   */
  async function keepForOffline() {
    const isPackaged = window !== parent && location.hash.startsWith("#assignment=");
    if (!document.querySelector("[data-file]") && !isPackaged) await navigator.serviceWorker?.register("offline.js");
  }

  async function main() {
    if (typeof WebAssembly !== "object") {
      return say("probelab needs WebAssembly, which this browser lacks or has turned off. Please use a current browser.");
    }
    const { module, start } = await prepare(app.glue, app.wasm);
    const copy = async (/** @type {string} */ text) => navigator.clipboard.writeText(text);
    const startWorker = (/** @type {string | undefined} */ name) => (name ? startLate(name) : start());
    const isFramed = () => window !== parent;
    const probelab = { startWorker, awaits, decodeFile, toPng, toPixels, askToKeepStorage, fullScreen, panicked, copy, isFramed, typeText };
    Object.assign(window, { probelab });
    await wasm_bindgen({ module_or_path: module });
    setTimeout(() => keepForOffline().catch(() => {}), 3000);
  }

  main().catch((error) => say(`probelab could not start: ${error.message}. Reload the page, or try a current browser.`));
})();
