// Shows the page in a notebook's cell. It asks the kernel for the page once, and every later cell uses that copy.

/**
 * @typedef {object} Model The part of a widget's model that is used here.
 * @property {(name: string) => string} get
 * @property {(message: string) => void} send
 * @property {(event: string, listener: (message: string, buffers: BlobPart[]) => void) => void} on
 */

/** Each cell loads this module anew, so the pages' addresses are kept on the window. */
const shared = /** @type {{ probelabPages?: Map<string, string> }} */ (globalThis);
const pages = (shared.probelabPages ??= new Map());

/** @param {{ model: Model, el: HTMLElement }} view */
function render({ model, el }) {
  const edition = model.get("edition");
  const show = () => {
    const frame = Object.assign(document.createElement("iframe"), { title: "probelab", src: pages.get(edition) + model.get("fragment") });
    frame.style.cssText = `display: block; width: 100%; height: ${model.get("height")}; border: 0`;
    el.replaceChildren(frame);
  };
  if (pages.has(edition)) return show();
  el.textContent = "probelab’s page will appear once the kernel is idle. If the kernel was restarted, run this cell again.";
  model.on("msg:custom", (_, buffers) => {
    if (!pages.has(edition)) pages.set(edition, URL.createObjectURL(new Blob(buffers, { type: "text/html" })));
    if (!el.querySelector("iframe")) show();
  });
  model.send("page");
}

export default { render };
