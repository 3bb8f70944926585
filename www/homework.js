// The services that homework needs and that are shorter in JavaScript: dropped folders, probelab's own files for a SCORM
// package, and the learning management system (LMS) that may be around the page.
"use strict";

(() => {
  /** Every file in or below an entry, named by its path. @param {FileSystemEntry} entry @returns {Promise<File[]>} */
  async function filesBelow(entry) {
    if (entry.isFile) {
      const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
      return [new File([file], entry.fullPath.slice(1))];
    }
    const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
    const files = [];
    // A folder is listed in batches, of which the last is empty.
    for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length; ) {
      files.push(...(await Promise.all(batch.map(filesBelow))).flat());
    }
    return files;
  }

  /** It must be called during the drop, after which the items are gone. @param {DataTransfer} data */
  async function droppedFiles(data) {
    const items = [...data.items].filter((item) => item.kind === "file").map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry?.isDirectory ? filesBelow(entry) : (item.getAsFile() ?? []);
    });
    return (await Promise.all(items)).flat();
  }

  /** The single file cannot fetch itself, so it is written out again without what the app has drawn. */
  function ownSource() {
    const page = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
    page.removeAttribute("class");
    page.querySelector("#root")?.replaceChildren("Loading…");
    for (const sign of page.querySelectorAll("#loading, #definition")) sign.setAttribute("hidden", "");
    return new TextEncoder().encode(`<!doctype html>\n${page.outerHTML}`);
  }

  /** @param {string} name */
  async function fetched(name) {
    const response = await fetch(name);
    if (!response.ok) throw new Error(`${name} is missing`);
    return response;
  }

  /** The name and the bytes of each of probelab's files, with the page first. */
  async function siteFiles() {
    if (document.querySelector("[data-file]")) return [["probelab.html", ownSource()]];
    // The service worker starts with the list of them.
    const listed = [...(await (await fetched("offline.js")).text()).matchAll(/^"\.\/(.+)",$/gm)].map((match) => match[1]);
    const names = new Set(["index.html", ...listed]);
    return Promise.all([...names].map(async (name) => [name, await (await fetched(name)).arrayBuffer()]));
  }

  /**
   * SCORM 1.2 puts an object called API in a window above the page, or above the one that opened it.
   * @param {Window | null} start
   * @returns {Record<string, (...words: string[]) => unknown> | undefined}
   */
  function apiAbove(start) {
    for (let frame = start; frame; frame = frame === frame.parent ? null : frame.parent) {
      try {
        const api = Reflect.get(frame, "API");
        if (api?.LMSInitialize) return api;
      } catch {
        // A window of another origin cannot be asked.
      }
    }
    return undefined;
  }

  /** Gives undefined if there is no LMS. @param {string} method @param {string[]} words */
  function callLms(method, words) {
    const api = apiAbove(window) ?? apiAbove(top?.opener);
    try {
      return api && String(api[method](...words));
    } catch {
      return "false";
    }
  }

  Object.assign(window, { probelabHomework: { droppedFiles, siteFiles, callLms } });
})();
